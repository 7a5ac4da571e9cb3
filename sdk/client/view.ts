import type { ContractRunner } from "ethers";
import * as z from "zod/mini";
import type { Contracts } from "../abi/contracts";
import { explained, isRevert } from "../rpc/explain";
import { gasPriceOf } from "../rpc/gas";
import { readBlock, type BlockStamp } from "../rpc/uncached";
import { block, group, parseOptions, type Parsed } from "../values/options";
import { batchingRunner } from "./batching";
import { checkExchange, type Exchange } from "./exchange";

/** The exchange at one block. Its contracts' views are batched. */
export interface View extends Contracts {
  exchange: Exchange;
  block: BlockStamp;
  /** For calls to any other contract. */
  runner: ReturnType<typeof batchingRunner>;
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

export async function openView(exchange: Exchange, number?: number): Promise<View> {
  const { contracts } = exchange;
  const stamp = await readBlock(exchange.provider, number);
  const runner = batchingRunner(exchange, stamp.number);
  const connected = Object.entries(contracts).map(([name, each]) => [name, each.connect(runner as ContractRunner)]);
  return { ...(Object.fromEntries(connected) as typeof contracts), exchange, block: stamp, runner };
}

/** Makes a public function of a reading: one that checks its options, fixes a block and explains its failures. */
export function defineRead<Shape extends z.core.$ZodShape, Result>(
  shape: Shape,
  read: (view: View, options: Parsed<Shape>) => Promise<Result>,
): (exchange: Exchange, options?: object) => Promise<Result> {
  const schema = group({ ...shape, block }) as unknown as z.ZodMiniType<Parsed<Shape> & ReadOptions>;
  return (exchange, options) =>
    explained(async () => {
      checkExchange(exchange);
      const parsed = parseOptions(schema, options);
      return read(await openView(exchange, parsed.block), parsed);
    });
}

/** A reading that several steps need, and that each view decodes only once. */
export function oncePerView<T>(read: (view: View) => Promise<T>): (view: View) => Promise<T> {
  const results = new WeakMap<View["runner"], Promise<T>>();
  return (view) => {
    const result = results.get(view.runner) ?? read(view);
    results.set(view.runner, result);
    return result;
  };
}

/** A store that lasts from view to view. It starts afresh once a block that may have gone into it is lost. */
export function keptAcrossViews<T>(fresh: () => T): (view: View) => T {
  const stores = new WeakMap<Exchange["addresses"], T>();
  return ({ exchange }) => {
    const store = stores.get(exchange.addresses) ?? fresh();
    stores.set(exchange.addresses, store);
    return store;
  };
}

/** The answer of a view that a later release added, or `undefined` from a contract that is too old to have it. */
export function ifPresent<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => (isRevert(error) ? undefined : Promise.reject(error)));
}

export function readCoinBalance({ exchange, block }: View, holder: string): Promise<bigint> {
  return exchange.provider.getBalance(holder, block.number);
}

/** A swap needs it both to choose a route and to cost it. */
export const readGasPrice = oncePerView(({ exchange }) => gasPriceOf(exchange.provider));
