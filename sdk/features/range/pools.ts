import * as v from "valibot";
import { plainTier } from "../../abi/keys";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { rangeEntryOf } from "../../client/directory";
import { usableTickDown } from "../../engine/range/ticks";
import { feeMatches, PAIR_OPTIONS, readPoolsOfPair, type PairOptions } from "../../pools/choosing";
import { describePool, readPoolInPair, type PoolInfo } from "../../pools/listing";
import type { Parsed } from "../../values/options";
import { percent } from "../../values/percent";
import { price, readPrice, type PriceLike } from "../../values/price";
import { PriceScale } from "../../values/price-scale";
import { chooseTier, tierSpacing } from "../../values/tiers";
import { planCreation, planNoCreation, type CreatedPool } from "../liquidity/creation";

export interface CreateRangePoolOptions extends PairOptions {
  /** Of one base token, in quote tokens. */
  price: PriceLike;
  /** That of an active tier. The default is "0.3%". */
  fee?: string;
  /** Needed only if two tiers have that fee. */
  tickSpacing?: number;
}

const OPTIONS = {
  ...PAIR_OPTIONS,
  price,
  fee: v.optional(percent, "0.3%"),
  tickSpacing: tierSpacing,
};

/**
 * Creates a range pool. If it exists already, this sends nothing, and warns if its price is far from the one asked for.
 *
 * @example
 * const { pool } = await createRangePool(exchange, { base: "ETH", quote: "USDC", price: "3000", fee: "0.3%" });
 */
export const createRangePool: Action<CreateRangePoolOptions, CreatedPool<PoolInfo<"range">>> = defineAction(
  OPTIONS,
  planPool,
);

async function planPool(
  context: Context,
  options: Parsed<typeof OPTIONS>,
): Promise<Plan<CreatedPool<PoolInfo<"range">>>> {
  const [[pair, entries], tiers] = await Promise.all([
    readPoolsOfPair(context, "range", options),
    context.clamm.getFeeTiers(),
  ]);
  const asked = readPrice("price", options.price, pair);
  const feeTier = chooseTier([...tiers].map(plainTier), options);
  const { tickSpacing } = feeTier;
  const existing = entries.find(
    (entry) => feeMatches(entry, options.fee) && entry.key.feeTier.tickSpacing === tickSpacing,
  );
  if (existing) return planNoCreation(describePool(await readPoolInPair(context, existing, pair)), asked);

  const scale = PriceScale.ofRangePool(pair, tickSpacing);
  const sqrtPrice = scale.sqrtPriceOf(asked);
  const tick = usableTickDown(sqrtPrice, tickSpacing);
  const [{ address: tokenX }, { address: tokenY }] = pair.tokens;
  const { clamm } = context.exchange.contracts;
  const steps = [clamm.interface.encodeFunctionData("createPool", [tokenX, tokenY, feeTier, sqrtPrice, tick])];
  const pool = describePool({ entry: rangeEntryOf({ tokenX, tokenY, feeTier }), scale, sqrtPrice });
  return planCreation({ contract: clamm, steps }, pool, asked);
}

/** For a sentence, after "the". */
export function nameOfRangePool({ price, fees, hook }: PoolInfo<"range">): string {
  return `${price.base.symbol}/${price.quote.symbol} range pool with ${hook ? `the hook ${hook.address} and a cap` : "a fee"} of ${fees[0]}`;
}
