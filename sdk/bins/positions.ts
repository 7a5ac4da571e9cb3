import type { BinHoldingStructOutput } from "../../typechain-types/contracts/periphery/BinPositions";
import { readPages } from "../chain/batching";
import { ownerOf } from "../chain/owner";
import { defineRead, type Read, type View } from "../chain/view";
import { sum } from "../common/integers";
import { groupBy } from "../common/lists";
import { binPositionId, type Id } from "../common/ids";
import { TickworkError } from "../errors/error";
import { explainError, isRevert } from "../errors/explain";
import type { Token } from "../ledger/registry";
import { readBinEntry, type BinEntry } from "../pools/directory";
import {
  describePool,
  readMarket,
  resolveQuote,
  type Market,
  type PoolInfo,
  type QuoteTokenOption,
} from "../pools/listing";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../pools/owning";
import type { PairAmounts } from "../pools/pair";
import { token } from "../tokens/naming";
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
export interface BinStake {
  position: BinPosition;
  market: Market<BinEntry>;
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
      appraise(view, each, quote).then(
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
  { id: binPositionId, quote: token.optional() },
  async (view, options) => (await readStake(view, options)).position,
);

export async function readStake(view: View, options: QuoteTokenOption & { id: bigint }): Promise<BinStake> {
  try {
    return await appraise(view, options.id, await resolveQuote(view, options));
  } catch (cause) {
    if (explainError(cause).code !== "ERC721NonexistentToken") throw cause;
    const sentence = `There is no bin position with the id ${options.id}.`;
    throw new TickworkError("UnknownPosition", sentence, "Take the id from listBinPositions.", { cause });
  }
}

async function appraise(view: View, id: bigint, quote?: Token): Promise<BinStake> {
  const [stored, owner] = await Promise.all([view.positions.getPosition(id), view.positions.ownerOf(id)]);
  const market = await readMarket(view, await readBinEntry(view, stored.pool), quote);
  const { axis, entry } = market;
  const bins = [...groupBy(stored.bins, ({ liveBinId }) => liveBinId)].map(([binId, parts]) => {
    const { kind, tick } = parts[0] as BinHoldingStructOutput;
    const units = [sum(parts.map(({ amountA }) => amountA)), sum(parts.map(({ amountB }) => amountB))] as const;
    return describeBin(axis, { binId, kind, tick }, units);
  });
  const position = {
    id,
    owner,
    pool: describePool(market),
    isInRange: bins.some(({ tick }) => tick === Number(entry.report.state.activeTick)),
    amounts: axis.pair.amountsOf([stored.amountA, stored.amountB]),
    bins: inPriceOrder(axis, bins),
  };
  return { position, market };
}
