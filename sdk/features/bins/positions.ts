import * as v from "valibot";
import type { BinHoldingStructOutput } from "../../../typechain-types/contracts/periphery/BinPositions";
import { TickworkError } from "../../base/error";
import { sum } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { readPages } from "../../client/batching";
import { readBinEntry, type BinEntry } from "../../client/directory";
import { ownerOf } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import {
  describePool,
  readPricedPool,
  resolveQuote,
  type PoolInfo,
  type PricedPool,
  type QuoteTokenOption,
} from "../../pools/listing";
import { explainError, isRevert } from "../../rpc/explain";
import { binPositionId, type Id } from "../../values/ids";
import type { PairAmounts } from "../../values/pair";
import { token, type Token } from "../../values/token";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../liquidity/options";
import { describeBin, inPriceOrder, type Bin } from "./listing";

export interface BinPosition {
  id: bigint;
  owner: string;
  pool: PoolInfo;
  /** Whether any of its bins is in the tick that is trading. */
  isInRange: boolean;
  /** The least that closing it would pay. Fees compound in a bin, so they are counted in. */
  amounts: PairAmounts;
  /** Its part of each bin that holds its liquidity now, after any moves and merges, from the lowest price up. */
  bins: Bin[];
}

/** A position with what it takes to act on it. */
export interface LoadedBinPosition {
  position: BinPosition;
  priced: PricedPool<BinEntry>;
  /** As the contract lists them: one for each bin that it bought, merged or not. */
  holdings: BinHoldingStructOutput[];
}

const PAGE = 1_000;

/**
 * Lists an owner's bin positions. Strangers can add to the list, so one that cannot be read is left out with a warning.
 *
 * @example
 * for (const { id, amounts, bins } of await listBinPositions(exchange)) console.log(id, `${amounts}`, bins.length);
 */
export const listBinPositions: Read<ReadPositionsOptions, BinPosition[]> = defineRead(
  POSITION_OPTIONS,
  async (view, options) => {
    const [owner, quote] = await Promise.all([ownerOf(view.exchange, options.owner), resolveQuote(view, options)]);
    const { positions } = view;
    const ids = await readPages(
      await positions.balanceOf(owner),
      PAGE,
      async (start) => (await positions.getPositionIds(owner, PAGE, start)).tokenIds,
    );
    const read = ids.map((each) =>
      describePosition(view, each, quote).then(
        ({ position }) => [position],
        (error: unknown) => {
          if (!isRevert(error)) throw error;
          view.exchange.onWarning(`Bin position ${each} is left out. ${explainError(error).sentence}`);
          return [];
        },
      ),
    );
    return (await Promise.all(read)).flat();
  },
);

/**
 * One bin position: what it is worth, and where its bins are now.
 *
 * @example
 * const { amounts, bins, isInRange } = await getBinPosition(exchange, { id, quote: "USDC" });
 */
export const getBinPosition: Read<QuoteTokenOption & { id: Id }, BinPosition> = defineRead(
  { id: binPositionId, quote: v.optional(token) },
  async (view, options) => (await loadBinPosition(view, options)).position,
);

export async function loadBinPosition(
  view: View,
  options: QuoteTokenOption & { id: bigint },
): Promise<LoadedBinPosition> {
  try {
    return await describePosition(view, options.id, await resolveQuote(view, options));
  } catch (cause) {
    if (explainError(cause).code !== "ERC721NonexistentToken") throw cause;
    const sentence = `There is no bin position with the id ${options.id}.`;
    throw new TickworkError(
      "UnknownPosition",
      sentence,
      phrase`Take the id from ${term.function("listBinPositions")}.`,
      { cause },
    );
  }
}

async function describePosition(view: View, id: bigint, quote?: Token): Promise<LoadedBinPosition> {
  const [stored, owner] = await Promise.all([view.positions.getPosition(id), view.positions.ownerOf(id)]);
  const priced = await readPricedPool(view, await readBinEntry(view, stored.pool), quote);
  const { scale, entry } = priced;
  const bins = [...groupBy(stored.bins, ({ liveBinId }) => liveBinId)].map(([binId, parts]) => {
    const { kind, tick } = parts[0] as BinHoldingStructOutput;
    const units = [sum(parts.map(({ amountA }) => amountA)), sum(parts.map(({ amountB }) => amountB))] as const;
    return describeBin(scale, { binId, kind, tick }, units);
  });
  const position = {
    id,
    owner,
    pool: describePool(priced),
    isInRange: bins.some(({ tick }) => tick === Number(entry.report.state.activeTick)),
    amounts: scale.pair.amountsOf([stored.amountA, stored.amountB]),
    bins: inPriceOrder(scale, bins),
  };
  return { position, priced, holdings: stored.bins };
}
