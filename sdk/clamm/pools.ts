import { defineAction, type Action } from "../actions/action";
import type { Context, Plan } from "../actions/plan";
import type { Parsed } from "../chain/view";
import { Axis } from "../pools/axis";
import { feeMatches, PAIR_OPTIONS, readPoolsOfPair, type PairOptions } from "../pools/choosing";
import { planCreation, planNoCreation, type CreatedPool } from "../pools/creation";
import { rangeEntryOf } from "../pools/directory";
import { describePool, readMarketOf, type PoolInfo } from "../pools/listing";
import { percent } from "../units/percent";
import { price, readPrice, type PriceLike } from "../units/price";
import { plainTier } from "./keys";
import { usableTickDown } from "./math/ticks";
import { chooseTier, tierSpacing } from "./tiers";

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
  fee: percent.prefault("0.3%"),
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
  if (existing) return planNoCreation(describePool(await readMarketOf(context, existing, pair)), asked);

  const axis = Axis.ofRangePool(pair, tickSpacing);
  const root = axis.rootOf(asked);
  const tick = usableTickDown(root, tickSpacing);
  const [{ address: tokenX }, { address: tokenY }] = pair.tokens;
  const { clamm } = context.exchange.contracts;
  const steps = [clamm.interface.encodeFunctionData("createPool", [tokenX, tokenY, feeTier, root, tick])];
  const pool = describePool({ entry: rangeEntryOf({ tokenX, tokenY, feeTier }), axis, root });
  return planCreation({ contract: clamm, steps }, pool, asked);
}
