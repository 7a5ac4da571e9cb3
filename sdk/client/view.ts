import type { ContractRunner } from "ethers";
import * as v from "valibot";
import type { Contracts } from "../abi/contracts";
import { serialisable } from "../base/json";
import { explained, unlessReverted } from "../rpc/explain";
import { gasPriceOf, type GasPrice } from "../rpc/fees";
import { readBalance } from "../rpc/state";
import { atBlock, type BlockStamp } from "../rpc/timeline";
import { block, group, parseOptions, type Parsed } from "../values/options";
import type { Schema } from "../values/schemas";
import { batchingRunner, type Runner } from "./batching";
import { checkExchange, type Exchange } from "./exchange";

/** The exchange at one block. Its contracts' views are batched. */
export interface View extends Contracts {
  exchange: Exchange;
  block: BlockStamp;
  /** For calls to any other contract. */
  runner: Runner;
}

export interface ReadOptions {
  /** The block to read. The default is the newest. Pass the same number to several reads to have them agree. */
  block?: number;
}

/** A reading of the chain. All of it comes from one block. */
export type Read<Options, Result> =
  Partial<Options> extends Options
    ? (exchange: Exchange, options?: Options & ReadOptions) => Promise<Result>
    : (exchange: Exchange, options: Options & ReadOptions) => Promise<Result>;

export interface ViewOptions extends ReadOptions {
  /** True if the price of gas will be needed, which is then asked for beside the block. */
  prices?: boolean;
  /**
   * True to ask nothing again while the block stays the same. It is for quotes, which are polled. Other readings do not
   * risk it, since a local node can change a balance without making a block.
   */
  isPolled?: boolean;
}

const polledViews = new WeakMap<Exchange, View>();
const gasPrices = new WeakMap<Runner, Promise<GasPrice>>();

/** Does some reading in a view, and again in a new one if its block is replaced meanwhile. */
export function withView<T>(exchange: Exchange, options: ViewOptions, read: (view: View) => Promise<T>): Promise<T> {
  const price = options.prices ? gasPriceOf(exchange.provider) : undefined;
  // If the reading turns out not to need it, its failure is nobody's concern.
  price?.catch(() => undefined);
  const readAt = async (stamp: BlockStamp): Promise<T> => {
    const last = options.isPolled ? polledViews.get(exchange) : undefined;
    const view = last?.block.hash === stamp.hash && last.block.era === stamp.era ? last : viewAt(exchange, stamp);
    if (price) gasPrices.set(view.runner, price);
    const result = await read(view);
    if (options.isPolled) polledViews.set(exchange, view);
    return result;
  };
  return atBlock(exchange.provider, readAt, options.block);
}

/** Makes a public function of a reading: one that checks its options, fixes a block and explains its failures. */
export function defineRead<Shape extends v.ObjectEntries, Result>(
  shape: Shape,
  read: (view: View, options: Parsed<Shape>) => Promise<Result>,
  needs: Omit<ViewOptions, "block"> = {},
): (exchange: Exchange, options?: object) => Promise<Result> {
  const schema = group({ ...shape, block }) as unknown as Schema<Parsed<Shape> & ReadOptions>;
  return (exchange, options) =>
    explained(async () => {
      checkExchange(exchange);
      const parsed = parseOptions(schema, options);
      return serialisable(await withView(exchange, { ...needs, block: parsed.block }, (view) => read(view, parsed)));
    });
}

/** A reading that several steps need, and that each view decodes only once. A failure is not remembered. */
export function oncePerView<T>(read: (view: View) => Promise<T>): (view: View) => Promise<T> {
  const results = new WeakMap<Runner, Promise<T>>();
  return (view) => {
    const result = results.get(view.runner) ?? read(view);
    results.set(view.runner, result);
    result.catch(() => results.delete(view.runner));
    return result;
  };
}

/** A store that lasts from view to view. It starts afresh once a block that may have gone into it is lost. */
export function keptAcrossViews<T>(fresh: () => T): (view: View) => T {
  const eras = new WeakMap<BlockStamp["era"], WeakMap<Exchange["addresses"], T>>();
  return ({ exchange, block: { era } }) => {
    const stores = eras.get(era) ?? new WeakMap<Exchange["addresses"], T>();
    const store = stores.get(exchange.addresses) ?? fresh();
    eras.set(era, stores.set(exchange.addresses, store));
    return store;
  };
}

/** The answer of a view that a later release added, or `undefined` from a contract that is too old to have it. */
export const ifPresent = unlessReverted;

export function readCoinBalance({ exchange, block }: View, holder: string): Promise<bigint> {
  return readBalance(exchange.provider, holder, block);
}

export function readGasPrice({ exchange, runner }: View): Promise<GasPrice> {
  return gasPrices.get(runner) ?? gasPriceOf(exchange.provider);
}

function viewAt(exchange: Exchange, stamp: BlockStamp): View {
  const { contracts } = exchange;
  const runner = batchingRunner(exchange, stamp);
  const connected = Object.entries(contracts).map(([name, each]) => [name, each.connect(runner as ContractRunner)]);
  return { ...(Object.fromEntries(connected) as typeof contracts), exchange, block: stamp, runner };
}
