// A route as a transaction, and back from its logs.
import type { Log } from "ethers";
import type { PoolSwapEvent } from "../../../typechain-types/contracts/interfaces/IBinPool";
import type { SwapEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { connectBinPool } from "../../abi/contracts";
import { eventIn } from "../../abi/events";
import { contractError } from "../../abi/reverts";
import { sum } from "../../base/integers";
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
/** Bringing a meter up to date as a week's first swap, and then each tick that is crossed for the first time in it. */
const METER_GAS = 18_000n;
const METERED_TICK_GAS = 23_000n;
/** Those of the two books. */
const UNFORESEEN_TICKS = 4;

export function callFor(context: Context, order: Order, packing: Packing): Call {
  const { clamm, router } = context.exchange.contracts;
  const { hops, gas } = order.route;
  const extraHeadroom = sum(hops.map(headroomOf)) + (hops.some(({ pool }) => pool.engine === "range") ? FILL_GAS : 0n);
  return isDirect(hops)
    ? { contract: clamm, steps: [rangeStep(context, order, packing)], gas, extraHeadroom }
    : { contract: router, steps: [routerStep(context, order, packing)], gas, extraHeadroom };
}

/** The estimate may have seen none of a meter's cost: a new week may begin before the block, or anyone turn it on. */
function headroomOf({ pool, ticksCrossed }: RouteHop): bigint {
  if (pool.engine === "bins") return pool.kinds.some((kind) => kind !== BinKind.Static) ? MOVEMENT_GAS : 0n;
  const ticks = ticksCrossed + (pool.isMetered ? UNFORESEEN_TICKS : 0);
  return ticks === 0 ? 0n : METER_GAS + METERED_TICK_GAS * BigInt(ticks);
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
