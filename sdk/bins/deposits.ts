import { MaxUint256, type Log } from "ethers";
import type { DepositStruct, PositionIncreasedEvent } from "../../typechain-types/contracts/periphery/BinPositions";
import { defineAction, type Action } from "../actions/action";
import { eventIn } from "../actions/logs";
import { withPermits } from "../actions/permits";
import { withId, type Context, type Plan, type Report } from "../actions/plan";
import type { Parsed } from "../chain/view";
import { max, min } from "../common/integers";
import { binPositionId, type Id } from "../common/ids";
import { invalidOption } from "../common/options";
import { contractError } from "../errors/reverts";
import { debits } from "../ledger/outcome";
import type { PriceRange } from "../pools/axis";
import { choosePool, PAIR_OPTIONS, POOL_OPTIONS, type PairOptions, type PoolOptions } from "../pools/choosing";
import type { BinEntry } from "../pools/directory";
import { describePool, type Market, type PoolInfo } from "../pools/listing";
import { amountsByToken, type AmountsByToken, type PairAmounts, type Two } from "../pools/pair";
import {
  checkExpectedPrice,
  PRICE_GUARD_OPTIONS,
  rootsAround,
  snapRange,
  warnIfOutside,
  type PriceGuardOptions,
} from "../pools/prices";
import { checkSizable, coinIn, spendsOf } from "../pools/sizing";
import { writeAmounts } from "../units/amount";
import { moreByDown } from "../units/percent";
import { price, type PriceLike } from "../units/price";
import { rescaleUp, STANDARD_DECIMALS } from "../units/scale";
import { kindsFromMask } from "./kinds";
import { kindOf, mode, modeOf, shape, SHAPES, type BinMode, type BinShape } from "./modes";
import { readStake } from "./positions";
import { roundingWarnings } from "./settings";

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
  mode: mode.default("static"),
  shape: shape.default("flat"),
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
    const { position } = await readStake(context, { id: options.id });
    const market = await choosePool(context, "bins", { ...options, pool: position.pool.id.toLowerCase() });
    const plan = await planDeposit(context, market, options);
    if (position.owner === context.account) return plan;
    // A stranger can approve anyone, so a mistyped id need not revert.
    const warning = `Bin position ${position.id} belongs to ${position.owner}, who will own this deposit.`;
    return { ...plan, warnings: [warning, ...(plan.warnings ?? [])] };
  },
);

async function planDeposit(
  context: Context,
  market: Market<BinEntry>,
  options: Parsed<typeof DEPOSIT> & { id?: bigint },
): Promise<Plan<BinDeposit, FundedBinPosition>> {
  const { entry, axis } = market;
  checkAllowed(context, market, options.mode);
  checkExpectedPrice(market, options.price, options.slippage);
  const [lowerTick, end] = snapRange(axis, options);
  const [minSqrtPrice, maxSqrtPrice] = rootsAround(market.root, options.slippage);
  const outline = {
    kind: kindOf(options.mode, axis.pair),
    shape: SHAPES.indexOf(options.shape),
    lowerTick,
    upperTick: end - 1,
    minSqrtPrice,
    maxSqrtPrice,
  };
  const { deposit, charge, most } = await sizeDeposit(context, market, outline, options);
  const [pool, prices, limits] = [describePool(market), axis.rangeOf(lowerTick, end), axis.pair.amountsOf(most)];
  const binCount = end - lowerTick;

  const report = (paid: Two<bigint>): Report<BinDeposit> => {
    const amounts = axis.pair.amountsOf(paid);
    const bins = `${binCount} ${options.mode} ${binCount === 1 ? "bin" : "bins"}`;
    return {
      result: { pool, ...prices, binCount, amounts, limits },
      movements: debits(context.account, amounts),
      message: `Deposit ${writeAmounts(amounts)} in ${bins} from ${prices.minPrice.value} to ${prices.maxPrice}`,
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

function checkAllowed({ exchange }: Context, { entry, axis }: Market<BinEntry>, wanted: BinMode): void {
  const { kinds, permissionedLiquidity, accessor } = entry.report;
  if (permissionedLiquidity && accessor !== exchange.addresses.positions) {
    throw contractError("PoolSenderNotAccessor", exchange.addresses.positions, accessor);
  }
  const allowed = kindsFromMask(kinds).map((kind) => modeOf(kind, axis.pair));
  if (allowed.includes(wanted)) return;
  throw invalidOption(`The pool does not allow the mode "${wanted}".`, `Choose from ${allowed.join(", ")}.`);
}

/** The contract sizes a deposit by its limits, so it is asked twice: for the limits, and then for the charge. */
async function sizeDeposit(
  context: Context,
  market: Market<BinEntry>,
  outline: Omit<DepositStruct, "maxAmountA" | "maxAmountB"> & { lowerTick: number; upperTick: number },
  { amounts, slippage }: Parsed<typeof DEPOSIT>,
): Promise<{ deposit: DepositStruct; charge: Two<bigint>; most: Two<bigint> }> {
  const given = market.axis.pair.readAmounts(amounts);
  checkSizable(market, given, await readNeeds(context, market.entry, outline));
  const depositOf = ([maxAmountA, maxAmountB]: Two<bigint>): DepositStruct => ({ ...outline, maxAmountA, maxAmountB });
  const chargeFor = async (limits: Two<bigint>): Promise<Two<bigint>> => {
    const { amountA, amountB } = await context.positions.previewDeposit(market.entry.address, depositOf(limits));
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
      market.axis.pair.tokens[side].decimals,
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
