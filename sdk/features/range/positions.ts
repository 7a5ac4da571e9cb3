import { plainKey } from "../../abi/keys";
import { TickworkError } from "../../base/error";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { readPages } from "../../client/batching";
import { rangeEntryOf, type RangeEntry } from "../../client/directory";
import { ownerOf } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { principalDown, type SqrtRange } from "../../engine/range/curve";
import type { PoolKey } from "../../engine/range/types";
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
import { isSameRange, priceRangeOf, sqrtRangeOf, type Ticks } from "./ranges";
import { findNft, isOrder, PAGE, readNfts, ticksOf, whose, type Nft } from "./tokens";

export interface PositionKind {
  /** True for an ERC-721 token, and false for a position in its owner's list. */
  isToken: boolean;
}

export interface RangePosition extends PriceRange, PositionKind {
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
  /** Its place in its owner's list, or `undefined` for a token. */
  index: number | undefined;
  position: RangePosition;
  priced: PricedPool<RangeEntry>;
  range: SqrtRange;
}

/** What the contracts say of a position of either kind. */
interface Stored extends Ticks {
  id: bigint;
  index: number | undefined;
  key: PoolKey;
  liquidity: bigint;
  fees: Two<bigint>;
}

/**
 * Lists an owner's range positions, with their live fees: the listed ones, and then the tokens. Strangers can add to
 * both.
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
    const loaded = (await readStoredPositions(view, owner)).map((stored) => describePosition(view, stored, quote));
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

/** Finds a position of either kind. */
export async function loadRangePosition(
  view: View,
  owner: string,
  options: QuoteTokenOption & { id: bigint },
): Promise<LoadedRangePosition> {
  const { id } = options;
  // The list's length is asked for now, to share the request.
  const [nft, quote] = await Promise.all([
    findNft(view, id),
    resolveQuote(view, options),
    view.clamm.getUserPositionAmount(owner),
  ]);
  if (nft && isOrder(nft)) {
    const uses = phrase`Read it with ${term.function("getOrder")}, give it away with ${term.function("transferOrder")}, or close it with ${term.function("cancelOrder")}.`;
    throw new TickworkError("WrongNftKind", `The id ${id} is that of an order, not of a range position.`, uses, {
      args: [id, nft.kind],
    });
  }
  if (nft?.owner === owner) return describePosition(view, storedIn(nft), quote);
  const listed = nft ? undefined : (await readList(view, owner)).find((stored) => stored.id === id);
  if (listed) return describePosition(view, listed, quote);
  throw new TickworkError(
    "UnknownPosition",
    `${owner} has no range position with the id ${id}${whose(nft)}.`,
    phrase`Take the id from ${term.function("listRangePositions")}.`,
  );
}

/** For a preview that is sent later. A token keeps its id when it moves, and a deposit would then move it back. */
export async function checkUnmoved(later: View, { position }: LoadedRangePosition): Promise<void> {
  const nft = await findNft(later, position.id);
  if (!nft || isSameRange(ticksOf(nft), position)) return;
  const sentence = `Position ${position.id} has been moved to another range since the preview.`;
  throw new TickworkError("UnknownPosition", sentence, "Make a new preview.");
}

/** The listed ones, and then the tokens. */
export async function readStoredPositions(view: View, owner: string): Promise<Stored[]> {
  const [listed, nfts] = await Promise.all([readList(view, owner), readNfts(view, owner)]);
  return [...listed, ...nfts.filter((nft) => !isOrder(nft)).map(storedIn)];
}

export async function isListed(view: View, owner: string, id: bigint): Promise<boolean> {
  return (await readList(view, owner)).some((stored) => stored.id === id);
}

async function readList({ clamm }: View, owner: string): Promise<Stored[]> {
  const total = await clamm.getUserPositionAmount(owner);
  const list = await readPages(total, PAGE, async (start) => (await clamm.getPositions(owner, PAGE, start)).positions);
  return list.map(({ id, poolKey, liquidity, lowerTickIndex, upperTickIndex, tokensOwedX, tokensOwedY }, index) => ({
    id,
    index,
    key: plainKey(poolKey),
    liquidity,
    lowerTick: Number(lowerTickIndex),
    upperTick: Number(upperTickIndex),
    fees: [tokensOwedX, tokensOwedY],
  }));
}

function storedIn(nft: Nft): Stored {
  const { id, poolKey, liquidity, feeX, feeY } = nft;
  return { id, index: undefined, key: plainKey(poolKey), liquidity, ...ticksOf(nft), fees: [feeX, feeY] };
}

async function describePosition(view: View, stored: Stored, quote?: Token): Promise<LoadedRangePosition> {
  const { id, index, key, liquidity, lowerTick, upperTick } = stored;
  const [priced, { currentTickIndex }] = await Promise.all([
    readPricedPool(view, rangeEntryOf(key), quote),
    view.clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
  ]);
  const { scale, sqrtPrice } = priced;
  const range = sqrtRangeOf(stored);
  const position = {
    id,
    isToken: index === undefined,
    pool: describePool(priced),
    ...priceRangeOf(priced, stored),
    isInRange: lowerTick <= currentTickIndex && currentTickIndex < upperTick,
    principal: scale.pair.amountsOf(principalDown(range, sqrtPrice, liquidity)),
    fees: scale.pair.amountsOf(stored.fees),
    liquidity,
    lowerTick,
    upperTick,
  };
  return { index, position, priced, range };
}
