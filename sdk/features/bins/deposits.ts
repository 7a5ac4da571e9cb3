import type { Log } from "ethers";
import * as v from "valibot";
import type { PositionIncreasedEvent } from "../../../typechain-types/contracts/periphery/BinPositions";
import { eventIn } from "../../abi/events";
import { contractError } from "../../abi/reverts";
import { TickworkError } from "../../base/error";
import type { Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import { withPermits } from "../../client/actions/permits";
import { withId, type Context, type Plan, type Report } from "../../client/actions/plan";
import type { BinEntry } from "../../client/directory";
import { kindsFromMask } from "../../engine/bins/kinds";
import { roundingWarnings } from "../../engine/bins/settings";
import { debits } from "../../ledger/outcome";
import { choosePool, PAIR_OPTIONS, POOL_OPTIONS, type PairOptions, type PoolOptions } from "../../pools/choosing";
import { describePool, type PoolInfo, type PricedPool } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { binPositionId, type Id } from "../../values/ids";
import { binKindOf, mode, modeOf, shape, SHAPES, type BinMode, type BinShape } from "../../values/modes";
import { invalidOption, type Parsed } from "../../values/options";
import { amountsByToken, type AmountsByToken, type PairAmounts } from "../../values/pair";
import type { PriceLike } from "../../values/price";
import type { PriceRange } from "../../values/price-scale";
import { priceOrEnd, withinScale } from "../liquidity/ends";
import {
  checkExpectedPrice,
  PRICE_GUARD_OPTIONS,
  snapDeposit,
  sqrtPriceLimits,
  warnIfOutside,
  type PriceGuardOptions,
} from "../liquidity/prices";
import { checkStillOffered, coinIn, spendsOf } from "../liquidity/sizing";
import { warnIfAverageIsFar } from "./average";
import { blameStuckTick, readStuckTicks, warnOfStuckTicks } from "./dear-ticks";
import { gasOfDeposit } from "./gas";
import { sizeDeposit, takesAt, type Outline } from "./limits";
import { readTicks } from "./listing";
import { loadBinPosition } from "./positions";

export interface BinDepositOptions extends PriceGuardOptions {
  /** Each snaps to the nearest edge of a tick, and up to 100 ticks lie between. Give one price twice for one bin. */
  minPrice: PriceLike;
  maxPrice: PriceLike;
  /**
   * The most to deposit. With one token, the other is whatever matches it. With both, the deposit grows until one runs
   * out. A token given as zero is never taken: the deposit fails if the price moves to where the range needs it.
   */
  amounts: AmountsByToken;
  /** Which way the bins follow the base token's price: "right" is upward. The default is "static". */
  mode?: BinMode;
  /** The default is "flat". */
  shape?: BinShape;
}

export interface OpenBinPositionOptions extends PoolOptions, BinDepositOptions {}

export interface IncreaseBinPositionOptions extends PairOptions, BinDepositOptions {
  id: Id;
}

export interface BinDeposit extends PriceRange {
  pool: PoolInfo;
  binCount: number;
  /** The exact charge. */
  amounts: PairAmounts;
  /** The most that it can come to if the price moves first. The deposit's size changes to keep within it. */
  limits: PairAmounts;
}

export interface FundedBinPosition extends BinDeposit {
  id: bigint;
}

const MAX_BINS = 100;

const DEPOSIT = {
  ...PRICE_GUARD_OPTIONS,
  minPrice: priceOrEnd,
  maxPrice: priceOrEnd,
  amounts: amountsByToken,
  mode: v.optional(mode, "static"),
  shape: v.optional(shape, "flat"),
};
const OPEN = { ...POOL_OPTIONS, ...DEPOSIT };
const INCREASE = { ...PAIR_OPTIONS, id: binPositionId, ...DEPOSIT };

/**
 * Provides liquidity to a bin pool between two prices, as one position. Name the native coin to pay in it.
 *
 * @example
 * const range = { base: "ETH", quote: "USDC", minPrice: "2900", maxPrice: "3100" };
 * const { id } = await openBinPosition(exchange, { ...range, amounts: { ETH: "1" }, mode: "both", shape: "bell" });
 */
export const openBinPosition: Action<OpenBinPositionOptions, BinDeposit, FundedBinPosition> = defineAction(
  OPEN,
  async (context, options) => planDeposit(context, await choosePool(context, "bins", options), options),
);

/**
 * Adds to a bin position, in the bins that it has or in others.
 *
 * @example
 * const range = { base: "ETH", quote: "USDC", minPrice: "2800", maxPrice: "2900" };
 * await increaseBinPosition(exchange, { id, ...range, amounts: { USDC: "500" } });
 */
export const increaseBinPosition: Action<IncreaseBinPositionOptions, BinDeposit, FundedBinPosition> = defineAction(
  INCREASE,
  async (context, options) => {
    const { position } = await loadBinPosition(context, { id: options.id });
    const priced = await choosePool(context, "bins", { ...options, pool: position.pool.id.toLowerCase() });
    const plan = await planDeposit(context, priced, options);
    if (position.owner === context.account) return plan;
    // A stranger can approve anyone, so a mistyped id need not revert.
    const warning = `Bin position ${position.id} belongs to ${position.owner}, who will own this deposit.`;
    return { ...plan, warnings: [warning, ...(plan.warnings ?? [])] };
  },
);

async function planDeposit(
  context: Context,
  priced: PricedPool<BinEntry>,
  options: Parsed<typeof DEPOSIT> & { id?: bigint },
): Promise<Plan<BinDeposit, FundedBinPosition>> {
  const { entry, scale } = priced;
  checkAllowed(context, priced, options.mode);
  checkExpectedPrice(priced, options.price, options.slippage);
  const given = scale.pair.readAmounts(options.amounts);
  const [lowerTick, end] = snapDeposit(priced, withinScale(scale, options), given);
  const binCount = end - lowerTick;
  checkWidth(priced, binCount);
  const priceLimits = sqrtPriceLimits(priced.sqrtPrice, options.slippage);
  const outline: Outline = {
    kind: binKindOf(options.mode, scale.pair),
    shape: SHAPES.indexOf(options.shape),
    lowerTick,
    upperTick: end - 1,
    minSqrtPrice: priceLimits[0],
    maxSqrtPrice: priceLimits[1],
  };
  const isMoving = options.mode !== "static";
  const [ticks, averageWarnings] = await Promise.all([
    readTicks(context, entry.address, [lowerTick, end]),
    isMoving ? warnIfAverageIsFar(context, entry) : [],
  ]);
  const stuck = await readStuckTicks(context, ticks);
  const { gas, extraHeadroom, keptBack } = gasOfDeposit(binCount, isMoving);
  const wanted = { outline, given, ticks, gas: keptBack };
  const { charge, limits: most } = await sizeDeposit(context, priced, wanted).catch((error: unknown) => {
    throw blameStuckTick(error, priced, stuck);
  });
  const deposit = { ...outline, maxAmountA: most[0], maxAmountB: most[1] };
  const pool = describePool(priced);
  const prices = scale.rangeOf(lowerTick, end);
  const limits = scale.pair.amountsOf(most);

  const report = (paid: Two<bigint>): Report<BinDeposit> => {
    const amounts = scale.pair.amountsOf(paid);
    const bins = `${binCount} ${options.mode} ${binCount === 1 ? "bin" : "bins"}`;
    return {
      result: { pool, ...prices, binCount, amounts, limits },
      movements: debits(context.account, amounts),
      message: `Deposit ${describeAmounts(amounts)} in ${bins} from ${prices.minPrice.value} to ${prices.maxPrice}`,
    };
  };
  const read = (logs: readonly Log[]): Report<FundedBinPosition> => {
    const event = eventIn<PositionIncreasedEvent.OutputObject>(logs, context.positions, "PositionIncreased");
    return withId(report([event.amountA, event.amountB]), event.tokenId);
  };
  const contract = context.exchange.contracts.positions;
  const step =
    options.id === undefined
      ? contract.interface.encodeFunctionData("openPosition", [
          entry.address,
          deposit,
          context.account,
          context.deadline,
        ])
      : contract.interface.encodeFunctionData("increasePosition", [options.id, deposit, context.deadline]);
  const { feeAIn, feeBIn } = entry.report;
  const expected = report(charge);
  return {
    calls: [withPermits({ contract, steps: [step], value: coinIn(limits), gas, extraHeadroom })],
    spends: spendsOf(expected.result.amounts, limits),
    warnings: [
      ...warnIfOutside(pool.price, prices),
      ...roundingWarnings({ feeAIn, feeBIn, tickSpacing: pool.tickSpacing }, [lowerTick, end]),
      ...averageWarnings,
      ...(isMoving ? warnOfStuckTicks(priced, stuck) : []),
    ],
    units: { scale },
    recheck: (later) =>
      checkStillOffered(later, priced, { limits: most, priceLimits }, (price) => takesAt(entry, outline, price)),
    expected,
    read,
  };
}

function checkAllowed({ exchange }: Context, { entry, scale }: PricedPool<BinEntry>, wanted: BinMode): void {
  const { kinds, permissionedLiquidity, accessor } = entry.report;
  if (permissionedLiquidity && accessor !== exchange.addresses.positions) {
    throw contractError("PoolSenderNotAccessor", exchange.addresses.positions, accessor);
  }
  const allowed = kindsFromMask(kinds).map((kind) => modeOf(kind, scale.pair));
  if (allowed.includes(wanted)) return;
  throw invalidOption(`The pool does not allow the mode "${wanted}".`, `Choose from ${allowed.join(", ")}.`);
}

/** The contract would refuse too, but could not say how wide a range may be. */
function checkWidth({ scale, sqrtPrice }: PricedPool, binCount: number): void {
  if (binCount <= MAX_BINS) return;
  const { lastBoundary } = scale;
  const start = Math.min(
    Math.max(scale.boundaryBelow(sqrtPrice) - MAX_BINS / 2, -lastBoundary),
    lastBoundary - MAX_BINS,
  );
  const { minPrice, maxPrice } = scale.rangeOf(start, start + MAX_BINS);
  const { code, sentence, args } = contractError("TooManyBins", BigInt(binCount), BigInt(MAX_BINS));
  const remedy =
    `Use a range no wider than ${minPrice.value} to ${maxPrice}, or several positions. ` +
    `Only a range pool can take a deposit at every price.`;
  throw new TickworkError(code, sentence, remedy, { args });
}
