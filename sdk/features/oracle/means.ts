import * as v from "valibot";
import { dateOf, formatDuration, MINUTE, writeTime } from "../../base/dates";
import { TickworkError, type ErrorValues } from "../../base/error";
import { ceilDiv } from "../../base/integers";
import { phrase, term, type Phrase } from "../../base/phrase";
import { defineRead, ifPresent, type Read, type View } from "../../client/view";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import { POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import type { PoolInfo } from "../../pools/listing";
import type { Price } from "../../values/price";
import { duration, type Duration } from "../../values/time";
import { checkUnhooked, checkWindow, loadOracle, type LoadedOracle } from "./oracles";

export interface Oracle {
  pool: PoolInfo<"range">;
  /** The longest window that it has room for, in seconds, or zero if the pool has no oracle. */
  window: number;
  /** The longest that it can answer now. That is less for a while after it is started or lengthened. */
  recorded: number;
}

export interface GetMeanPriceOptions extends PoolOptions {
  /** How far back to go, such as "30 minutes". The default is the oracle's whole window. */
  window?: Duration;
}

export interface MeanPrice {
  pool: PoolInfo<"range">;
  /** The geometric mean over time, to a tick, which is 0.01%. */
  meanPrice: Price;
  /** The pool's price now. */
  spotPrice: Price;
  meanTick: number;
  /** In seconds. The mean starts on a minute, so `elapsed` is up to 59 more. */
  window: number;
  elapsed: number;
}

/** With a limit of its own, a view that reverts does not end the reader's page. A mean needs under 100,000. */
const MEAN_GAS = 1_000_000n;
/** Two rounds of so many cover a week's minutes. */
const PROBES = 101n;

/**
 * Whether a range pool has an oracle, and how far back it goes.
 *
 * @example
 * const { window, recorded } = await getOracle(exchange, { base: "ETH", quote: "USDC" });
 */
export const getOracle: Read<PoolOptions, Oracle> = defineRead(POOL_OPTIONS, async (view, options) => {
  const oracle = await loadOracle(view, options);
  return { pool: oracle.pool, window: Number(oracle.window), recorded: Number(await readRecorded(view, oracle)) };
});

/**
 * A range pool's mean price over the last `window`, beside its price now. Only liquidity over every price defends a
 * mean, so never lend against it alone.
 *
 * @example
 * const { meanPrice, spotPrice } = await getMeanPrice(exchange, { base: "ETH", quote: "USDC", window: "30 minutes" });
 */
export const getMeanPrice: Read<GetMeanPriceOptions, MeanPrice> = defineRead(
  { ...POOL_OPTIONS, window: v.optional(duration) },
  async (view, options) => {
    if (options.window !== undefined) checkWindow(options.window, 1n, "second");
    const oracle = await loadOracle(view, options);
    checkUnhooked(oracle);
    const { pool, priced, name } = oracle;
    const window = options.window ?? oracle.window;
    const mean = await askMean(view, oracle, window);
    if (!mean) throw await unavailable(view, oracle, window);
    if (pool.hook) view.exchange.onWarning(`The mean of the ${name} is for its hook to choose, by refusing swaps.`);
    const meanTick = Number(mean.meanTick);
    const meanPrice = priced.scale.priceAt(sqrtPriceAtTick(meanTick));
    return { pool, meanPrice, spotPrice: pool.price, meanTick, window: Number(window), elapsed: Number(mean.elapsed) };
  },
);

function askMean(
  { clamm }: View,
  { pool }: LoadedOracle,
  window: bigint,
): Promise<{ meanTick: bigint; elapsed: bigint } | undefined> {
  return ifPresent(clamm.getMeanTick(pool.id, window, { gasLimit: MEAN_GAS }));
}

/** No view tells where the history begins, so this searches for the earliest minute from which a mean can start. */
async function readRecorded(view: View, oracle: LoadedOracle): Promise<bigint> {
  if (oracle.window === 0n || (await askMean(view, oracle, oracle.window))) return oracle.window;
  // So many minutes back are known to be answered, and so many not. One minute is the present one, or else the last.
  let answered = 0n;
  let refused = oracle.window / MINUTE + 1n;
  const windowOf = (minutes: bigint): bigint => ((view.block.timestamp - 1n) % MINUTE) + 1n + (minutes - 1n) * MINUTE;
  while (refused - answered > 1n) {
    const stride = ceilDiv(refused - answered, PROBES);
    const count = Number((refused - answered - 1n) / stride);
    const tried = Array.from({ length: count }, (_, index) => answered + BigInt(index + 1) * stride);
    const means = await Promise.all(tried.map((minutes) => askMean(view, oracle, windowOf(minutes))));
    const successes = means.filter(Boolean).length;
    [answered, refused] = [tried[successes - 1] ?? answered, tried[successes] ?? refused];
  }
  return answered === 0n ? 0n : windowOf(answered);
}

/** Why an oracle does not answer, and when or how it will. */
async function unavailable(view: View, oracle: LoadedOracle, window: bigint): Promise<TickworkError> {
  const { pool, name } = oracle;
  const extend = term.function("extendOracle");
  const refuse = (sentence: Phrase, remedy: Phrase, values: ErrorValues = {}): TickworkError =>
    new TickworkError("OracleWindowUnavailable", sentence, remedy, { args: [pool.id, window], values });
  if (oracle.window === 0n)
    return refuse(`The ${name} has no oracle.`, phrase`Its admin can start one, with ${extend}.`);

  const asked = formatDuration(window);
  if (window > oracle.window) {
    const most = formatDuration(oracle.window);
    const sentence = phrase`${term.option("window")} is ${asked}, but the oracle of the ${name} keeps only ${most}.`;
    return refuse(sentence, phrase`Ask for no more, or lengthen it with ${extend}, which anyone may.`);
  }

  const recorded = await readRecorded(view, oracle);
  const now = view.block.timestamp;
  const readyAt = (recorded > 0n ? now - recorded : ceilDiv(now, MINUTE) * MINUTE) + window;
  const some = formatDuration(recorded < MINUTE ? recorded : recorded - (recorded % MINUTE));
  return refuse(
    `The oracle of the ${name} has recorded only ${some} of the last ${asked}, since it is new or newly lengthened.`,
    `${recorded > 0n ? "Ask for no more than that, or try" : "Try"} again from ${writeTime(readyAt)}.`,
    { readyAt: dateOf(readyAt) },
  );
}
