import type { Log } from "ethers";
import { eventIn } from "../../abi/events";
import type { Two } from "../../base/lists";
import { withPermits } from "../../client/actions/permits";
import type { Call, Context } from "../../client/actions/plan";
import type { LoadedRangePosition } from "./positions";

type Payment = Pick<Call, "value" | "gas">;

/** What a meter can add to a position's change. It may start, or a new week begin, after the node's estimate. */
const METER_GAS = 60_000n;

/** A batch that reverts after the deadline. */
export function timedCall({ exchange, deadline }: Context, steps: string[], payment?: Payment): Call {
  const { clamm } = exchange.contracts;
  const check = clamm.interface.encodeFunctionData("checkDeadline", [deadline]);
  return withPermits({ contract: clamm, steps: [check, ...steps], extraHeadroom: METER_GAS, ...payment });
}

/** The same for steps on a position. If it is listed, this also reverts once another has taken its index. */
export function positionCall(
  context: Context,
  { index, position }: LoadedRangePosition,
  steps: string[],
  payment?: Payment,
): Call {
  if (index === undefined) return timedCall(context, steps, payment);
  const check = context.clamm.interface.encodeFunctionData("checkPosition", [index, position.id]);
  return timedCall(context, [check, ...steps], payment);
}

/** What makes a token of a position, unless it is one. */
export function wrapSteps({ clamm }: Context, { index, position }: LoadedRangePosition): string[] {
  return index === undefined ? [] : [clamm.interface.encodeFunctionData("wrapPosition", [index, position.id])];
}

/**
 * Pays the sender a token's fees, and the principal of `liquidity`.
 *
 * @param least Of X and Y, fees included.
 */
export function withdrawalStep(
  { clamm, account }: Context,
  id: bigint,
  liquidity: bigint,
  least: Two<bigint> = [0n, 0n],
): string {
  return clamm.interface.encodeFunctionData("withdrawNft", [id, liquidity, ...least, account]);
}

/** The first such event about one position. A batch may have those of others too. */
export function eventOf<Args extends { id: bigint }>(
  logs: readonly Log[],
  { clamm }: Context,
  name: string,
  id: bigint,
): Args {
  return eventIn<Args>(logs, clamm, name, (event) => event.id === id);
}
