// A route as a transaction, and back from its logs.
import type { Log } from "ethers";
import type { PoolSwapEvent } from "../../../typechain-types/contracts/interfaces/IBinPool";
import type { SwapEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { connectBinPool } from "../../abi/contracts";
import { eventIn } from "../../abi/events";
import { contractError } from "../../abi/reverts";
import type { Call, Context } from "../../client/actions/plan";
import { hookOf } from "../../client/directory";
import { BinKind } from "../../engine/bins/types";
import { isDirect } from "../../routing/gas";
import type { Route, RouteHop } from "../../routing/types";
import { pathOf, rangeStep, routerStep, type Order, type Packing } from "./entries";

/** Time alone can make a swap move and merge two kinds of bin, which the node's estimate did not see. */
const MOVEMENT_GAS = 300_000n;
/** With the usual headroom, enough to cross and fill two books of orders that were placed after the estimate. */
const FILL_GAS = 70_000n;

export function callFor(context: Context, order: Order, packing: Packing): Call {
  const { clamm, router } = context.exchange.contracts;
  const { hops, gas } = order.route;
  if (isDirect(hops))
    return { contract: clamm, steps: [rangeStep(context, order, packing)], gas, extraHeadroom: FILL_GAS };

  const moving = hops.filter(
    ({ pool }) => pool.engine === "bins" && pool.kinds.some((kind) => kind !== BinKind.Static),
  );
  const extraHeadroom =
    MOVEMENT_GAS * BigInt(moving.length) + (hops.some(({ pool }) => pool.engine === "range") ? FILL_GAS : 0n);
  return { contract: router, steps: [routerStep(context, order, packing)], gas, extraHeadroom };
}

/**
 * The router takes an exact input before it trades, so a simulation that lacks the allowance never reaches the limit.
 * The quoter cannot stand in for it with a hook, which sees who asks.
 */
export async function checkRouterOutput(
  { exchange, quoter }: Context,
  { route, exactOutput, limit }: Order,
): Promise<void> {
  if (exactOutput || isDirect(route.hops) || route.hops.some(({ pool }) => hookOf(pool))) return;
  const amountOut = await quoter.quoteExactInput(...pathOf(exchange, route), route.amountIn);
  if (amountOut < limit) throw contractError("AmountUnderMinimumAmountOut", amountOut, limit);
}

/** A token's hook can trade too, so the event must name this route's own trader. */
export function readHop(
  context: Context,
  route: Route,
  { pool }: RouteHop,
  logs: readonly Log[],
): Pick<Route, "amountIn" | "amountOut"> {
  const { contracts, addresses, provider } = context.exchange;
  const trader = isDirect(route.hops) ? context.account : addresses.router;
  if (pool.engine === "bins") {
    const source = connectBinPool(pool.id, provider);
    return eventIn<PoolSwapEvent.OutputObject>(logs, source, "PoolSwap", ({ sender }) => sender === trader);
  }
  const isThisHop = ({ poolId, account }: SwapEvent.OutputObject): boolean => poolId === pool.id && account === trader;
  return eventIn(logs, contracts.clamm, pool.hook ? "HookedSwap" : "Swap", isThisHop);
}
