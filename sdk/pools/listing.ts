import { resolveAddress, ZeroAddress, type Addressable } from "ethers";
import * as v from "valibot";
import { poolIdOf } from "../abi/keys";
import { dateOf } from "../base/dates";
import type { Two } from "../base/lists";
import {
  hookOf,
  idOf,
  readDirectory,
  readEntry,
  readWholeDirectory,
  wrappedIn,
  type PoolEntry,
} from "../client/directory";
import { loadTokens } from "../client/erc20";
import { isListed } from "../client/hooks";
import { readHookedPools } from "../client/pool-list";
import { resolveToken, resolveTokens } from "../client/tokens";
import { defineRead, ifPresent, type Read, type View } from "../client/view";
import { capOf, fractionOfFee } from "../engine/range/fees";
import type { PoolKey } from "../engine/range/types";
import { account } from "../values/options";
import { Pair } from "../values/pair";
import { writePercent } from "../values/percent";
import type { Price } from "../values/price";
import { PriceScale } from "../values/price-scale";
import { listOf } from "../values/schemas";
import { token, wrapped, type Token, type TokenLike } from "../values/token";
import { readMeteredUntil } from "./meter";

/** A pool as a person reads it. A range pool also has the key that its contract's functions take. */
export type PoolInfo<Engine extends "range" | "bins" = "range" | "bins"> = PoolFacts &
  (Engine extends "range" ? { engine: "range"; key: PoolKey } : { engine: "bins" });

interface PoolFacts extends PoolExtensions {
  /** A range pool's id, or a bin pool's address. */
  id: string;
  /** It names the two tokens. */
  price: Price;
  /** For selling the base token, and for buying it, such as "0.3%". Only a bin pool can have two. */
  fees: Two<string>;
  tickSpacing: number;
}

/** What a range pool has beyond the usual. Each field is absent unless it applies. */
export interface PoolExtensions {
  /** Its `fees` are then the cap. Only a pool whose hook the exchange lists can be traded or deposited in. */
  hook?: { address: string; isListed: boolean };
  /** The longest mean price that its oracle keeps, in seconds. */
  oracleWindow?: number;
  /** Whether a limit order has ever been placed in it. */
  hasOrders?: boolean;
  /** When its meter stops, unless it is extended. Until then it can be farmed, and a tick costs more gas. */
  meteredUntil?: Date;
}

export interface QuoteTokenOption {
  /** The token to give prices in, wherever a pair has it. Any other pair is priced in the cheaper of its tokens. */
  quote?: TokenLike;
}

export interface ListPoolsOptions extends QuoteTokenOption {
  /** One or two tokens that each pool must trade. The native coin matches bin pools of the wrapped one. */
  tokens?: TokenLike[];
  /** Only the pools of this hook, whether or not it is listed. */
  hook?: string | Addressable;
}

/** A pool at one block, and the way round in which it is priced. */
export interface PricedPool<Entry extends PoolEntry = PoolEntry> {
  entry: Entry;
  scale: PriceScale;
  /** As its engine writes it. */
  sqrtPrice: bigint;
  extensions?: PoolExtensions;
  /** True if the user has not said which of its tokens prices are in. */
  isQuoteGuessed?: boolean;
}

/**
 * Lists the pools of both engines, each in order of creation. Hooked pools come last, those of listed hooks first.
 *
 * @example
 * for (const { engine, fees, price } of await listPools(exchange, { tokens: ["ETH"], quote: "USDC" })) {
 *   console.log(engine, fees[0], `${price}`);
 * }
 */
export const listPools: Read<ListPoolsOptions, PoolInfo[]> = defineRead(
  {
    tokens: v.optional(listOf(v.array(token, "a list of tokens"), 0, 2, "one or two tokens"), []),
    quote: v.optional(token),
    hook: v.optional(account),
  },
  async (view, options) => {
    // The directory is asked for now, to share a request with the tokens.
    const [wanted, quote, entries] = await Promise.all([
      resolveTokens(view, options.tokens),
      resolveQuote(view, options),
      options.hook ? readPoolsOfHook(view, options.hook) : readWholeDirectory(view),
    ]);
    const chosen = entries.filter((entry) => tradesAll(view, entry, wanted));
    await loadTokens(
      view,
      chosen.flatMap((entry) => entry.tokens),
    );
    return (await Promise.all(chosen.map((entry) => readPricedPool(view, entry, quote)))).map(describePool);
  },
);

/** The pools that trade each of these tokens. Those of unlisted hooks count only if they are asked for. */
export async function readPoolsWith(view: View, tokens: Token[], withUnlisted: boolean = false): Promise<PoolEntry[]> {
  const entries = await (withUnlisted ? readWholeDirectory : readDirectory)(view);
  return entries.filter((entry) => tradesAll(view, entry, tokens));
}

