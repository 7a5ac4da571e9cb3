import * as v from "valibot";
import type { LiquidityChangedEvent, PositionCreatedEvent } from "../../../typechain-types/contracts/interfaces/IClamm";
import { eventIn } from "../../abi/events";
import { max } from "../../base/integers";
import type { Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import { withId, type Context, type Plan, type Report } from "../../client/actions/plan";
import { sqrtPriceAtTick } from "../../engine/range/ticks";
import { credits, debits } from "../../ledger/outcome";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import { describePool, type PoolInfo, type QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { rangePositionId, type Id } from "../../values/ids";
import type { Parsed } from "../../values/options";
import { amountsByToken, type AmountsByToken, type PairAmounts } from "../../values/pair";
import type { PriceLike } from "../../values/price";
import type { PriceRange } from "../../values/price-scale";
import { token } from "../../values/token";
import { priceOrEnd, withinScale } from "../liquidity/ends";
import {
  checkExpectedPrice,
  PRICE_GUARD_OPTIONS,
  snapDeposit,
  warnIfOutside,
  type PriceGuardOptions,
} from "../liquidity/prices";
import { coinIn, spendsOf } from "../liquidity/sizing";
import { eventOf, positionCall, timedCall } from "./calls";
import { recheckDeposit, sizeDeposit } from "./limits";
import { loadRangePosition } from "./positions";

export interface OpenRangePositionOptions extends PoolOptions, PriceGuardOptions {
  /** Each snaps to the nearest usable tick. An end that is left out, "0" or "Infinity" goes as far as prices do. */
  minPrice?: PriceLike;
  maxPrice?: PriceLike;
  /**
   * The most to deposit. With one token, the other is whatever matches it. With both, the deposit grows until one runs
   * out. A token given as zero is never taken: the deposit fails if the price moves to where the range needs it.
   */
  amounts: AmountsByToken;
}

export interface IncreaseRangePositionOptions extends PriceGuardOptions, QuoteTokenOption {
  id: Id;
  amounts: AmountsByToken;
}

export interface RangeDeposit extends PriceRange {
  pool: PoolInfo<"range">;
  /** The exact charge. */
  amounts: PairAmounts;
  /** The most that it can come to if the price moves first. The liquidity changes to keep within it. */
  limits: PairAmounts;
  liquidity: bigint;
}

export interface OpenedRangePosition extends RangeDeposit {
  id: bigint;
}

export interface IncreasedRangePosition extends RangeDeposit {
  /** The position's fees, which are paid out and count against the charge. */
  fees: PairAmounts;
}

const OPEN_GAS = 270_000n;
const INCREASE_GAS = 135_000n;

const OPEN = {
  ...POOL_OPTIONS,
  ...PRICE_GUARD_OPTIONS,
  minPrice: v.optional(priceOrEnd),
  maxPrice: v.optional(priceOrEnd),
  amounts: amountsByToken,
};
const INCREASE = { ...PRICE_GUARD_OPTIONS, id: rangePositionId, quote: v.optional(token), amounts: amountsByToken };

/**
 * Provides liquidity to a range pool between two prices.
 *
 * @example
 * const range = { base: "ETH", quote: "USDC", minPrice: "2500", maxPrice: "3500" };
 * const { id, amounts, minPrice } = await openRangePosition(exchange, { ...range, amounts: { ETH: "1" } });
 */
export const openRangePosition: Action<OpenRangePositionOptions, RangeDeposit, OpenedRangePosition> = defineAction(
  OPEN,
  planOpen,
);

/**
 * Adds to a range position, and pays out its fees.
 *
 * @example
 * await increaseRangePosition(exchange, { id, amounts: { USDC: "500" } });
 */
export const increaseRangePosition: Action<IncreaseRangePositionOptions, IncreasedRangePosition> = defineAction(
  INCREASE,
  planIncrease,
);

async function planOpen(
  context: Context,
  options: Parsed<typeof OPEN>,
): Promise<Plan<RangeDeposit, OpenedRangePosition>> {
  const priced = await choosePool(context, "range", options);
  const { entry, scale } = priced;
  checkExpectedPrice(priced, options.price, options.slippage);
  const given = scale.pair.readAmounts(options.amounts);
  const boundaries = snapDeposit(priced, withinScale(scale, options), given);
  const [lowerTick, upperTick] = boundaries.map((boundary) => boundary * entry.key.feeTier.tickSpacing) as Two<number>;
  const range = { low: sqrtPriceAtTick(lowerTick), high: sqrtPriceAtTick(upperTick) };
  const wanted = { range, given, slippage: options.slippage };
  const sized = await sizeDeposit(context, priced, wanted);
  const pool = describePool(priced);
  const prices = scale.rangeOf(...boundaries);
  const limits = scale.pair.amountsOf(sized.limits);

  const report = (liquidity: bigint, paid: Two<bigint>): Report<RangeDeposit> => {
    const amounts = scale.pair.amountsOf(paid);
    return {
      result: { pool, ...prices, amounts, limits, liquidity },
      movements: debits(context.account, amounts),
      message: `Deposit ${describeAmounts(amounts)} from ${prices.minPrice.value} to ${prices.maxPrice}`,
    };
  };
  const expected = report(sized.liquidity, sized.charge);
  const abi = context.clamm.interface;
  const [maxX, maxY] = sized.limits;
  const [slippageLimitLower, slippageLimitUpper] = sized.priceLimits;
  const deposit = { lowerTick, upperTick, maxX, maxY, slippageLimitLower, slippageLimitUpper };
  const step = sized.isByAmounts
    ? abi.encodeFunctionData("createPositionByAmounts", [entry.key, deposit])
    : abi.encodeFunctionData("createPosition", [
        entry.key,
        lowerTick,
        upperTick,
        sized.liquidity,
        ...sized.priceLimits,
      ]);
  return {
    calls: [timedCall(context, [step], { value: coinIn(limits), gas: OPEN_GAS })],
    spends: spendsOf(expected.result.amounts, limits),
    warnings: [...warnIfOutside(pool.price, prices), ...sized.warnings],
    recheck: (later) => recheckDeposit(later, priced, wanted, sized),
    units: { scale },
    expected,
    read(logs) {
      const event = eventIn<PositionCreatedEvent.OutputObject>(logs, context.clamm, "PositionCreated");
      return withId(report(event.liquidity, [event.principalX, event.principalY]), event.id);
    },
  };
}

async function planIncrease(context: Context, options: Parsed<typeof INCREASE>): Promise<Plan<IncreasedRangePosition>> {
  const loaded = await loadRangePosition(context, context.account, options);
  const { priced, range, position, index } = loaded;
  const { pair } = priced.scale;
  checkExpectedPrice(priced, options.price, options.slippage);
  const owed = pair.unitsOf(position.fees);
  const wanted = { range, given: pair.readAmounts(options.amounts), slippage: options.slippage, owed };
  const sized = await sizeDeposit(context, priced, wanted);
  const { pool, minPrice, maxPrice } = position;

  const report = (liquidity: bigint, paid: Two<bigint>, earned: Two<bigint>): Report<IncreasedRangePosition> => {
    const amounts = pair.amountsOf(paid);
    const fees = pair.amountsOf(earned);
    return {
      result: { pool, minPrice, maxPrice, amounts, limits: pair.amountsOf(sized.limits), liquidity, fees },
      movements: [...debits(context.account, amounts), ...credits(context.account, fees)],
      message: `Add ${describeAmounts(amounts)} to position ${position.id}, and claim ${describeAmounts(fees)}`,
    };
  };
  const net = ([x, y]: Two<bigint>): PairAmounts => pair.amountsOf([max(x - owed[0], 0n), max(y - owed[1], 0n)]);
  const abi = context.clamm.interface;
  const step = sized.isByAmounts
    ? abi.encodeFunctionData("addLiquidityByAmounts", [index, ...sized.limits, ...sized.priceLimits])
    : abi.encodeFunctionData("changeLiquidity", [index, sized.liquidity, true, ...sized.priceLimits]);
  return {
    calls: [positionCall(context, loaded, [step], { value: coinIn(net(sized.limits)), gas: INCREASE_GAS })],
    spends: spendsOf(net(sized.charge), net(sized.limits)),
    warnings: [...warnIfOutside(pool.price, position), ...sized.warnings],
    recheck: (later) => recheckDeposit(later, priced, wanted, sized),
    units: { scale: priced.scale },
    expected: report(sized.liquidity, sized.charge, owed),
    read(logs) {
      const event = eventOf<LiquidityChangedEvent.OutputObject>(logs, context, "LiquidityChanged", position.id);
      return report(event.deltaLiquidity, [event.principalX, event.principalY], [event.feeX, event.feeY]);
    },
  };
}
