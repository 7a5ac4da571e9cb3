// From prices, a mode and a shape to the bins and weights that make a farm.
import type { TickSnapshotStructOutput } from "../../../typechain-types/contracts/periphery/BinQuoter";
import { connectBinPool } from "../../abi/contracts";
import { TickworkError } from "../../base/error";
import { max, ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { phrase, term } from "../../base/phrase";
import { showSome } from "../../base/text";
import type { BinEntry } from "../../client/directory";
import type { View } from "../../client/view";
import { edgesOf } from "../../engine/bins/edges";
import { BinKind, type Shape } from "../../engine/bins/types";
import type { PricedPool } from "../../pools/listing";
import { modeOf } from "../../values/modes";
import { invalidOption } from "../../values/options";
import type { PriceScale } from "../../values/price-scale";
import { weightIn } from "../bins/limits";
import { readTicks } from "../bins/listing";
import { dueDown, stakeOf } from "../bins/shares";

/** In ascending ticks. */
export type Basket = { binId: number; kind: BinKind; tick: number; weight: bigint }[];

const MAX_BINS = 32;
const MIN_WEIGHT = 10n ** 12n;

/** So many that the roundings of their worth vanish. */
const MODEL_SHARES = 10n ** 48n;

/** Every static bin between two boundaries. Fees make their shares differ in worth, which the weights undo. */
export async function readStaticBasket(
  view: View,
  { entry, scale }: PricedPool<BinEntry>,
  [low, high]: Two<number>,
  shape: Shape,
): Promise<Basket> {
  const count = high - low;
  if (count > MAX_BINS) {
    const sentence = `The range ${spanOf(scale, [low, high])} has ${count} bins, and a farm can have ${MAX_BINS}.`;
    throw invalidOption(sentence, "Narrow it, or use a pool with wider ticks.");
  }
  const ticks = (await readTicks(view, entry.address, [low, high])).filter((tick) => binIn(tick, BinKind.Static));
  if (ticks.length < count) {
    const gaps = scale.ascending(gapsIn([low, high], ticks)).map((gap) => spanOf(scale, gap));
    throw missingBins(`The pool has no static bins ${showSome(gaps)}.`, "over the whole range");
  }

  const wanted = await Promise.all(
    ticks.map(
      async (tick, place) =>
        (weightIn(shape, place, count) * MODEL_SHARES ** 2n) / (await readShareWorth(view, entry, tick)),
    ),
  );
  const heaviest = wanted.reduce(max);
  return ticks.map((each, place) => {
    const tick = Number(each.tick);
    const weight = ((wanted[place] as bigint) * ONE) / heaviest;
    if (weight >= MIN_WEIGHT) return { binId: binIn(each, BinKind.Static), kind: BinKind.Static, tick, weight };
    const sentence = `Fees have made the shares of the bin ${spanOf(scale, [tick, tick + 1])} too dear for this shape.`;
    throw invalidOption(sentence, "Leave those prices out of the range.");
  });
}

/** The live bin of a moving kind that is nearest to the price. Those of one kind merge as they meet. */
export async function readMovingBasket(
  view: View,
  { entry, scale }: PricedPool<BinEntry>,
  boundaries: Two<number>,
  kind: BinKind,
): Promise<Basket> {
  const distanceOf = ({ tick }: TickSnapshotStructOutput): number =>
    Math.abs(Number(tick - entry.report.state.activeTick));
  const ticks = (await readTicks(view, entry.address, boundaries)).filter((tick) => binIn(tick, kind));
  const [nearest] = ticks.sort((a, b) => distanceOf(a) - distanceOf(b));
  if (nearest) return [{ binId: binIn(nearest, kind), kind, tick: Number(nearest.tick), weight: ONE }];
  const where = boundaries[1] - boundaries[0] < 2 * scale.lastBoundary ? ` ${spanOf(scale, boundaries)}` : "";
  throw missingBins(`The pool has no bin of the mode "${modeOf(kind, scale.pair)}"${where}.`, "in that mode");
}

/** Zero if there is none. */
function binIn({ binIdsByTick }: TickSnapshotStructOutput, kind: BinKind): number {
  return Number(binIdsByTick[kind]);
}

/** That of the model's shares of a tick's static bin, by the measure that shapes a position: A / lower + B * upper. */
async function readShareWorth({ runner }: View, entry: BinEntry, each: TickSnapshotStructOutput): Promise<bigint> {
  const bin = await connectBinPool(entry.address, runner).getBin(binIn(each, BinKind.Static));
  const [a, b] = dueDown(stakeOf(bin, each), MODEL_SHARES);
  const [lower, upper] = edgesOf(Number(each.tick), Number(entry.report.tickSpacing));
  return (a * ONE) / lower + (b * upper) / ONE;
}

/** The stretches between two boundaries that some ticks, in ascending order, leave out. */
function gapsIn([low, high]: Two<number>, ticks: TickSnapshotStructOutput[]): Two<number>[] {
  const indexes = ticks.map(({ tick }) => Number(tick));
  const starts = [low, ...indexes.map((index) => index + 1)];
  return starts.map((start, place): Two<number> => [start, indexes[place] ?? high]).filter(([from, to]) => from < to);
}

function spanOf(scale: PriceScale, [low, high]: Two<number>): string {
  const { minPrice, maxPrice } = scale.rangeOf(low, high);
  return `from ${minPrice.value} to ${maxPrice.value}`;
}

function missingBins(sentence: string, how: string): TickworkError {
  const remedy = phrase`A farm is made of bins that exist, so first deposit a little ${how}, with ${term.function("openBinPosition")}.`;
  return new TickworkError("MissingBins", sentence, remedy);
}
