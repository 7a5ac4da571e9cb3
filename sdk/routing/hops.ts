import { solveTick } from "../bins/math/curve";
import { reserveAfter, walkBinSwap } from "../bins/quote";
import type { BinSnapshot } from "../bins/types";
import { SQRT_PRICE_ONE } from "../clamm/math/ticks";
import { walkRangeSwap } from "../clamm/quote";
import { PERCENTAGE_ONE } from "../clamm/tiers";
import type { RangeSnapshot } from "../clamm/types";
import { max, MAX_UINT128, ONE, tenTo } from "../common/integers";
import { findTick } from "../common/tick-lists";
import type { Two } from "../pools/pair";
import { NATIVE } from "../ledger/registry";
import type { RouteHop } from "./types";

export type Passage = Pick<RouteHop, "pool" | "tokenIn" | "tokenOut">;

/** A hop as far as it gets. If it does not fill, its amounts are the most that the pool is known to trade. */
export interface HopAttempt {
  hop: RouteHop;
  verdict: "filled" | "tooSmall" | "tooLarge" | "beyondSnapshot";
}

/** A hop fills wholly or not at all, by the rules of the router and of the range pools' own routes. */
export function attemptHop(passage: Passage, amount: bigint, exactOutput: boolean): HopAttempt {
  const { pool } = passage;
  return pool.engine === "range"
    ? attemptRange(pool, passage, amount, exactOutput)
    : attemptBins(pool, passage, amount, exactOutput);
}

/** Whether a hop pays the pool's X or A. */
export function paysFirst({ pool, tokenIn, tokenOut }: Passage): boolean {
  if (pool.engine === "range") return tokenIn === pool.key.tokenX;
  return tokenIn === NATIVE ? tokenOut === pool.tokenB : tokenIn === pool.tokenA;
}

/** Rounding can put a tiny trade a hair ahead of the present prices, which counts as no impact. */
export function priceImpactOf(hops: readonly RouteHop[], amountIn: bigint, amountOut: bigint): bigint {
  const [gained, paid] = hops.map(presentRate).reduce((a, b) => [a[0] * b[0], a[1] * b[1]]);
  return max(0n, ONE - (amountOut * paid * ONE) / (amountIn * gained));
}

function attemptRange(pool: RangeSnapshot, passage: Passage, amount: bigint, exactOutput: boolean): HopAttempt {
  const { quote, stop } = walkRangeSwap(pool, { xToY: paysFirst(passage), amount, byAmountIn: !exactOutput });
  const hop = hopOf(passage, quote, quote.ticks.length);
  if (stop === "snapshot") return { hop, verdict: "beyondSnapshot" };
  return judge(hop, stop === undefined);
}

function attemptBins(pool: BinSnapshot, passage: Passage, amount: bigint, exactOutput: boolean): HopAttempt {
  const tokenAIn = paysFirst(passage);
  const { quote, fee, traded, overflow, isBeyondSnapshot } = walkBinSwap(pool, { tokenAIn, amount, exactOutput });
  const hop = hopOf(passage, { ...quote, fee }, Math.max(traded.length - 1, 0));
  if (isBeyondSnapshot) return { hop, verdict: "beyondSnapshot" };
  const fits = overflow === undefined && reserveAfter(pool, tokenAIn, quote.amountIn) <= MAX_UINT128;
  return judge(hop, fits && (exactOutput ? quote.amountOut : quote.amountIn) === amount);
}

function hopOf(
  { pool, tokenIn, tokenOut }: Passage,
  { amountIn, amountOut, fee }: Pick<RouteHop, "amountIn" | "amountOut" | "fee">,
  ticksCrossed: number,
): RouteHop {
  return { pool, tokenIn, tokenOut, amountIn, amountOut, fee, ticksCrossed };
}

function judge(hop: RouteHop, isWhole: boolean): HopAttempt {
  if (!isWhole || max(hop.amountIn, hop.amountOut) > MAX_UINT128) return { hop, verdict: "tooLarge" };
  return { hop, verdict: hop.amountOut === 0n ? "tooSmall" : "filled" };
}

/** The output for each unit of input at the pool's present price, after its fee, as a fraction. */
function presentRate(hop: RouteHop): Two<bigint> {
  const [{ pool }, isFirst] = [hop, paysFirst(hop)];
  if (pool.engine === "range") {
    const [y, x] = [pool.sqrtPrice ** 2n, SQRT_PRICE_ONE ** 2n];
    return [(isFirst ? y : x) * (PERCENTAGE_ONE - pool.key.feeTier.fee), (isFirst ? x : y) * PERCENTAGE_ONE];
  }
  const [a, b] = [rootPriceOf(pool) ** 2n * tenTo(pool.decimalsA), ONE ** 2n * tenTo(pool.decimalsB)];
  return isFirst ? [b * (ONE - pool.feeAIn), a * ONE] : [a * (ONE - pool.feeBIn), b * ONE];
}

function rootPriceOf({ ticks, activeTick, tickSpacing }: BinSnapshot): bigint {
  const active = findTick(ticks, activeTick) ?? { index: activeTick, reserveA: 0n, reserveB: 0n };
  return solveTick(active, tickSpacing).price;
}
