import { max, MAX_UINT128, ONE, tenTo } from "../base/integers";
import type { Two } from "../base/lists";
import { reserveAfter, walkBinSwap } from "../engine/bins/quote";
import type { BinSnapshot } from "../engine/bins/types";
import { PERCENTAGE_ONE } from "../engine/common/shares";
import { feeRateOf } from "../engine/range/fees";
import { walkRangeSwap } from "../engine/range/quote";
import { SQRT_PRICE_ONE } from "../engine/range/ticks";
import type { RangeSnapshot } from "../engine/range/types";
import type { PoolSnapshot } from "../engine/snapshot";
import type { RouteHop } from "./types";

export type HopRequest = Pick<RouteHop, "pool" | "tokenIn" | "tokenOut">;

/** A hop as far as it gets. If it does not fill, its amounts are the most that the pool is known to trade. */
export interface HopQuote {
  hop: RouteHop;
  status: "filled" | "tooSmall" | "tooLarge" | "beyondSnapshot";
}

/** A hop fills wholly or not at all, by the rules of the router and of the range pools' own routes. */
export function quoteHop(hopRequest: HopRequest, amount: bigint, exactOutput: boolean): HopQuote {
  const { pool } = hopRequest;
  return pool.engine === "range"
    ? quoteRangeHop(pool, hopRequest, amount, exactOutput)
    : quoteBinHop(pool, hopRequest, amount, exactOutput);
}

/** In the order of their addresses. */
export function tokensOf(pool: PoolSnapshot): Two<string> {
  return pool.engine === "range" ? [pool.key.tokenX, pool.key.tokenY] : [pool.tokenA, pool.tokenB];
}

/** Whether a hop pays the pool's X or A. At most one of its tokens is in another form than the pool holds. */
export function paysFirst({ pool, tokenIn, tokenOut }: HopRequest): boolean {
  const [first, second] = tokensOf(pool);
  return tokenIn === first || tokenOut === second;
}

/** A hop's input and output, as its pool holds them. */
export function heldTokens(hop: HopRequest): Two<string> {
  const [first, second] = tokensOf(hop.pool);
  return paysFirst(hop) ? [first, second] : [second, first];
}

/** Whether the router needs a hop of its own to convert the coin before this one, and after it. */
export function wrapsAround(hop: HopRequest): Two<boolean> {
  if (hop.pool.engine === "bins") return [false, false];
  const [taken, given] = heldTokens(hop);
  return [hop.tokenIn !== taken, hop.tokenOut !== given];
}

function quoteRangeHop(pool: RangeSnapshot, hopRequest: HopRequest, amount: bigint, exactOutput: boolean): HopQuote {
  const { quote, stop } = walkRangeSwap(pool, { xToY: paysFirst(hopRequest), amount, byAmountIn: !exactOutput });
  const hop = hopOf(hopRequest, quote, quote.ticks.length);
  if (stop === "snapshot") return { hop, status: "beyondSnapshot" };
  return withStatus(hop, stop === undefined);
}

function quoteBinHop(pool: BinSnapshot, hopRequest: HopRequest, amount: bigint, exactOutput: boolean): HopQuote {
  const tokenAIn = paysFirst(hopRequest);
  const { quote, fee, traded, overflow, isBeyondSnapshot } = walkBinSwap(pool, { tokenAIn, amount, exactOutput });
  const hop = hopOf(hopRequest, { ...quote, fee }, Math.max(traded.length - 1, 0));
  if (isBeyondSnapshot) return { hop, status: "beyondSnapshot" };
  const fits = overflow === undefined && reserveAfter(pool, tokenAIn, quote.amountIn) <= MAX_UINT128;
  return withStatus(hop, fits && (exactOutput ? quote.amountOut : quote.amountIn) === amount);
}

function hopOf(
  { pool, tokenIn, tokenOut }: HopRequest,
  { amountIn, amountOut, fee }: Pick<RouteHop, "amountIn" | "amountOut" | "fee">,
  ticksCrossed: number,
): RouteHop {
  return { pool, tokenIn, tokenOut, amountIn, amountOut, fee, ticksCrossed };
}

function withStatus(hop: RouteHop, isWhole: boolean): HopQuote {
  if (!isWhole || max(hop.amountIn, hop.amountOut) > MAX_UINT128) return { hop, status: "tooLarge" };
  return { hop, status: hop.amountOut === 0n ? "tooSmall" : "filled" };
}

/** The output for each unit of input at a root price of the pool's, after its fee, as a fraction. */
export function rateAt(hop: HopRequest, sqrtPrice: bigint): Two<bigint> {
  const { pool } = hop;
  const isFirst = paysFirst(hop);
  if (pool.engine === "range") {
    const y = sqrtPrice ** 2n;
    const x = SQRT_PRICE_ONE ** 2n;
    return [(isFirst ? y : x) * (PERCENTAGE_ONE - feeRateOf(pool)), (isFirst ? x : y) * PERCENTAGE_ONE];
  }
  const a = sqrtPrice ** 2n * tenTo(pool.decimalsA);
  const b = ONE ** 2n * tenTo(pool.decimalsB);
  return isFirst ? [b * (ONE - pool.feeAIn), a * ONE] : [a * (ONE - pool.feeBIn), b * ONE];
}
