// What rewards are worth. Anyone can make up a token and a price for it, but not the trusted tokens that a sale fetches.
import { clamp, max, MAX_UINT128, min } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { rescaleDown, STANDARD_DECIMALS } from "../../base/rescale";
import { hookOf } from "../../client/directory";
import { loadTokens } from "../../client/erc20";
import { readPoolList, type ListedPool } from "../../client/pool-list";
import type { View } from "../../client/view";
import { surveyOf, type Survey } from "../../pools/survey";
import { MAX_HOPS } from "../../routing/graph";
import { quoteHop } from "../../routing/hops";
import { wrapped, type Token } from "../../values/token";

export interface Sale {
  token: string;
  units: bigint;
}

export interface Appraisal {
  /** What the sale would fetch in each trusted token that it can reach. The coin counts as its wrapped form. */
  proceeds: Map<string, bigint>;
  /** The most whole tokens among those, with 18 decimals. It serves only to rank. */
  score: bigint;
}

/** The ticks on each side of a price that all pools share at first. A few whose sales go further are then read again. */
const FIRST_TICKS = 1_024n;
const FIRST_DEPTHS = [2n, 32n] as const;
const SECOND_DEPTH = 128;
const MOST_DEEPENED = 16;

/** The coin in both its forms, the tokens that the exchange trusts, and any that the user has just named. */
export function trustedIn({ exchange }: View, named: readonly Token[] = []): Set<string> {
  const tokens = [...exchange.trustedTokens, ...named];
  return new Set([exchange.addresses.wrappedNative, ...tokens.map(({ address }) => address)]);
}

/**
 * Tries each sale alone, fees and price impact included, through open pools and trusted tokens only. What a pool cannot
 * take counts for nothing.
 */
export async function appraise(view: View, sales: readonly Sale[], trusted: Set<string>): Promise<Appraisal[]> {
  if (sales.length === 0) return [];
  const { registry, addresses } = view.exchange;
  const held = (token: string): string => wrapped(token, addresses.wrappedNative);
  const [listed, survey] = await Promise.all([readPoolList(view), surveyOf(view), loadTokens(view, [...trusted])]);
  const sold = new Set([...trusted, ...sales.map(({ token }) => token)]);
  const ways = listed
    .filter((pool) => (pool.engine === "range" ? !hookOf(pool) : !pool.settings.permissionedSwap))
    .flatMap((pool) => [pool.tokens, [...pool.tokens].reverse()].map(([from, to]) => ({ pool, from, to }) as Way))
    .filter(({ from, to }) => sold.has(from) && trusted.has(to));
  const market = new Market(survey, ways, held);

  const read = (pools: ListedPool[], depth: number): Promise<void> =>
    survey.read(
      pools.filter((pool) => survey.depthOf(pool) < depth),
      depth,
    );
  const sellAll = (): Map<string, bigint>[] => sales.map((sale) => market.sell(sale));
  const pools = [...new Set(ways.map(({ pool }) => pool))];
  await read(pools, Number(clamp(FIRST_TICKS / BigInt(pools.length || 1), ...FIRST_DEPTHS)));
  sellAll();
  // Strangers' pools must not use up the second reading, so those between trusted tokens come first.
  const strangersIn = ({ tokens }: ListedPool): number => tokens.filter((token) => !trusted.has(token)).length;
  const shallow = [...market.shallow].sort((a, b) => strangersIn(a) - strangersIn(b));
  await read(shallow.slice(0, MOST_DEEPENED), SECOND_DEPTH);

  const whole = ([token, units]: [string, bigint]): bigint =>
    rescaleDown(units, registry.get(token).decimals, STANDARD_DECIMALS);
  return sellAll().map((fetched) => {
    const proceeds = [...fetched].filter(([token]) => trusted.has(token));
    return { proceeds: new Map(proceeds), score: proceeds.map(whole).reduce(max, 0n) };
  });
}

interface Way {
  pool: ListedPool;
  from: string;
  to: string;
}

class Market {
  /** The pools in which a sale went further than they had been read. */
  readonly shallow = new Set<ListedPool>();
  private readonly waysFrom: Map<string, Way[]>;

  constructor(
    private readonly survey: Survey,
    ways: Way[],
    private readonly held: (token: string) => string,
  ) {
    this.waysFrom = groupBy(ways, ({ from }) => held(from));
  }

  /** The most of each token that a few hops give, and the sale's own units. */
  sell({ token, units }: Sale): Map<string, bigint> {
    const start = this.held(token);
    const best = new Map([[start, units]]);
    let reached = new Map(best);
    for (let hops = 0; hops < MAX_HOPS; hops++) {
      const before = reached;
      reached = new Map();
      for (const [from, amount] of before) {
        for (const way of this.waysFrom.get(from) ?? []) {
          const to = this.held(way.to);
          const output = to === start ? 0n : this.outputOf(way, amount);
          if (output > (best.get(to) ?? 0n)) for (const each of [best, reached]) each.set(to, output);
        }
      }
    }
    return best;
  }

  private outputOf({ pool: listed, from, to }: Way, amount: bigint): bigint {
    const [pool] = this.survey.snapshotsOf([listed]);
    if (!pool || amount === 0n) return 0n;
    const { hop, status } = quoteHop({ pool, tokenIn: from, tokenOut: to }, min(amount, MAX_UINT128), false);
    if (status === "beyondSnapshot") this.shallow.add(listed);
    return hop.amountOut;
  }
}
