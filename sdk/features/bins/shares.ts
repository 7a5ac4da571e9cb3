// What a bin's shares cost and pay. Amounts are of A and B with 18 decimals, and every rounding is that of `Shares.sol`.
import { ceilDiv, max, ONE, sum } from "../../base/integers";
import type { Two } from "../../base/lists";
import { STANDARD_DECIMALS, type rescaleDown } from "../../base/rescale";
import { sqrtPriceAtEdge } from "../../engine/bins/edges";
import { DEAR_SHARE } from "./dear-ticks";

/** A live bin's place in its tick: it has `binSupply` shares of its own, and holds `tickShares` of the tick's. */
export interface Stake {
  tick: number;
  reserves: Two<bigint>;
  tickSupply: bigint;
  tickShares: bigint;
  binSupply: bigint;
}

type Decimals = Record<"decimalsA" | "decimalsB", number | bigint>;
type Rescale = typeof rescaleDown;

export function stakeOf(
  bin: Record<"tick" | "tickBalance" | "totalSupply", bigint>,
  tick: Record<"reserveA" | "reserveB" | "totalSupply", bigint>,
): Stake {
  return {
    tick: Number(bin.tick),
    reserves: [tick.reserveA, tick.reserveB],
    tickSupply: tick.totalSupply,
    tickShares: bin.tickBalance,
    binSupply: bin.totalSupply,
  };
}

/** A tick with reserves is bought into in proportion. An empty one takes A below the active tick, and otherwise B. */
export function priceUp(
  { tick, reserves: [a, b], tickSupply, tickShares, binSupply }: Stake,
  shares: bigint,
  { activeTick, tickSpacing }: { activeTick: number; tickSpacing: number },
): [cost: Two<bigint>, tickShares: bigint] {
  if (tickSupply === 0n) {
    if (tick < activeTick) return [[ceilDiv(shares * sqrtPriceAtEdge(tick, tickSpacing), ONE), 0n], shares];
    return [[0n, ceilDiv(shares * ONE, sqrtPriceAtEdge(tick + 1, tickSpacing))], shares];
  }
  let part = max(tickShares, 1n) * shares;
  let whole = max(binSupply, 1n);
  if (max(a, b) > tickSupply * DEAR_SHARE) {
    part = ceilDiv(part, whole);
    whole = 1n;
  }
  return [[ceilDiv(a * part, tickSupply * whole), ceilDiv(b * part, tickSupply * whole)], part / whole];
}

export function dueDown({ reserves: [a, b], tickSupply, tickShares, binSupply }: Stake, shares: bigint): Two<bigint> {
  const part = partDown(tickShares, shares, binSupply);
  return [partDown(a, part, tickSupply), partDown(b, part, tickSupply)];
}

export function partDown(amount: bigint, shares: bigint, supply: bigint): bigint {
  return (amount * shares) / supply;
}

export function totalOf(parts: Two<bigint>[]): Two<bigint> {
  return [sum(parts.map(([a]) => a)), sum(parts.map(([, b]) => b))];
}

/** One measure for both tokens, to compare amounts by. */
export function valueAt(sqrtPrice: bigint, [a, b]: Two<bigint>): bigint {
  return a * ONE * ONE + b * sqrtPrice * sqrtPrice;
}

export function inTokenUnits({ decimalsA, decimalsB }: Decimals, [a, b]: Two<bigint>, rescale: Rescale): Two<bigint> {
  return [rescale(a, STANDARD_DECIMALS, Number(decimalsA)), rescale(b, STANDARD_DECIMALS, Number(decimalsB))];
}

export function inTickUnits({ decimalsA, decimalsB }: Decimals, [a, b]: Two<bigint>, rescale: Rescale): Two<bigint> {
  return [rescale(a, Number(decimalsA), STANDARD_DECIMALS), rescale(b, Number(decimalsB), STANDARD_DECIMALS)];
}
