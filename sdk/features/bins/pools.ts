import * as v from "valibot";
import { CREATE_POOL } from "../../abi/contracts";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { onTrial } from "../../client/actions/trials";
import { ALL_KINDS, kindsToMask } from "../../engine/bins/kinds";
import { roundingWarnings } from "../../engine/bins/settings";
import { feeMatches, PAIR_OPTIONS, readPoolsOfPair, type PairOptions } from "../../pools/choosing";
import { describePool, readPoolInPair, type PoolInfo } from "../../pools/listing";
import { binKindOf, mode, type BinMode } from "../../values/modes";
import { wholeNumber, type Parsed } from "../../values/options";
import { percent, writePercent } from "../../values/percent";
import { price, readPrice, type PriceLike } from "../../values/price";
import { PriceScale } from "../../values/price-scale";
import { listOf } from "../../values/schemas";
import { duration, type Duration } from "../../values/time";
import { planCreation, planNoCreation, spacingAsWideAs, type CreatedPool } from "../liquidity/creation";

export interface CreateBinPoolOptions extends PairOptions {
  /** Of one base token, in quote tokens. The pool opens at the nearest edge of a tick. */
  price: PriceLike;
  /** Up to "90%". The default is "0.3%". */
  fee?: string;
  /** The width of a tick, in steps of 0.01%. The default is as wide as the fee. */
  tickSpacing?: number;
  /** How long the average that bins follow takes to move by one tick, at its fastest. The default is "1 hour". */
  lookback?: Duration;
  /** The kinds of bin allowed. The default is all. */
  modes?: BinMode[];
}

const MAX_SPACING = 10_000;

const OPTIONS = {
  ...PAIR_OPTIONS,
  price,
  fee: v.optional(percent, "0.3%"),
  tickSpacing: v.optional(wholeNumber(1, MAX_SPACING, "steps")),
  lookback: v.optional(
    v.pipe(
      duration,
      v.check((seconds) => seconds > 0n && seconds < 2n ** 32n, "from 1 to 2^32 - 1 seconds"),
    ),
    "1 hour",
  ),
  modes: v.optional(listOf(v.array(mode, "a list of modes"), 1, Infinity, "a list of at least one mode")),
};

/**
 * Creates a bin pool that anyone can use. If one with these settings exists already, this sends nothing, and warns if
 * its price is far from the one asked for. The native coin stands for its wrapped form.
 *
 * @example
 * const { pool } = await createBinPool(exchange, { base: "ETH", quote: "USDC", price: "3000", fee: "0.3%" });
 */
export const createBinPool: Action<CreateBinPoolOptions, CreatedPool> = defineAction(OPTIONS, planPool);

async function planPool(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<CreatedPool>> {
  const { fee, lookback, modes, tickSpacing = spacingAsWideAs(fee, MAX_SPACING) } = options;
  const [pair, entries] = await readPoolsOfPair(context, "bins", options);
  const asked = readPrice("price", options.price, pair);
  const kinds = kindsToMask(modes?.map((name) => binKindOf(name, pair)) ?? ALL_KINDS);
  const existing = entries.find((entry) => {
    const { report } = entry;
    const isAlike =
      Number(report.tickSpacing) === tickSpacing && report.lookback === lookback && Number(report.kinds) === kinds;
    return isAlike && feeMatches(entry, fee) && BigInt(report.accessor) === 0n;
  });
  if (existing) return planNoCreation(describePool(await readPoolInPair(context, existing, pair)), asked);

  const scale = PriceScale.ofBinPool(pair, tickSpacing);
  const activeTick = Math.min(scale.nearestBoundary(scale.sqrtPriceOf(asked)), scale.lastBoundary - 1);
  const { contracts } = context.exchange;
  const settings = [fee, fee, tickSpacing, lookback, ...pair.addresses, activeTick, kinds] as const;
  const pool: PoolInfo = {
    engine: "bins",
    id: await onTrial(context, contracts.factory)[CREATE_POOL].staticCall(...settings),
    price: scale.priceAtBoundary(activeTick),
    fees: [writePercent(fee), writePercent(fee)],
    tickSpacing,
  };
  const call = {
    contract: contracts.factory,
    steps: [contracts.factory.interface.encodeFunctionData(CREATE_POOL, [...settings])],
  };
  return planCreation(call, pool, asked, roundingWarnings({ feeAIn: fee, feeBIn: fee, tickSpacing }, [activeTick]));
}
