// Seeded plans of markets. The first pools of a plan are a smaller market of the same shape.
import { range } from "../numbers";
import { Random } from "../random";

export interface Asset {
  symbol: string;
  decimals: number;
  dollars: number;
}

export interface PoolPlan {
  engine: "range" | "bins";
  assets: [Asset, Asset];
  /** Its fee. A range pool has as many ticks of spacing. */
  basisPoints: number;
  /** The dollars on each side of its price. */
  depth: number;
  /** How many steps of 0.01% its price is from the fair one. */
  skew: number;
}

export interface Market {
  name: string;
  pools: PoolPlan[];
  /** The least and the most that a trade is worth, in dollars. The most is near what the best route can fill. */
  trades: [number, number];
}

export const WRAPPED_COIN: Asset = { symbol: "WETH", decimals: 18, dollars: 3_000 };

const HUBS: Asset[] = [
  WRAPPED_COIN,
  { symbol: "USDC", decimals: 6, dollars: 1 },
  { symbol: "WBTC", decimals: 8, dollars: 90_000 },
  { symbol: "DAI", decimals: 18, dollars: 1 },
];

/** As many as the range pools allow at once. */
const EVERY_TIER = [...range(1, 31), 50, 100];
const ENGINES = ["range", "bins"] as const;

/** Four hubs, all joined by deep pools. Every other token has a pool of each engine with each of two hubs. */
export function hubMarket(size: number): Market {
  const random = new Random("hubs");
  const pools = pairsOf(HUBS).flatMap((pair) => ENGINES.map((engine) => planPool(random, engine, pair, 5, 4)));
  while (pools.length < size) {
    const spoke = newAsset(random, `T${pools.length}`);
    for (const hub of random.pickTwo(HUBS)) {
      pools.push(...ENGINES.map((engine) => planPool(random, engine, [spoke, hub], random.pick([5, 10, 30, 100]))));
    }
  }
  return { name: "Hubs", pools: pools.slice(0, size), trades: [10_000, 200_000] };
}

/** Six tokens, with every pair joined many times over, so that nearly every pool lies on some path of every trade. */
export function denseMarket(size: number): Market {
  const random = new Random("dense");
  const pairs = pairsOf([...HUBS, newAsset(random, "T1"), newAsset(random, "T2")]);
  const pools: PoolPlan[] = [];
  for (let round = 0; pools.length < size; round++) {
    const tier = EVERY_TIER[round];
    for (const pair of pairs) {
      if (tier !== undefined) pools.push(planPool(random, "range", pair, tier));
      pools.push(planPool(random, "bins", pair, random.pick(EVERY_TIER)));
    }
  }
  return { name: "Dense", pools: pools.slice(0, size), trades: [50_000, 500_000] };
}

export function assetsOf(pools: PoolPlan[]): Asset[] {
  return [...new Set(pools.flatMap(({ assets }) => assets))];
}

export function unitsWorth({ decimals, dollars }: Asset, worth: number): bigint {
  return BigInt(Math.round((worth / dollars) * 10 ** decimals));
}

function planPool(
  random: Random,
  engine: PoolPlan["engine"],
  assets: PoolPlan["assets"],
  basisPoints: number,
  scale = 1,
): PoolPlan {
  const depth = scale * random.magnitude(250_000, 1_000_000);
  return { engine, assets, basisPoints, depth, skew: random.between(-10, 10) };
}

function newAsset(random: Random, symbol: string): Asset {
  return { symbol, decimals: 18, dollars: random.magnitude(0.01, 1_000) };
}

function pairsOf(assets: Asset[]): [Asset, Asset][] {
  return assets.flatMap((first, index) => assets.slice(index + 1).map((second): [Asset, Asset] => [first, second]));
}
