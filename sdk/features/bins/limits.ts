// How much a deposit into bins may take. Amounts are of A and B.
import { MaxUint256 } from "ethers";
import type { TickSnapshotStructOutput } from "../../../typechain-types/contracts/periphery/BinQuoter";
import { ceilDiv, clamp, max, ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { rescaleUp, STANDARD_DECIMALS } from "../../base/rescale";
import type { Context } from "../../client/actions/plan";
import type { BinEntry } from "../../client/directory";
import { edgesOf } from "../../engine/bins/edges";
import { Shape, type BinKind } from "../../engine/bins/types";
import type { PricedPool } from "../../pools/listing";
import { TokenAmount } from "../../values/amount";
import { capByHoldings, checkSizable } from "../liquidity/sizing";
import { inTickUnits, totalOf, valueAt } from "./shares";

/** The contract's `Deposit`, but for its amounts. */
export interface Outline {
  kind: BinKind;
  shape: Shape;
  lowerTick: number;
  upperTick: number;
  minSqrtPrice: bigint;
  maxSqrtPrice: bigint;
}

interface WantedDeposit {
  outline: Outline;
  /** `undefined` for a token that was left out. */
  given: Two<bigint | undefined>;
  /** Those of the range that have reserves. */
  ticks: TickSnapshotStructOutput[];
  /** The gas for which a limit in the coin leaves enough. */
  gas: bigint;
}

interface SizedDeposit {
  /** At the present price. */
  charge: Two<bigint>;
  limits: Two<bigint>;
}

/** The worth in the model of one unit of weight, large enough for its roundings to vanish. */
const MODEL_WORTH = 10n ** 36n;

/**
 * The contract makes the largest deposit that fits two limits when it is mined, so one goes through at any price at
 * which it has some of each token that it takes. A token that was left out is capped at the most that today's deposit
 * would take of it at any price allowed.
 */
export async function sizeDeposit(
  context: Context,
  priced: PricedPool<BinEntry>,
  { outline, given, ticks, gas }: WantedDeposit,
): Promise<SizedDeposit> {
  checkSizable(priced, given, takesNow(priced.entry, outline, ticks));
  const chargeFor = async ([maxAmountA, maxAmountB]: Two<bigint>): Promise<Two<bigint>> => {
    const deposit = { ...outline, maxAmountA, maxAmountB };
    const { amountA, amountB } = await context.positions.previewDeposit(priced.entry.address, deposit);
    return [amountA, amountB];
  };
  const needed = await chargeFor([given[0] ?? MaxUint256, given[1] ?? MaxUint256]);
  const worst = dearestOver(priced, outline, needed);

  const limitOf = async (side: 0 | 1): Promise<bigint> => {
    const most = max(worst[side], needed[side]);
    if (most === 0n) return 0n;
    const token = priced.scale.pair.tokens[side];
    // For its roundings, the contract keeps back one unit of 18 decimals for every bin but one.
    const keptBack = rescaleUp(BigInt(outline.upperTick - outline.lowerTick), STANDARD_DECIMALS, token.decimals);
    const wanted = { given: given[side], worst: most + keptBack };
    return capByHoldings(context, new TokenAmount(token, needed[side]), wanted, 0n, gas);
  };
  const limits = await Promise.all([limitOf(0), limitOf(1)]);
  return { charge: await chargeFor(limits), limits };
}

/** A range takes A from the price's passing its lower edge, and B until the price reaches its upper one. */
export function takesAt({ report }: BinEntry, { lowerTick, upperTick }: Outline, sqrtPrice: bigint): Two<boolean> {
  const spacing = Number(report.tickSpacing);
  return [sqrtPrice > edgesOf(lowerTick, spacing)[0], sqrtPrice < edgesOf(upperTick, spacing)[1]];
}

/** The same by the reserves, which show dust that the price does not. An empty active tick takes B. */
function takesNow(
  { report }: BinEntry,
  { lowerTick, upperTick }: Outline,
  ticks: TickSnapshotStructOutput[],
): Two<boolean> {
  const active = Number(report.state.activeTick);
  const held = ticks.find(({ tick }) => Number(tick) === active);
  const hasActive = lowerTick <= active && active <= upperTick;
  return [
    lowerTick < active || (held !== undefined && held.reserveA > 0n),
    upperTick > active || (hasActive && (held === undefined || held.reserveB > 0n)),
  ];
}

/** The most of each token that a deposit which now costs `charge` would take: A at the highest price, B at the lowest. */
function dearestOver(
  { entry, scale, sqrtPrice }: PricedPool<BinEntry>,
  outline: Outline,
  charge: Two<bigint>,
): Two<bigint> {
  const [{ decimals: decimalsA }, { decimals: decimalsB }] = scale.pair.tokens;
  const spacing = Number(entry.report.tickSpacing);
  // The deposit and its model are compared by value, since either may take next to none of one token.
  const value = valueAt(sqrtPrice, inTickUnits(entry.report, charge, rescaleUp));
  const modelValue = valueAt(sqrtPrice, modelCostAt(outline, spacing, sqrtPrice));
  const scaled = (amount: bigint, decimals: number): bigint =>
    rescaleUp(ceilDiv(amount * value, modelValue), STANDARD_DECIMALS, decimals);
  return [
    scaled(modelCostAt(outline, spacing, outline.maxSqrtPrice)[0], decimalsA),
    scaled(modelCostAt(outline, spacing, outline.minSqrtPrice)[1], decimalsB),
  ];
}

/**
 * What the model of `DepositPlans.sol` costs at a price, with 18 decimals. Each tick's worth, which is A / lower +
 * B * upper, goes by its weight, and the curve divides that between the tokens.
 */
function modelCostAt({ shape, lowerTick, upperTick }: Outline, spacing: number, sqrtPrice: bigint): Two<bigint> {
  const count = upperTick - lowerTick + 1;
  const costs = Array.from({ length: count }, (_, place): Two<bigint> => {
    const worth = MODEL_WORTH * weightIn(shape, place, count);
    const [lower, upper] = edgesOf(lowerTick + place, spacing);
    const within = clamp(sqrtPrice, lower, upper);
    const inA = (within - lower) * within;
    const inB = (upper - within) * lower;
    return [(worth * inA * lower) / ((inA + inB) * ONE), (worth * inB * ONE) / ((inA + inB) * upper)];
  });
  return totalOf(costs);
}

/** What a shape gives one of some ticks in a row, against the others. */
export function weightIn(shape: Shape, place: number, count: number): bigint {
  return shape === Shape.Bell ? BigInt((place + 1) * (count - place)) ** 2n : 1n;
}
