import type { Log } from "ethers";
import * as v from "valibot";
import type {
  FeeClaimedEvent,
  LiquidityChangedEvent,
  PositionCreatedEvent,
  TransferEvent,
} from "../../../typechain-types/contracts/interfaces/IClamm";
import { eventIn, eventsIn } from "../../abi/events";
import { zipTwo, type Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import { withId, type Call, type Context, type Plan, type Report } from "../../client/actions/plan";
import { requireExtensions } from "../../client/extensions";
import { checkHookListed } from "../../client/hooks";
import type { PoolKey } from "../../engine/range/types";
import { credits, debits } from "../../ledger/outcome";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import { describePool, type PoolInfo, type QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { rangePositionId, type Id } from "../../values/ids";
import { flag, type Parsed } from "../../values/options";
import { amountsByToken, type AmountsByToken, type PairAmounts } from "../../values/pair";
import type { PriceRange } from "../../values/price-scale";
import { token } from "../../values/token";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, warnIfOutside, type PriceGuardOptions } from "../liquidity/prices";
import { coinIn, shortfall, spendsOf } from "../liquidity/sizing";
import { nettedCall } from "../tabs/netting";
import { eventOf, positionCall, timedCall, withdrawalStep } from "./calls";
import { recheckDeposit, sizeDeposit, type SizedDeposit } from "./limits";
import { checkUnmoved, loadRangePosition, type LoadedRangePosition, type PositionKind } from "./positions";
import {
  depositOf,
  priceRangeOf,
  RANGE_OPTIONS,
  snapTicks,
  sqrtRangeOf,
  type RangeOptions,
  type Ticks,
} from "./ranges";

export interface OpenRangePositionOptions extends PoolOptions, RangeOptions, PriceGuardOptions {
  /** True to make it an ERC-721 token, which wallets show and which can be moved. That takes more gas. */
  asToken?: boolean;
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

export interface RangeDeposit extends PriceRange, PositionKind {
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
  ...RANGE_OPTIONS,
  amounts: amountsByToken,
  asToken: flag,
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
  const { asToken: isToken } = options;
  const [priced] = await Promise.all([
    choosePool(context, "range", options),
    isToken && requireExtensions(context, "position tokens"),
  ]);
  const { entry, scale } = priced;
  await checkHookListed(context, entry);
  checkExpectedPrice(priced, options.price, options.slippage);
  const given = scale.pair.readAmounts(options.amounts);
  const ticks = snapTicks(priced, options, given);
  const wanted = { range: sqrtRangeOf(ticks), given, slippage: options.slippage };
  const sized = await sizeDeposit(context, priced, wanted);
  const pool = describePool(priced);
  const prices = priceRangeOf(priced, ticks);
  const limits = scale.pair.amountsOf(sized.limits);

  const report = (liquidity: bigint, paid: Two<bigint>): Report<RangeDeposit> => {
    const amounts = scale.pair.amountsOf(paid);
    return {
      result: { isToken, pool, ...prices, amounts, limits, liquidity },
      movements: debits(context.account, amounts),
      message: `Deposit ${describeAmounts(amounts)} from ${prices.minPrice.value} to ${prices.maxPrice}${isToken ? ", as a token" : ""}`,
    };
  };
  const expected = report(sized.liquidity, sized.charge);
  return {
    calls: [
      timedCall(context, [openingStep(context, entry.key, ticks, sized, isToken)], {
        value: coinIn(limits),
        gas: OPEN_GAS,
      }),
    ],
    spends: spendsOf(expected.result.amounts, limits),
    warnings: [...warnIfOutside(pool.price, prices), ...sized.warnings],
    recheck: (later) => recheckDeposit(later, priced, wanted, sized),
    units: { scale },
    expected,
    read(logs) {
      const event = createdIn(logs, context, isToken);
      return withId(report(event.liquidity, [event.principalX, event.principalY]), event.id);
    },
  };
}

function openingStep(
  { clamm, account }: Context,
  key: PoolKey,
  ticks: Ticks,
  sized: SizedDeposit,
  isToken: boolean,
): string {
  const abi = clamm.interface;
  const { liquidity, limits, priceLimits } = sized;
  const deposit = depositOf(ticks, limits, priceLimits);
  if (isToken) return abi.encodeFunctionData("mintNft", [key, deposit, account]);
  return sized.isByAmounts
    ? abi.encodeFunctionData("createPositionByAmounts", [key, deposit])
    : abi.encodeFunctionData("createPosition", [key, ticks.lowerTick, ticks.upperTick, liquidity, ...priceLimits]);
}

/** The event of a token names the range pools as its owner, as that of a book of orders does. So its mint is found first. */
function createdIn(logs: readonly Log[], context: Context, isToken: boolean): PositionCreatedEvent.OutputObject {
  const { clamm, account } = context;
  if (!isToken) {
    return eventIn<PositionCreatedEvent.OutputObject>(logs, clamm, "PositionCreated", ({ owner }) => owner === account);
  }
  const created = eventsIn<PositionCreatedEvent.OutputObject>(logs, clamm, "PositionCreated");
  const isMint = ({ to, tokenId }: TransferEvent.OutputObject): boolean =>
    to === account && created.some(({ id }) => id === tokenId);
  return eventOf(logs, context, "PositionCreated", eventIn(logs, clamm, "Transfer", isMint).tokenId);
}

async function planIncrease(context: Context, options: Parsed<typeof INCREASE>): Promise<Plan<IncreasedRangePosition>> {
  const loaded = await loadRangePosition(context, context.account, options);
  const { priced, range, position } = loaded;
  const { pair } = priced.scale;
  await checkHookListed(context, priced.entry);
  checkExpectedPrice(priced, options.price, options.slippage);
  const owed = pair.unitsOf(position.fees);
  const wanted = { range, given: pair.readAmounts(options.amounts), slippage: options.slippage, owed };
  const sized = await sizeDeposit(context, priced, wanted);
  const { id, isToken, pool, minPrice, maxPrice } = position;

  const report = (liquidity: bigint, paid: Two<bigint>, earned: Two<bigint>): Report<IncreasedRangePosition> => {
    const amounts = pair.amountsOf(paid);
    const fees = pair.amountsOf(earned);
    return {
      result: { isToken, pool, minPrice, maxPrice, amounts, limits: pair.amountsOf(sized.limits), liquidity, fees },
      movements: [...debits(context.account, amounts), ...credits(context.account, fees)],
      message: `Add ${describeAmounts(amounts)} to position ${id}, and claim ${describeAmounts(fees)}`,
    };
  };
  const net = (cost: Two<bigint>): PairAmounts => pair.amountsOf(shortfall(cost, owed));
  return {
    calls: [increaseCall(context, loaded, sized, owed)],
    spends: spendsOf(net(sized.charge), net(sized.limits)),
    warnings: [...warnIfOutside(pool.price, position), ...sized.warnings],
    async recheck(later) {
      await Promise.all([checkUnmoved(later, loaded), recheckDeposit(later, priced, wanted, sized)]);
    },
    units: { scale: priced.scale },
    expected: report(sized.liquidity, sized.charge, owed),
    read(logs) {
      const event = eventOf<LiquidityChangedEvent.OutputObject>(logs, context, "LiquidityChanged", id);
      const { feeX, feeY } = isToken ? eventOf<FeeClaimedEvent.OutputObject>(logs, context, "FeeClaimed", id) : event;
      return report(event.deltaLiquidity, [event.principalX, event.principalY], [feeX, feeY]);
    },
  };
}

function increaseCall(context: Context, loaded: LoadedRangePosition, sized: SizedDeposit, owed: Two<bigint>): Call {
  const { index, position, priced } = loaded;
  const { liquidity, limits, priceLimits } = sized;
  const { pair } = priced.scale;
  const abi = context.clamm.interface;
  if (index === undefined) {
    // A token would deposit its fees on top of the amounts. So they are claimed first, on a tab, where they still pay.
    const deposit = depositOf(position, limits, priceLimits);
    const steps = [
      withdrawalStep(context, position.id, 0n),
      abi.encodeFunctionData("reinvestNft", [position.id, deposit, context.account]),
    ];
    const floors = pair.amountsOf(zipTwo(owed, limits, (fees, most) => fees - most));
    return nettedCall(context, timedCall(context, steps, { gas: INCREASE_GAS }), floors);
  }
  const step = sized.isByAmounts
    ? abi.encodeFunctionData("addLiquidityByAmounts", [index, ...limits, ...priceLimits])
    : abi.encodeFunctionData("changeLiquidity", [index, liquidity, true, ...priceLimits]);
  const value = coinIn(pair.amountsOf(shortfall(limits, owed)));
  return positionCall(context, loaded, [step], { value, gas: INCREASE_GAS });
}
