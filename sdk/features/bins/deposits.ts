import { MaxUint256, type Log } from "ethers";
import * as z from "zod/mini";
import type { DepositStruct, PositionIncreasedEvent } from "../../../typechain-types/contracts/periphery/BinPositions";
import { eventIn } from "../../abi/events";
import { contractError } from "../../abi/reverts";
import { rescaleUp, STANDARD_DECIMALS } from "../../base/rescale";
import { max, min } from "../../base/integers";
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
import { moreByDown } from "../../values/percent";
import { price, type PriceLike } from "../../values/price";
import type { PriceRange } from "../../values/price-scale";
import {
  checkExpectedPrice,
  PRICE_GUARD_OPTIONS,
  snapRange,
  sqrtPriceLimits,
  warnIfOutside,
  type PriceGuardOptions,
} from "../liquidity/prices";
import { checkSizable, coinIn, spendsOf } from "../liquidity/sizing";
import { loadBinPosition } from "./positions";

export interface BinDepositOptions extends PriceGuardOptions {
  /** Each snaps to the nearest edge of a tick, and up to 100 ticks lie between. Give one price twice for one bin. */
  minPrice: PriceLike;
  maxPrice: PriceLike;
  /** With one token, the other is whatever matches it. With both, the deposit grows until one runs out. */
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
  /** The most that it can come to if the price moves first. The deposit shrinks to keep within it. */
  limits: PairAmounts;
}

export interface FundedBinPosition extends BinDeposit {
  id: bigint;
}

const BASE_GAS = 250_000n;
const BIN_GAS = 140_000n;

const DEPOSIT = {
  ...PRICE_GUARD_OPTIONS,
  minPrice: price,
  maxPrice: price,
  amounts: amountsByToken,
  mode: z.prefault(mode, "static"),
  shape: z.prefault(shape, "flat"),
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
  const [lowerTick, end] = snapRange(scale, options);
  const [minSqrtPrice, maxSqrtPrice] = sqrtPriceLimits(priced.sqrtPrice, options.slippage);
  const outline = {
    kind: binKindOf(options.mode, scale.pair),
    shape: SHAPES.indexOf(options.shape),
    lowerTick,
    upperTick: end - 1,
    minSqrtPrice,
    maxSqrtPrice,
  };
  const { deposit, charge, most } = await sizeDeposit(context, priced, outline, options);
  const pool = describePool(priced);
  const prices = scale.rangeOf(lowerTick, end);
  const limits = scale.pair.amountsOf(most);
  const binCount = end - lowerTick;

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
    calls: [
      withPermits({ contract, steps: [step], value: coinIn(limits), gas: BASE_GAS + BIN_GAS * BigInt(binCount) }),
    ],
    spends: spendsOf(expected.result.amounts, limits),
    warnings: [
      ...warnIfOutside(pool.price, prices),
      ...roundingWarnings({ feeAIn, feeBIn, tickSpacing: pool.tickSpacing }, [lowerTick, end]),
    ],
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

/** The contract sizes a deposit by its limits, so it is asked twice: for the limits, and then for the charge. */
async function sizeDeposit(
  context: Context,
  priced: PricedPool<BinEntry>,
  outline: Omit<DepositStruct, "maxAmountA" | "maxAmountB"> & { lowerTick: number; upperTick: number },
  { amounts, slippage }: Parsed<typeof DEPOSIT>,
): Promise<{ deposit: DepositStruct; charge: Two<bigint>; most: Two<bigint> }> {
  const given = priced.scale.pair.readAmounts(amounts);
  checkSizable(priced, given, await readNeeds(context, priced.entry, outline));
  const depositOf = ([maxAmountA, maxAmountB]: Two<bigint>): DepositStruct => ({ ...outline, maxAmountA, maxAmountB });
  const chargeFor = async (limits: Two<bigint>): Promise<Two<bigint>> => {
    const { amountA, amountB } = await context.positions.previewDeposit(priced.entry.address, depositOf(limits));
    return [amountA, amountB];
  };

  const offered: Two<bigint> = [given[0] ?? MaxUint256, given[1] ?? MaxUint256];
  const needed = await chargeFor(offered);
  const limitOf = (side: 0 | 1): bigint => {
    if (needed[side] === 0n) return 0n;
    // For its roundings, the contract keeps back one unit of 18 decimals for every bin but one.
    const keptBack = rescaleUp(
      BigInt(outline.upperTick - outline.lowerTick),
      STANDARD_DECIMALS,
      priced.scale.pair.tokens[side].decimals,
    );
    return min(offered[side], max(moreByDown(needed[side], slippage), needed[side] + keptBack));
  };
  const most: Two<bigint> = [limitOf(0), limitOf(1)];
  return { deposit: depositOf(most), charge: await chargeFor(most), most };
}

/** Ticks below the active one take A, and those above it B. The active one takes what it holds, or B if it is empty. */
async function readNeeds(
  { quoter }: Context,
  { address, report }: BinEntry,
  { lowerTick, upperTick }: { lowerTick: number; upperTick: number },
): Promise<Two<boolean>> {
  const active = Number(report.state.activeTick);
  const [nearest] = (await quoter.getTicks(address, active, true, 1)).ticks;
  const held = nearest && Number(nearest.tick) === active ? nearest : undefined;
  const hasActive = lowerTick <= active && active <= upperTick;
  return [
    lowerTick < active || (hasActive && held !== undefined && held.reserveA > 0n),
    upperTick > active || (hasActive && (held === undefined || held.reserveB > 0n)),
  ];
}
