import type { PositionStructOutput } from "../../../typechain-types/contracts/interfaces/IClamm";
import { plainKey } from "../../abi/keys";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { readPages } from "../../client/batching";
import { rangeEntryOf, type RangeEntry } from "../../client/directory";
import { ownerOf } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { principalDown, type SqrtRange } from "../../engine/range/curve";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import {
  describePool,
  readPricedPool,
  resolveQuote,
  type PoolInfo,
  type PricedPool,
  type QuoteTokenOption,
} from "../../pools/listing";
import { rangePositionId, type Id } from "../../values/ids";
import type { PairAmounts } from "../../values/pair";
import type { PriceRange } from "../../values/price-scale";
import type { Token } from "../../values/token";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../liquidity/options";

export interface RangePosition extends PriceRange {
  /** It never changes, unlike the position's place in its owner's list. */
  id: bigint;
  pool: PoolInfo<"range">;
  /** Whether it is earning fees. */
  isInRange: boolean;
  /** What closing it would pay, beside `fees`. */
  principal: PairAmounts;
  /** What a claim would pay at this block. */
  fees: PairAmounts;
  liquidity: bigint;
  lowerTick: number;
  upperTick: number;
}

/** A position with what it takes to act on it. */
export interface LoadedRangePosition {
  /** Its place in its owner's list. */
  index: number;
  position: RangePosition;
  priced: PricedPool<RangeEntry>;
  range: SqrtRange;
}

/** A page this long leaves the reader the gas to return it. */
const PAGE = 200;

/**
 * Lists an owner's range positions, with their live fees. Strangers can add to the list.
 *
 * @example
 * for (const { id, principal, fees } of await listRangePositions(exchange, { quote: "USDC" })) {
 *   console.log(id, principal.join(" and "), "plus", fees.join(" and "));
 * }
 */
export const listRangePositions: Read<ReadPositionsOptions, RangePosition[]> = defineRead(
  POSITION_OPTIONS,
  async (view, options) => {
    const [owner, quote] = await Promise.all([ownerOf(view.exchange, options.owner), resolveQuote(view, options)]);
    const loaded = (await readList(view, owner)).map((stored, index) => describePosition(view, stored, index, quote));
    return (await Promise.all(loaded)).map(({ position }) => position);
  },
);

/**
 * One of an owner's range positions: its principal, its live fees, and whether it is in range.
 *
 * @example
 * const { isInRange, fees } = await getRangePosition(exchange, { id });
 */
export const getRangePosition: Read<ReadPositionsOptions & { id: Id }, RangePosition> = defineRead(
  { ...POSITION_OPTIONS, id: rangePositionId },
  async (view, options) =>
    (await loadRangePosition(view, await ownerOf(view.exchange, options.owner), options)).position,
);

export async function loadRangePosition(
  view: View,
  owner: string,
  options: QuoteTokenOption & { id: bigint },
): Promise<LoadedRangePosition> {
  const [list, quote] = await Promise.all([readList(view, owner), resolveQuote(view, options)]);
  const index = list.findIndex((stored) => stored.id === options.id);
  if (index >= 0) return describePosition(view, list[index] as PositionStructOutput, index, quote);
  const sentence = `${owner} has no range position with the id ${options.id}.`;
  throw new TickworkError(
    "UnknownPosition",
    sentence,
    phrase`Take the id from ${term.function("listRangePositions")}.`,
  );
}

async function readList({ clamm }: View, owner: string): Promise<PositionStructOutput[]> {
  const total = await clamm.getUserPositionAmount(owner);
  return readPages(total, PAGE, async (start) => (await clamm.getPositions(owner, PAGE, start)).positions);
}

async function describePosition(
  view: View,
  stored: PositionStructOutput,
  index: number,
  quote?: Token,
): Promise<LoadedRangePosition> {
  const key = plainKey(stored.poolKey);
  const [priced, { currentTickIndex }] = await Promise.all([
    readPricedPool(view, rangeEntryOf(key), quote),
    view.clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
  ]);
  const { scale, sqrtPrice } = priced;
  const lowerTick = Number(stored.lowerTickIndex);
  const upperTick = Number(stored.upperTickIndex);
  const range = { low: sqrtPriceAtTick(lowerTick), high: sqrtPriceAtTick(upperTick) };
  const position = {
    id: stored.id,
    pool: describePool(priced),
    ...scale.rangeOf(lowerTick / key.feeTier.tickSpacing, upperTick / key.feeTier.tickSpacing),
    isInRange: lowerTick <= currentTickIndex && currentTickIndex < upperTick,
    principal: scale.pair.amountsOf(principalDown(range, sqrtPrice, stored.liquidity)),
    fees: scale.pair.amountsOf([stored.tokensOwedX, stored.tokensOwedY]),
    liquidity: stored.liquidity,
    lowerTick,
    upperTick,
  };
  return { index, position, priced, range };
}
