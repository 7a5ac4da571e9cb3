import type { Log } from "ethers";
import { eventIn } from "../../abi/events";
import { withPermits } from "../../client/actions/permits";
import type { Call, Context } from "../../client/actions/plan";
import type { LoadedRangePosition } from "./positions";

type Payment = Pick<Call, "value" | "gas">;

/** A batch that reverts after the deadline. */
export function timedCall({ exchange, deadline }: Context, steps: string[], payment?: Payment): Call {
  const { clamm } = exchange.contracts;
  const check = clamm.interface.encodeFunctionData("checkDeadline", [deadline]);
  return withPermits({ contract: clamm, steps: [check, ...steps], ...payment });
}

/** The same for steps that take a position's index, which also reverts if another position has taken that place. */
export function positionCall(
  context: Context,
  { index, position }: LoadedRangePosition,
  steps: string[],
  payment?: Payment,
): Call {
  const check = context.clamm.interface.encodeFunctionData("checkPosition", [index, position.id]);
  return timedCall(context, [check, ...steps], payment);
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
