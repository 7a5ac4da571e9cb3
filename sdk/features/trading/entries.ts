// Which of the contracts' functions takes a swap. The packed ones cost least, and the others take any order.
import { binHop, rangeHop, wrapHop } from "../../abi/hops";
import { MAX_PACKED_DEADLINE, packSellAlongBins, packSwapPath } from "../../abi/packed";
import type { Hop } from "../../abi/types";
import type { Context } from "../../client/actions/plan";
import type { Exchange } from "../../client/exchange";
import { isFirstRelease } from "../../client/releases";
import type { View } from "../../client/view";
import type { PoolKey, RangeSnapshot } from "../../engine/range/types";
import { heldTokens, paysFirst, wrapsAround } from "../../routing/hops";
import type { Route, RouteHop } from "../../routing/types";
import { NATIVE } from "../../values/token";

export interface Order {
  route: Route;
  exactOutput: boolean;
  limit: bigint;
  recipient: string;
}

/** Whether each contract has the packed entries. */
export type Packing = Record<"clamm" | "router", boolean>;

export async function readPacking(view: View): Promise<Packing> {
  const [clamm, router] = await Promise.all([isFirstRelease(view, "clamm"), isFirstRelease(view, "router")]);
  return { clamm: !clamm, router: !router };
}

/** The encoded call to the range pools, for a route that needs nothing else. */
export function rangeStep(context: Context, order: Order, packing: Packing): string {
  const { route, exactOutput, limit, recipient } = order;
  const { deadline } = context;
  const clamm = context.clamm.interface;
  const amount = amountOf(order);
  if (!packing.clamm || !canPack(context, order)) {
    const hops = route.hops.map((hop) => ({ poolKey: keyOf(hop), xToY: paysFirst(hop) }));
    return clamm.encodeFunctionData("swapRouteTo", [hops, amount, !exactOutput, limit, recipient, deadline]);
  }
  const fixed = exactOutput ? { amountOut: amount } : { amountIn: amount };
  const { tokenIn } = route.hops[0] as RouteHop;
  const [start, size, legs] = packSwapPath(route.hops.map(keyOf), { tokenIn, ...fixed, limit, deadline });
  return legs.length === 1
    ? clamm.encodeFunctionData("swapOne", [start, size, legs[0] as bigint])
    : clamm.encodeFunctionData("swapPath", [start, size, legs]);
}

/** The encoded call to the router. */
export function routerStep(context: Context, order: Order, packing: Packing): string {
  const { route, exactOutput, limit, recipient } = order;
  const { hops } = route;
  const router = context.router.interface;
  const first = hops[0] as RouteHop;
  const isOfBinTokens = hops.every(({ pool }) => pool.engine === "bins") && hops.at(-1)?.tokenOut !== NATIVE;
  if (packing.router && canPack(context, order) && isOfBinTokens && !exactOutput) return saleStep(context, order);

  const terms = [amountOf(order), limit, recipient, context.deadline] as const;
  if (isOfBinTokens && hops.length === 1 && first.tokenIn !== NATIVE) {
    const values = [first.pool.id, paysFirst(first), ...terms] as const;
    return exactOutput
      ? router.encodeFunctionData("swapExactOutputSingle", [...values])
      : router.encodeFunctionData("swapExactInputSingle", [...values]);
  }
  const values = [...pathOf(context.exchange, route), ...terms] as const;
  return exactOutput
    ? router.encodeFunctionData("swapExactOutput", [...values])
    : router.encodeFunctionData("swapExactInput", [...values]);
}

/** A route as the router and the quoter take it. */
export function pathOf({ addresses }: Exchange, { hops }: Route): [tokenIn: string, hops: Hop[]] {
  const path = hops.flatMap((hop) => {
    const { pool, tokenOut } = hop;
    if (pool.engine === "bins") return binHop(pool.id, tokenOut);
    const [taken, given] = heldTokens(hop);
    const [before, after] = wrapsAround(hop);
    return [
      ...(before ? [wrapHop(addresses.wrappedNative, taken)] : []),
      rangeHop(pool.key.feeTier, given),
      ...(after ? [wrapHop(addresses.wrappedNative, tokenOut)] : []),
    ];
  });
  return [(hops[0] as RouteHop).tokenIn, path];
}

function saleStep({ router, deadline }: Context, { route: { hops, amountIn }, limit }: Order): string {
  const pools = hops.map((hop) => ({ pool: hop.pool.id, tokenAIn: paysFirst(hop) }));
  const [legs, size] = packSellAlongBins(pools, { amountIn, limit, deadline });
  return legs.length === 1
    ? router.interface.encodeFunctionData("sellInBins", [legs[0] as bigint, size])
    : router.interface.encodeFunctionData("sellAlongBins", [legs, size]);
}

/** A packed entry pays its caller. An order's amounts always fit it, since none may pass 128 bits. */
function canPack({ account, deadline }: Context, { recipient }: Order): boolean {
  return recipient === account && deadline <= MAX_PACKED_DEADLINE;
}

function amountOf({ route, exactOutput }: Order): bigint {
  return exactOutput ? route.amountOut : route.amountIn;
}

function keyOf({ pool }: RouteHop): PoolKey {
  return (pool as RangeSnapshot).key;
}
