import { plainKey } from "../../abi/keys";
import { TickworkError } from "../../base/error";
import { ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { rangeEntryOf, type RangeEntry } from "../../client/directory";
import { requireExtensions } from "../../client/extensions";
import { ownerOf } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { readPricedPool, resolveQuote, type PricedPool, type QuoteTokenOption } from "../../pools/listing";
import { orderId, type Id } from "../../values/ids";
import type { PairAmounts } from "../../values/pair";
import { writePercent } from "../../values/percent";
import type { Token } from "../../values/token";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../liquidity/options";
import { isListed } from "../range/positions";
import { sqrtRangeOf } from "../range/ranges";
import { findNft, isOrder, NftKind, readNfts, ticksOf, whose, type Nft } from "../range/tokens";
import { sidesOf, termsOf, type OrderTerms, type Placement } from "./terms";

export interface Order extends OrderTerms {
  id: bigint;
  /** Only "filled" is final. What a partly filled order has sold is bought back if the price returns. */
  state: "open" | "partly filled" | "filled";
  /** How much of `amountOut` it has, such as "40%". */
  progress: string;
  /** What closing it would pay, beside `fees`. */
  principal: PairAmounts;
  fees: PairAmounts;
}

/** An order with what it takes to act on it. */
export interface LoadedOrder {
  order: Order;
  priced: PricedPool<RangeEntry>;
  placement: Placement;
}

/**
 * Lists an owner's limit orders, the filled ones that are yet to be claimed too. Strangers can add to the list.
 *
 * @example
 * for (const { id, side, meanPrice, state } of await listOrders(exchange, { quote: "USDC" })) {
 *   console.log(id, side, `${meanPrice}`, state);
 * }
 */
export const listOrders: Read<ReadPositionsOptions, Order[]> = defineRead(POSITION_OPTIONS, async (view, options) => {
  const owner = await ownerOf(view.exchange, options.owner);
  const [nfts, quote] = await Promise.all([
    readNfts(view, owner),
    resolveQuote(view, options),
    requireExtensions(view, "limit orders"),
  ]);
  const loaded = await Promise.all(nfts.filter(isOrder).map((nft) => describeOrder(view, nft, quote)));
  return loaded.map(({ order }) => order);
});

/**
 * One of an owner's limit orders: how far it is filled, what it holds, and its fees.
 *
 * @example
 * const { state, progress, principal } = await getOrder(exchange, { id });
 */
export const getOrder: Read<ReadPositionsOptions & { id: Id }, Order> = defineRead(
  { ...POSITION_OPTIONS, id: orderId },
  async (view, options) => (await loadOrder(view, await ownerOf(view.exchange, options.owner), options)).order,
);

export async function loadOrder(
  view: View,
  owner: string,
  options: QuoteTokenOption & { id: bigint },
): Promise<LoadedOrder> {
  const { id } = options;
  const [nft, quote] = await Promise.all([
    findNft(view, id),
    resolveQuote(view, options),
    requireExtensions(view, "limit orders"),
  ]);
  if (nft ? !isOrder(nft) : await isListed(view, owner, id)) {
    const uses = phrase`Read it with ${term.function("getRangePosition")}, give it away with ${term.function("transferRangePosition")}, or close it with ${term.function("closeRangePosition")}.`;
    throw new TickworkError("WrongNftKind", `The id ${id} is that of a range position, not of an order.`, uses, {
      args: [id, NftKind.Position],
    });
  }
  if (nft?.owner === owner) return describeOrder(view, nft, quote);
  const remedy = phrase`Take the id from ${term.function("listOrders")}.`;
  throw new TickworkError("UnknownOrder", `${owner} has no order with the id ${id}${whose(nft)}.`, remedy);
}

async function describeOrder(view: View, nft: Nft, quote?: Token): Promise<LoadedOrder> {
  const priced = await readPricedPool(view, rangeEntryOf(plainKey(nft.poolKey)), quote);
  const { pair } = priced.scale;
  const placement = { range: sqrtRangeOf(ticksOf(nft)), sellsX: nft.kind === NftKind.SellsX };
  const terms = termsOf(priced, placement, nft.liquidity);
  const held: Two<bigint> = [nft.principalX, nft.principalY];
  const bought = held[sidesOf(placement)[1]];
  const order: Order = {
    id: nft.id,
    ...terms,
    state: nft.filled ? "filled" : bought > 0n ? "partly filled" : "open",
    // The contracts take no order whose fill pays nothing.
    progress: writePercent((bought * ONE) / terms.amountOut.units, 2),
    principal: pair.amountsOf(held),
    fees: pair.amountsOf([nft.feeX, nft.feeY]),
  };
  return { order, priced, placement };
}
