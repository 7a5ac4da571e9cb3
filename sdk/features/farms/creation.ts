import { AbiCoder, dataSlice, keccak256, zeroPadValue } from "ethers";
import * as v from "valibot";
import { connectBinPool } from "../../abi/contracts";
import { TickworkError } from "../../base/error";
import { ONE } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { count } from "../../base/wording";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import type { BinEntry } from "../../client/directory";
import { requireContract } from "../../client/exchange";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { BinKind } from "../../engine/bins/types";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import type { PricedPool } from "../../pools/listing";
import { unlessReverted } from "../../rpc/explain";
import { binKindOf, mode, shape, SHAPES, type BinMode, type BinShape } from "../../values/modes";
import { invalidOption, type Parsed } from "../../values/options";
import type { PriceLike } from "../../values/price";
import { describeBacking, readLineage, type FarmBins } from "../bins/backing";
import { readCatalogue, readGauges } from "../incentives/catalogue";
import { farmIn, warningsAbout, type FarmInfo } from "../incentives/farms";
import { priceOrEnd, withinScale } from "../liquidity/ends";
import { snapDeposit, warnIfOutside } from "../liquidity/prices";
import { readMovingBasket, readStaticBasket, type Basket } from "./baskets";

export interface CreateFarmOptions extends PoolOptions {
  /** The default is "static". Any other takes the pool's live bin of that mode that is nearest to its price. */
  mode?: BinMode;
  /**
   * A static farm needs both. Each snaps to the nearest edge of a tick, and up to 32 ticks lie between, each with a
   * static bin. For a moving farm, they only narrow the search.
   */
  minPrice?: PriceLike;
  maxPrice?: PriceLike;
  /** The default is "flat". */
  shape?: BinShape;
}

export interface CreatedFarm extends FarmBins {
  farm: FarmInfo;
  /** False if it was there already. */
  isNew: boolean;
}

/** Fees change the weights that a shape comes to, so a farm counts as the same while each is within a twentieth. */
const LIKENESS = 20n;

const OPTIONS = {
  ...POOL_OPTIONS,
  mode: v.optional(mode, "static"),
  minPrice: v.optional(priceOrEnd),
  maxPrice: v.optional(priceOrEnd),
  shape: v.optional(shape, "flat"),
};

/**
 * Creates a farm in a bin pool, of a range of its static bins or of one moving bin. If there is such a farm already,
 * this gives that one and sends nothing. A range pool is a farm as it is.
 *
 * @example
 * const pool = { base: "ETH", quote: "USDC" };
 * const { farm } = await createFarm(exchange, { ...pool, minPrice: "2900", maxPrice: "3100", shape: "bell" });
 * await createFarm(exchange, { ...pool, mode: "both" });
 */
export const createFarm: Action<CreateFarmOptions, CreatedFarm> = defineAction(OPTIONS, planFarm);

async function planFarm(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<CreatedFarm>> {
  const contract = requireContract(context.exchange, "binFarms");
  const priced = await choosePool(context, "bins", options);
  const { entry, scale } = priced;
  if (entry.report.permissionedLiquidity) {
    const sentence = `Pool ${entry.address} reserves its liquidity for ${entry.report.accessor}, so it can have no farm.`;
    throw new TickworkError("InvalidFarmShape", sentence, "Choose a pool in which anyone can deposit.");
  }
  const basket = await readBasket(context, priced, options);
  const terms = [entry.address, basket.map(({ binId }) => binId), basket.map(({ weight }) => weight)] as const;
  const hash = keccak256(AbiCoder.defaultAbiCoder().encode(["address", "uint32[]", "uint256[]"], terms));
  const newId = zeroPadValue(dataSlice(hash, 0, 20), 32);

  const oldId = await findLike(context, entry.address, basket, newId);
  const loaded = farmIn(priced, oldId ?? newId);
  const bins = describeBacking({ entry, bins: basket }, scale);
  const content = count(bins.binCount, `${bins.mode} bin`);
  const title = `the ${loaded.info.name}, of ${content} from ${bins.minPrice.value} to ${bins.maxPrice}`;
  return {
    calls: oldId ? [] : [{ contract, steps: [contract.interface.encodeFunctionData("createFarm", [...terms])] }],
    warnings: [...warnIfOutside(loaded.info.pool.price, bins), ...warningsAbout(loaded)],
    expected: {
      result: { farm: loaded.info, ...bins, isNew: !oldId },
      movements: [],
      message: `${oldId ? "There is already" : "Create"} ${title}`,
    },
  };
}

function readBasket(view: View, priced: PricedPool<BinEntry>, options: Parsed<typeof OPTIONS>): Promise<Basket> {
  const { scale } = priced;
  const kind = binKindOf(options.mode, scale.pair);
  const missing = (["minPrice", "maxPrice"] as const).find((name) => options[name] === undefined);
  if (kind === BinKind.Static && missing) {
    const remedy = phrase`Give both ends of its range, or a moving ${term.option("mode")}.`;
    throw invalidOption(phrase`A farm of static bins needs ${term.option(missing)}.`, remedy);
  }
  const [low, high] = snapDeposit(priced, withinScale(scale, options), [undefined, undefined]);
  if (kind !== BinKind.Static) return readMovingBasket(view, priced, [low, high], kind);
  if (options.shape === "single" && high - low > 1) {
    const sentence = phrase`${term.option("shape")} is "single", and the range has ${high - low} bins.`;
    throw invalidOption(sentence, "Give one price twice, or choose another shape.");
  }
  return readStaticBasket(view, priced, [low, high], SHAPES.indexOf(options.shape));
}

/** A listed one if there is any, and else the oldest. The basket's own id is tried too, in case the logs are behind. */
async function findLike(view: View, address: string, basket: Basket, newId: string): Promise<string | undefined> {
  const [catalogue, gauges] = await Promise.all([readCatalogue(view), readGauges(view)]);
  const { binFarms } = incentivesIn(view);
  const pool = connectBinPool(address, view.runner);
  const isLike = async (id: string): Promise<boolean> => {
    const stored = await unlessReverted(binFarms.getFarm(id));
    if (stored?.binIds.length !== basket.length) return false;
    // A lone bin has no shape, and may have merged since.
    if (basket.length === 1) return (await readLineage(pool, Number(stored.binIds[0]))).binId === basket[0]?.binId;
    return basket.every(({ binId, weight }, place) => {
      const gap = (stored.rates[place] as bigint) / ONE - weight;
      return Number(stored.binIds[place]) === binId && LIKENESS * (gap < 0n ? -gap : gap) <= weight;
    });
  };
  const ids = [...[...catalogue.binFarms].flatMap(([id, each]) => (each === address ? [id] : [])), newId];
  const verdicts = await Promise.all(ids.map(isLike));
  const alike = ids.filter((_, place) => verdicts[place]);
  return alike.find((id) => gauges.get(id)) ?? alike[0];
}
