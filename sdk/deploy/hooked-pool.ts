import { resolveAddress, type Addressable } from "ethers";
import * as v from "valibot";
import type { PoolCreatedEvent } from "../../typechain-types/contracts/interfaces/IClamm";
import { HookBase__factory } from "../../typechain-types/factories/contracts/extensions/hooks/HookBase__factory";
import { eventIn } from "../abi/events";
import { plainKey } from "../abi/keys";
import { ONE } from "../base/integers";
import { phrase, term } from "../base/phrase";
import { defineAction, type Action } from "../client/actions/action";
import type { Context, Plan } from "../client/actions/plan";
import { rangeEntryOf, readWholeDirectory, type RangeEntry } from "../client/directory";
import { requireExtensions } from "../client/extensions";
import { isListed } from "../client/hooks";
import { feeOfFraction, MAX_TICK_SPACING } from "../engine/range/fees";
import { usableTickDown } from "../engine/range/ticks";
import { planNoCreation, spacingAsWideAs, type CreatedPool } from "../features/liquidity/creation";
import { feeMatches, PAIR_OPTIONS, readPoolsOfPair, type PairOptions } from "../pools/choosing";
import { describePool, readPoolInPair, type PoolInfo } from "../pools/listing";
import { account, invalidOption, type Parsed } from "../values/options";
import { writePercent } from "../values/percent";
import { price, readPrice, type PriceLike } from "../values/price";
import { PriceScale } from "../values/price-scale";
import { poolFee, tierSpacing } from "../values/tiers";
import { probe } from "./addresses";

export interface CreateHookedPoolOptions extends PairOptions {
  /** One that inherits `HookBase`, as the samples do, and that the signer owns. */
  hook: string | Addressable;
  /** Of one base token, in quote tokens. */
  price: PriceLike;
  /** The most that the hook may charge, up to "10%". */
  cap: string;
  /** The default makes a tick as wide as the cap, up to 100. */
  tickSpacing?: number;
}

type Created = CreatedPool<PoolInfo<"range">>;

/** A new pool's key has its hook's number, which is certain only once it is mined. So a preview has no `pool`. */
export type PlannedHookedPool = Pick<Created, "isNew"> & Partial<Created>;

const OPTIONS = {
  ...PAIR_OPTIONS,
  hook: account,
  price,
  cap: v.pipe(
    poolFee,
    v.check((fraction) => fraction <= ONE / 10n, "at most 10%"),
  ),
  tickSpacing: tierSpacing,
};

/**
 * Has a hook create a range pool. If that exists already, this sends nothing. To deposit or trade in it, connect with
 * the hook among `hooks`.
 *
 * @example
 * const { pool } = await createHookedPool(exchange, { hook, base: "ETH", quote: "USDC", price: "3000", cap: "1%" });
 */
export const createHookedPool: Action<CreateHookedPoolOptions, PlannedHookedPool, Created> = defineAction(
  OPTIONS,
  planPool,
);

async function planPool(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<PlannedHookedPool, Created>> {
  const { exchange } = context;
  const hook = await resolveAddress(options.hook);
  await requireExtensions(context, "hooks");
  const [[pair], entries] = await Promise.all([
    readPoolsOfPair(context, "range", options),
    readWholeDirectory(context),
    checkHook(context, hook),
  ]);
  const asked = readPrice("price", options.price, pair);
  const { cap, tickSpacing = spacingAsWideAs(cap, MAX_TICK_SPACING) } = options;
  const existing = entries.find(
    (entry): entry is RangeEntry =>
      entry.engine === "range" &&
      entry.hook === hook &&
      entry.tokens.join() === pair.addresses.join() &&
      entry.key.feeTier.tickSpacing === tickSpacing &&
      feeMatches(entry, cap),
  );
  if (existing) return planNoCreation(describePool(await readPoolInPair(context, existing, pair)), asked);

  const scale = PriceScale.ofRangePool(pair, tickSpacing);
  const sqrtPrice = scale.sqrtPriceOf(asked);
  const feeTier = { fee: feeOfFraction(cap), tickSpacing };
  const contract = HookBase__factory.connect(hook);
  const values = [...pair.addresses, feeTier, sqrtPrice, usableTickDown(sqrtPrice, tickSpacing)] as const;
  const message = `Create a range pool with the hook ${hook} and a cap of ${writePercent(cap)}, at ${scale.priceAt(sqrtPrice)}`;
  return {
    calls: [{ contract, steps: [contract.interface.encodeFunctionData("createPool", [...values])] }],
    expected: { result: { isNew: true }, movements: [], message },
    read(logs) {
      const isHooks = (event: PoolCreatedEvent.OutputObject): boolean => event.account === hook;
      const { poolKey } = eventIn(logs, exchange.contracts.clamm, "PoolCreated", isHooks);
      const extensions = { hook: { address: hook, isListed: isListed(exchange, hook) } };
      const pool = describePool({ entry: rangeEntryOf(plainKey(poolKey)), scale, sqrtPrice, extensions });
      return { result: { pool, isNew: true }, movements: [], message };
    },
  };
}

/** A call to an address without code would succeed, and one to another exchange's hook would create the pool there. */
async function checkHook({ exchange, runner }: Context, hook: string): Promise<void> {
  const demand = phrase`${term.option("hook")} must be a HookBase of these range pools, but ${hook} is not.`;
  const clamm = await probe(demand, () => HookBase__factory.connect(hook, runner).CLAMM());
  if (clamm !== exchange.addresses.clamm) throw invalidOption(demand, "Deploy the hook for this exchange.");
}
