import type { PositionStructOutput } from "../../typechain-types/contracts/interfaces/IClamm";
import { readPages } from "../chain/batching";
import { ownerOf } from "../chain/owner";
import { defineRead, type Read, type View } from "../chain/view";
import { rangePositionId, type Id } from "../common/ids";
import { TickworkError } from "../errors/error";
import type { Token } from "../ledger/registry";
import type { PriceRange } from "../pools/axis";
import { rangeEntryOf, type RangeEntry } from "../pools/directory";
import {
  describePool,
  readMarket,
  resolveQuote,
  type Market,
  type PoolInfo,
  type QuoteTokenOption,
} from "../pools/listing";
import type { PairAmounts } from "../pools/pair";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../pools/owning";
import { plainKey } from "./keys";
import { principalDown, type SqrtRange } from "./math/curve";
import { sqrtPriceAtTick } from "./math/ticks";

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
export interface Holding {
  /** Its place in its owner's list. */
  index: number;
  position: RangePosition;
  market: Market<RangeEntry>;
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
    const holdings = (await readList(view, owner)).map((stored, index) => appraise(view, stored, index, quote));
    return (await Promise.all(holdings)).map(({ position }) => position);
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
  async (view, options) => (await readHolding(view, await ownerOf(view.exchange, options.owner), options)).position,
);

export async function readHolding(
  view: View,
  owner: string,
  options: QuoteTokenOption & { id: bigint },
): Promise<Holding> {
  const [list, quote] = await Promise.all([readList(view, owner), resolveQuote(view, options)]);
  const index = list.findIndex((stored) => stored.id === options.id);
  if (index >= 0) return appraise(view, list[index] as PositionStructOutput, index, quote);
  const sentence = `${owner} has no range position with the id ${options.id}.`;
  throw new TickworkError("UnknownPosition", sentence, "Take the id from listRangePositions.");
}

async function readList({ clamm }: View, owner: string): Promise<PositionStructOutput[]> {
  const total = await clamm.getUserPositionAmount(owner);
  return readPages(total, PAGE, async (start) => (await clamm.getPositions(owner, PAGE, start)).positions);
}

async function appraise(view: View, stored: PositionStructOutput, index: number, quote?: Token): Promise<Holding> {
  const key = plainKey(stored.poolKey);
  const [market, { currentTickIndex }] = await Promise.all([
    readMarket(view, rangeEntryOf(key), quote),
    view.clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
  ]);
  const { axis, root } = market;
  const [lowerTick, upperTick] = [Number(stored.lowerTickIndex), Number(stored.upperTickIndex)];
  const range = { low: sqrtPriceAtTick(lowerTick), high: sqrtPriceAtTick(upperTick) };
  const position = {
    id: stored.id,
    pool: describePool(market),
    ...axis.rangeOf(lowerTick / key.feeTier.tickSpacing, upperTick / key.feeTier.tickSpacing),
    isInRange: lowerTick <= currentTickIndex && currentTickIndex < upperTick,
    principal: axis.pair.amountsOf(principalDown(range, root, stored.liquidity)),
    fees: axis.pair.amountsOf([stored.tokensOwedX, stored.tokensOwedY]),
    liquidity: stored.liquidity,
    lowerTick,
    upperTick,
  };
  return { index, position, market, range };
}
