// A route as a transaction, and back from its logs.
import type { BigNumberish, Log } from "ethers";
import type { PoolSwapEvent } from "../../../typechain-types/contracts/interfaces/IBinPool";
import type { SwapEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { connectBinPool } from "../../abi/contracts";
import { eventIn } from "../../abi/events";
import { binHop, rangeHop, wrapHop } from "../../abi/hops";
import { contractError } from "../../abi/reverts";
import type { Hop } from "../../abi/types";
import type { Call, Context } from "../../client/actions/plan";
import type { Exchange } from "../../client/exchange";
import { BinKind } from "../../engine/bins/types";
import type { RangeSnapshot } from "../../engine/range/types";
import { isDirect } from "../../routing/gas";
import { heldTokens, paysFirst, wrapsAround } from "../../routing/hops";
import type { Route, RouteHop } from "../../routing/types";
import { NATIVE } from "../../values/token";

export interface Order {
  route: Route;
  exactOutput: boolean;
  limit: bigint;
  recipient: string;
}

/** Time alone can make a swap move and merge two kinds of bin, which the node's estimate did not see. */
const MOVEMENT_GAS = 300_000n;

export function callFor({ exchange, deadline }: Context, { route, exactOutput, limit, recipient }: Order): Call {
  const { clamm, router } = exchange.contracts;
  const { hops, gas } = route;
  const amount = exactOutput ? route.amountOut : route.amountIn;
  if (isDirect(hops)) {
    const swaps = hops.map((hop) => ({ poolKey: (hop.pool as RangeSnapshot).key, xToY: paysFirst(hop) }));
    const step = clamm.interface.encodeFunctionData("swapRouteTo", [
      swaps,
      amount,
      !exactOutput,
      limit,
      recipient,
      deadline,
    ]);
    return { contract: clamm, steps: [step], gas };
  }

  const step = routerStep(exchange, route, exactOutput, [amount, limit, recipient, deadline]);
  const moving = hops.filter(
    ({ pool }) => pool.engine === "bins" && pool.kinds.some((kind) => kind !== BinKind.Static),
  );
  return {
    contract: router,
    steps: [step],
    gas,
    extraHeadroom: MOVEMENT_GAS * BigInt(moving.length),
  };
}

function routerStep(
  exchange: Exchange,
  route: Route,
  exactOutput: boolean,
  terms: [amount: bigint, limit: bigint, recipient: string, deadline: BigNumberish],
): string {
  const router = exchange.contracts.router.interface;
  const first = route.hops[0] as RouteHop;
  if (
    route.hops.length === 1 &&
    first.pool.engine === "bins" &&
    first.tokenIn !== NATIVE &&
    first.tokenOut !== NATIVE
  ) {
    const values = [first.pool.id, paysFirst(first), ...terms] as const;
    return exactOutput
      ? router.encodeFunctionData("swapExactOutputSingle", [...values])
      : router.encodeFunctionData("swapExactInputSingle", [...values]);
  }
  const values = [...pathOf(exchange, route), ...terms] as const;
  return exactOutput
    ? router.encodeFunctionData("swapExactOutput", [...values])
    : router.encodeFunctionData("swapExactInput", [...values]);
}

function pathOf({ addresses }: Exchange, { hops }: Route): [tokenIn: string, hops: Hop[]] {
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

/**
 * The router takes an exact input before it trades, so a simulation that lacks the allowance never reaches the limit.
 */
export async function checkRouterOutput(
  { exchange, quoter }: Context,
  { route, exactOutput, limit }: Order,
): Promise<void> {
  if (exactOutput || isDirect(route.hops)) return;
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
  return eventIn(logs, contracts.clamm, "Swap", isThisHop);
}