function tradesAll(view: View, entry: PoolEntry, tokens: Token[]): boolean {
  return tokens.every((each) => entry.tokens.includes(heldAs(view, entry, each)));
}

async function readPoolsOfHook(view: View, hook: string | Addressable): Promise<PoolEntry[]> {
  const [address, hooked] = await Promise.all([resolveAddress(hook), readHookedPools(view)]);
  return Promise.all(hooked.filter((pool) => hookOf(pool) === address).map((pool) => readEntry(view, pool)));
}

export async function resolveQuote(view: View, { quote }: QuoteTokenOption): Promise<Token | undefined> {
  return quote === undefined ? undefined : resolveToken(view, quote);
}

/** A pool of which nobody has said which token is the base. */
export async function readPricedPool<Entry extends PoolEntry>(
  view: View,
  entry: Entry,
  quote?: Token,
): Promise<PricedPool<Entry>> {
  const [tokens, state] = await Promise.all([loadTokens(view, entry.tokens), readState(view, entry)]);
  const named = quote && heldAs(view, entry, quote);
  const scale = scaleOf(entry, new Pair(tokens, true, wrappedIn(view, entry.engine))).quotedIn(named, state.sqrtPrice);
  return { entry, scale, ...state, isQuoteGuessed: scale.pair.quote.address !== named };
}

export async function readPoolInPair<Entry extends PoolEntry>(
  view: View,
  entry: Entry,
  pair: Pair,
): Promise<PricedPool<Entry>> {
  return { entry, scale: scaleOf(entry, pair), ...(await readState(view, entry)) };
}

function scaleOf(entry: PoolEntry, pair: Pair): PriceScale {
  return entry.engine === "bins"
    ? PriceScale.ofBinPool(pair, Number(entry.report.tickSpacing))
    : PriceScale.ofRangePool(pair, entry.key.feeTier.tickSpacing);
}

async function readState(view: View, entry: PoolEntry): Promise<Pick<PricedPool, "sqrtPrice" | "extensions">> {
  if (entry.engine === "bins") return { sqrtPrice: await view.quoter.getSqrtPrice(entry.address) };
  const { key } = entry;
  const [{ sqrtPrice }, extensions] = await Promise.all([
    view.clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
    readExtensions(view, key),
  ]);
  return { sqrtPrice, extensions };
}

export async function readExtensions(view: View, key: PoolKey): Promise<PoolExtensions> {
  const { exchange, clamm } = view;
  const [extensions, until] = await Promise.all([
    ifPresent(clamm.getExtensions(key)),
    readMeteredUntil(view, poolIdOf(key)),
  ]);
  const { hook = ZeroAddress, oracleWindow = 0n, hasOrders } = extensions ?? {};
  return {
    ...(hook !== ZeroAddress && { hook: { address: hook, isListed: isListed(exchange, hook) } }),
    ...(oracleWindow > 0n && { oracleWindow: Number(oracleWindow) }),
    ...(hasOrders && { hasOrders }),
    ...(until && { meteredUntil: dateOf(until) }),
  };
}

/** Whether a range pool counts seconds per liquidity, as all of the first release's do. */
export async function readKeepsTime({ clamm }: View, key: PoolKey): Promise<boolean> {
  return (await ifPresent(clamm.keepsTime(key))) ?? true;
}

export function describePool<Entry extends PoolEntry>(priced: PricedPool<Entry>): PoolInfo<Entry["engine"]>;
export function describePool({ entry, scale, sqrtPrice, extensions }: PricedPool): PoolInfo {
  const [first, second] = feesOf(entry);
  const facts = {
    id: idOf(entry),
    price: scale.priceAt(sqrtPrice),
    fees: scale.pair.reorder([writePercent(first), writePercent(second)]),
  };
  if (entry.engine === "bins") return { engine: "bins", ...facts, tickSpacing: Number(entry.report.tickSpacing) };
  return { engine: "range", ...facts, tickSpacing: entry.key.feeTier.tickSpacing, key: entry.key, ...extensions };
}

/** For paying each of its tokens, with 18 decimals. A hooked pool's are its cap. */
export function feesOf(entry: PoolEntry): Two<bigint> {
  if (entry.engine === "bins") return [entry.report.feeAIn, entry.report.feeBIn];
  const fee = fractionOfFee({ fee: capOf(entry.key.feeTier) });
  return [fee, fee];
}

function heldAs(view: View, { engine }: PoolEntry, { address }: Token): string {
  return wrapped(address, wrappedIn(view, engine));
}
