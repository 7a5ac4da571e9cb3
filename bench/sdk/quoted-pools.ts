// The two pools whose quotes are timed. Each has a 0.3% fee, a spacing of 60, and 32 ticks on each side of its price.
import { BinKind, poolIdOf, type BinSnapshot, type RangeSnapshot } from "../../sdk";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { ONE, sum } from "../../sdk/base/integers";
import { range } from "../numbers";

export const LIQUIDITY_ONE = 10n ** 6n;

const SPACING = 60;
const DEPTH = 32;
/**
 * A price of about 1,000, because the peer prices the ticks near zero unusually fast. It is the middle of a word of
 * Uniswap's bitmap, so that the peer takes no extra step at a word's end.
 */
const CENTRE = 69_120;
const POSITION = 10_000n * ONE * LIQUIDITY_ONE;

const TOKEN_X = `0x${"1".repeat(40)}`;
const TOKEN_Y = `0x${"2".repeat(40)}`;
const KEY = { tokenX: TOKEN_X, tokenY: TOKEN_Y, feeTier: { fee: 3n * 10n ** 9n, tickSpacing: SPACING } };

/** Equal positions, each one tick wider on both sides than the last. */
export const RANGE_POOL: RangeSnapshot = {
  engine: "range",
  id: poolIdOf(KEY),
  key: KEY,
  sqrtPrice: (sqrtPriceAtTick(CENTRE + 30) + sqrtPriceAtTick(CENTRE + 31)) / 2n,
  currentTick: CENTRE + 30,
  liquidity: BigInt(DEPTH) * POSITION,
  ticks: range(1 - DEPTH, 1 + DEPTH).map((step) => ({
    index: CENTRE + step * SPACING,
    liquidityNet: step <= 0 ? POSITION : -POSITION,
  })),
  hasMoreBelow: false,
  hasMoreAbove: false,
};

const BIN_TICKS = range(-DEPTH, DEPTH).map((step) => ({
  index: CENTRE / SPACING + step,
  reserveA: step <= 0 ? 30_000n * ONE : 0n,
  reserveB: step >= 0 ? 30n * ONE : 0n,
}));

/** Its active tick holds both tokens, which is the slower case. */
export const BIN_POOL: BinSnapshot = {
  engine: "bins",
  id: `0x${"3".repeat(40)}`,
  tokenA: TOKEN_X,
  tokenB: TOKEN_Y,
  decimalsA: 18,
  decimalsB: 18,
  feeAIn: 3n * 10n ** 15n,
  feeBIn: 3n * 10n ** 15n,
  tickSpacing: SPACING,
  kinds: [BinKind.Static],
  permissionedSwap: false,
  protocolFeeRatio: 0,
  activeTick: CENTRE / SPACING,
  reserveA: sum(BIN_TICKS.map(({ reserveA }) => reserveA)),
  reserveB: sum(BIN_TICKS.map(({ reserveB }) => reserveB)),
  ticks: BIN_TICKS,
  hasMoreBelow: false,
  hasMoreAbove: false,
};
