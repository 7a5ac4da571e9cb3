// Calls to the range pools whose payments net out on a tab.
import { max, min } from "../../base/integers";
import { withPermits } from "../../client/actions/permits";
import { requestOf, type Call, type Context } from "../../client/actions/plan";
import { noDeployment } from "../../client/batching";
import { explainError } from "../../rpc/explain";
import { simulateCall } from "../../rpc/state";
import { TokenAmount } from "../../values/amount";
import { isAmong, NATIVE, type Token } from "../../values/token";

/** No tab reaches it. */
const MAX_INT256 = 2n ** 255n - 1n;

/**
 * The steps as one netted batch. It ends with a check of each token, without which settling would take any debt that
 * the allowance covers.
 *
 * @param floors For every token that the steps move, the least that the tab may come to. A debt is negative.
 * @param kept The tokens of which any surplus becomes a credit.
 */
export function nettedCall(
  { exchange }: Context,
  { steps, gas, extraHeadroom }: Pick<Call, "steps" | "gas" | "extraHeadroom">,
  floors: readonly TokenAmount[],
  kept: readonly Token[] = [],
): Call {
  const { clamm } = exchange.contracts;
  const isKept = ({ token }: TokenAmount): boolean => isAmong(kept, token);
  const check = ({ address }: Token, least: bigint): string =>
    clamm.interface.encodeFunctionData("checkTab", [address, least]);
  // A surplus leaves the tab when it is kept, so it is checked before that.
  const keeping = floors
    .filter(isKept)
    .flatMap(({ token, units }) => [
      ...(units > 0n ? [check(token, units)] : []),
      clamm.interface.encodeFunctionData("keepAsCredit", [token.address]),
    ]);
  const checks = floors.map((floor) => check(floor.token, isKept(floor) ? min(floor.units, 0n) : floor.units));
  const value = max(-(floors.find(({ token }) => token.address === NATIVE)?.units ?? 0n), 0n);
  return withPermits({ contract: clamm, steps, tabSteps: [...keeping, ...checks], value, gas, extraHeadroom });
}

/**
 * What the steps would leave on the tab. A check that must fail reports it before anything is settled, so this needs
 * no balance and no allowance.
 */
export async function probeTab(context: Context, steps: string[], token: Token): Promise<TokenAmount> {
  const request = requestOf(context, nettedCall(context, { steps }, [new TokenAmount(token, MAX_INT256)]));
  try {
    await simulateCall(context.exchange.provider, request, context.block);
  } catch (error) {
    const { code, args } = explainError(error);
    if (code === "TabUnderMinimum") return new TokenAmount(token, args[1] as bigint);
    throw error;
  }
  throw noDeployment(`The range pools at ${request.to} do not check a tab.`);
}
