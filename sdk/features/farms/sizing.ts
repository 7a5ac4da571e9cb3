// How many of a bin farm's units some amounts buy. Amounts are of A and B, in the tokens' own units.
import { TickworkError } from "../../base/error";
import { ceilDiv, highestWhere, min } from "../../base/integers";
import { zipTwo, type Two } from "../../base/lists";
import { rescaleUp } from "../../base/rescale";
import type { Context } from "../../client/actions/plan";
import { describeAmounts, TokenAmount } from "../../values/amount";
import { writePercent } from "../../values/percent";
import { RATE_ONE, worthOf, type BinFarmState } from "../bins/backing";
import { mostCharged, readBand } from "../bins/extremes";
import { dueDown, inTickUnits, inTokenUnits, priceUp, totalOf, valueAt } from "../bins/shares";
import { capByHoldings, checkSizable } from "../liquidity/sizing";
import type { ChosenBinFarm } from "./choosing";

interface WantedUnits {
  /** `undefined` for a token that was left out. */
  given: Two<bigint | undefined>;
  slippage: bigint;
  /** The gas for which a limit in the coin leaves enough. */
  gas: bigint;
}

interface SizedUnits {
  units: bigint;
  /** At the present price. */
  charge: Two<bigint>;
  limits: Two<bigint>;
  warnings: string[];
}

const MAX_SUPPLY = 2n ** 127n - 1n;

/** So many that the roundings of their cost vanish. */
const MODEL_UNITS = 10n ** 48n;

/**
 * The contract sells a fixed number of units, whose cost moves with the price. So this finds the most that the given
 * amounts pay for at every price within the slippage. A token that the farm does not take yet never makes them fewer.
 */
export async function sizeUnits(context: Context, farm: ChosenBinFarm, wanted: WantedUnits): Promise<SizedUnits> {
  const { priced, state } = farm;
  const { given, slippage, gas } = wanted;
  const { pair } = priced.scale;
  const model = state.bins.map((bin) => ({
    ...bin,
    reserves: dueDown(bin, (MODEL_UNITS * bin.depositRate) / RATE_ONE),
  }));
  const now = totalOf(model.map(({ reserves }) => reserves));
  const takes: Two<boolean> = [now[0] > 0n, now[1] > 0n];
  checkSizable(priced, given, takes);

  const dearest = mostCharged(await readBand(context, priced, slippage), model);
  const chargeFor = (units: bigint): Two<bigint> => inTokenUnits(state.entry.report, costOf(state, units), rescaleUp);
  const worstFor = (units: bigint): Two<bigint> => {
    const rise = zipTwo(dearest, now, (most, least) => ceilDiv((most - least) * units, MODEL_UNITS));
    return inTokenUnits(state.entry.report, totalOf([costOf(state, units), rise]), rescaleUp);
  };
  const mostUnitsBy = (priceOf: (units: bigint) => Two<bigint>): bigint =>
    highestWhere(0n, MAX_SUPPLY - state.supply, (units) =>
      priceOf(units).every((cost, side) => !takes[side] || cost <= (given[side] ?? cost)),
    );
  const units = mostUnitsBy(worstFor);
  const charge = chargeFor(units);
  const worst = worstFor(units);
  checkLargeEnough(farm, units, charge);

  const limitOf = (side: 0 | 1): Promise<bigint> => {
    const named = given[side];
    const most = { given: named && min(named, worst[side]), worst: worst[side] };
    return capByHoldings(context, new TokenAmount(pair.tokens[side], charge[side]), most, 0n, gas);
  };
  const unguarded = mostUnitsBy(chargeFor);
  const [less, more] = [charge, chargeFor(unguarded)].map((amounts) => describeAmounts(pair.amountsOf(amounts)));
  const warning =
    `A farm cannot resize a deposit as it is mined. To stay within its amounts if the price moves by ` +
    `${writePercent(slippage)}, this one is lowered to ${less}, from ${more}. Less slippage deposits more.`;
  const limits = await Promise.all([limitOf(0), limitOf(1)]);
  return { units, charge, limits, warnings: 10n * units < 9n * unguarded ? [warning] : [] };
}

/** With 18 decimals. */
function costOf({ entry: { report }, bins }: BinFarmState, units: bigint): Two<bigint> {
  const pool = { activeTick: Number(report.state.activeTick), tickSpacing: Number(report.tickSpacing) };
  return totalOf(bins.map((bin) => priceUp(bin, ceilDiv(units * bin.depositRate, RATE_ONE), pool)[0]));
}

/** Each bin rounds against its depositor, on the way in and on the way out. */
function checkLargeEnough({ priced, state }: ChosenBinFarm, units: bigint, charge: Two<bigint>): void {
  const valueOf = (amounts: Two<bigint>): bigint =>
    valueAt(priced.sqrtPrice, inTickUnits(state.entry.report, amounts, rescaleUp));
  if (units > 0n && 100n * valueOf(worthOf(state, units)) >= 99n * valueOf(charge)) return;
  const sentence = "The deposit is so small that rounding would take over 1% of it.";
  throw new TickworkError("InvalidAmount", sentence, "Deposit more.");
}
