import { ONE } from "../base/integers";
import { groupBy } from "../base/lists";
import type { Phrase } from "../base/phrase";
import { hookOf } from "../client/directory";
import { loadTokens } from "../client/erc20";
import { checkHookListed, hookAdvice } from "../client/hooks";
import {
  knownPools,
  readHookedPools,
  readPoolList,
  sampleUnlistedPools,
  type ListedPool,
  type PoolFacts,
} from "../client/pool-list";
import type { View } from "../client/view";
import { MAX_DEPTH } from "../engine/common/checks";
import type { PoolSnapshot, Snapshot } from "../engine/snapshot";
import { readCoinRules, type CoinRules } from "../pools/snapshot";
import { surveyNewcomers, surveyOf, type Survey } from "../pools/survey";
import { wrapped } from "../values/token";
import { edgesByHop } from "./graph";
import { HookInquiry } from "./hook-inquiry";
import { marketOffer, probeFor } from "./impact";
import { findProspects, type Prospect } from "./prospects";
import { bestRoute, checkRequest, type RouteResult } from "./route";
import { searchPaths } from "./search";
import { findStuckToken, tryLikelyTransfers } from "./transfers";
import type { PathRequest, Route, RouteRequest } from "./types";
import { coinSales, valueSampleGas } from "./valuation";

/** The ticks on one side of a price that a round trip shares among its pools. With both sides they take about 70 KB. */
const TICKS_PER_TRIP = 1_024;
const LEAST_DEPTH = 2;
const MOST_FIRST_DEPTH = 32;
/** The most promising pools are read further first, since what they show usually rules out the rest. */
const POOLS_PER_TRIP = 128;
/** So many of the most promising hops are checked before it is known whether they win. */
const LIKELY_HOPS = 24;
/** After this many tokens that will not move, a route through the router may not pass any. */
const MAX_DETOURS = 4;
/** Above this price impact, the offer that it is measured from must be one that can be taken. */
const DOUBTFUL_IMPACT = ONE / 100n;

/**
 * Starts on a trade in the round trip that brings the list of pools up to date, by the list as it last was.
 *
 * @param likely Only a guess, on which no result depends.
 */
export async function readAhead(view: View, likely: Promise<PathRequest>, countsGas: boolean): Promise<void> {
  const known = knownPools(view).flat();
  const rules = { wrappedNative: view.exchange.addresses.wrappedNative, routerWraps: true };
  const readKnown = async (): Promise<void> => {
    const [survey, request] = await Promise.all([surveyOf(view), likely]);
    const pools = candidatesFor(known, rules, request, countsGas);
    await Promise.all(firstReadings(survey, pools).map((reading) => survey.tryToRead(...reading)));
  };
  await Promise.all([readKnown(), surveyNewcomers(view), readPoolList(view), readCoinRules(view)]);
}

/** Finds the best route on the chain, among those whose hooks and tokens in between are willing. */
export async function readBestRoute(
  view: View,
  request: RouteRequest,
  gasPrice: bigint,
): Promise<RouteResult & Pick<HookInquiry, "refusals">> {
  const [listed, rules, survey] = await Promise.all([readPoolList(view), readCoinRules(view), surveyOf(view)]);
  await checkNamedHooks(view, request, listed);
  checkRequest(request, rules.wrappedNative, listed);
  const candidates = candidatesFor(listed, rules, request, gasPrice !== 0n);
  await Promise.all(firstReadings(survey, candidates).map((reading) => survey.read(...reading)));

  const hooks = new HookInquiry(view, request.exactOutput);
  const { refusals, directOnly } = hooks;
  const snapshotOf = (pools: ListedPool[]): Snapshot => ({
    block: view.block.number,
    ...rules,
    pools: hooks.guess(survey.snapshotsOf(pools)),
  });
  let sample = valueSampleGas(snapshotOf(candidates), request, gasPrice);
  // Gas that had no value would let a route across any number of dust ticks win by one unit.
  for (let thin; sample.cost === 0n && (thin = unfinished(survey, candidates, sample.shallow)).length > 0;) {
    await deepen(survey, thin);
    sample = valueSampleGas(snapshotOf(candidates), request, gasPrice);
  }

  /** Reads further into a pool only if the trade goes further in it, and it could win. */
  async function bestAmong(pools: ListedPool[]): Promise<RouteResult> {
    for (;;) {
      const snapshot = snapshotOf(pools);
      const { route, shallow } = bestRoute(snapshot, { ...request, directOnly }, sample.cost);
      const prospects = shallow.size === 0 ? [] : findProspects(snapshot, request, route && markOf(route, request));
      const rivals = new Set([...unsureIn(prospects), ...(route ? [] : shallow)]);
      const wanted = unfinished(survey, pools, [...(route ? unsureOfPrice(snapshot, request, route) : []), ...rivals]);
      if (wanted.length > 0) await Promise.all([deepen(survey, wanted), prepareFor(view, prospects, route)]);
      else if (!route || (await hooks.confirms(route))) {
        return { route, shallow: new Set([...shallow].filter((pool) => rivals.has(pool))) };
      }
    }
  }

  let pools = candidates;
  for (let detours = 0; detours < MAX_DETOURS; detours++) {
    const result = await bestAmong(pools);
    const { route } = result;
    const offer = route && route.priceImpact > DOUBTFUL_IMPACT && marketOffer(snapshotOf(pools), request, route);
    const tried = await Promise.all([route && checkRoute(view, route), offer && findStuckToken(view, offer.hops)]);
    const stuck = tried.find(Boolean);
    if (!stuck) return { ...result, refusals };
    pools = pools.filter(({ tokens }) => !tokens.includes(stuck));
  }
  const ends = [request.tokenIn, request.tokenOut].map((token) => wrapped(token, rules.wrappedNative));
  pools = pools.filter(({ engine, tokens }) => engine === "range" || tokens.every((t) => ends.includes(t)));
  return { ...(await bestAmong(pools)), refusals };
}

/** For a trade without a route: the unlisted hooks whose pools lie on some path of it. */
export async function readHookAdvice(view: View, request: PathRequest): Promise<Phrase> {
  const [listed, rules, { pools, isWhole }] = await Promise.all([
    readPoolList(view),
    readCoinRules(view),
    sampleUnlistedPools(view),
  ]);
  const onPaths = new Set(candidatesFor<PoolFacts>([...listed, ...pools], rules, request, false));
  const useful = pools.filter((pool) => onPaths.has(pool));
  // One that only runs beside a pool in use is seldom what the trade lacks.
  const joined = new Set(listed.map(({ tokens }) => tokens.join()));
  const bridges = useful.filter(({ tokens }) => !joined.has(tokens.join()));
  return hookAdvice(bridges.length > 0 ? bridges : useful, isWhole);
}

/** An id that the list lacks may be that of a pool whose hook is not listed. */
async function checkNamedHooks(view: View, { pools }: RouteRequest, listed: ListedPool[]): Promise<void> {
  const stray = pools?.find((wanted) => !listed.some(({ id }) => id.toLowerCase() === wanted));
  const pool = stray && (await readHookedPools(view)).find(({ id }) => id === stray);
  if (pool && pool.engine === "range") await checkHookListed(view, pool);
}

/** The pools that lie on some path of the trade, or of the sales that value its gas. */
function candidatesFor<Pool extends PoolFacts>(
  listed: Pool[],
  rules: CoinRules,
  request: PathRequest,
  countsGas: boolean,
): Pool[] {
  const open = listed
    .filter((pool: PoolFacts) => pool.engine === "range" || !pool.settings.permissionedSwap)
    .map((pool) => ({ pool, id: pool.id, engine: pool.engine, tokens: pool.tokens, hook: hookOf(pool) }));
  const requests = countsGas ? [request, ...coinSales(request, rules)] : [request];
  return [...new Set(requests.flatMap((each) => edgesByHop(open, rules, each).flat()).map(({ pool }) => pool))];
}

/** The pools that are still unread, and how far to read them. Those that were empty take nothing from the others. */
function firstReadings(survey: Survey, pools: ListedPool[]): [ListedPool[], depth: number][] {
  const share = Math.floor(TICKS_PER_TRIP / pools.filter((pool) => !survey.wasEmpty(pool)).length);
  const usual = Math.min(Math.max(share, LEAST_DEPTH), MOST_FIRST_DEPTH);
  const unread = pools.filter((pool) => survey.depthOf(pool) === 0);
  const byDepth = groupBy(unread, (pool) => (survey.wasEmpty(pool) ? LEAST_DEPTH : usual));
  return [...byDepth].map(([depth, group]) => [group, depth]);
}

/** The first of some pools that can be read further, in their order. */
function unfinished(survey: Survey, listed: ListedPool[], wanted: PoolSnapshot[]): ListedPool[] {
  const byId = new Map(listed.map((pool) => [pool.id, pool]));
  return [...new Set(wanted)]
    .map(({ id }) => byId.get(id) as ListedPool)
    .filter((pool) => survey.depthOf(pool) < MAX_DEPTH)
    .slice(0, POOLS_PER_TRIP);
}

async function deepen(survey: Survey, pools: ListedPool[]): Promise<void> {
  const share = Math.min(Math.floor(TICKS_PER_TRIP / pools.length), 2 * MOST_FIRST_DEPTH);
  const byDepth = groupBy(pools, (pool) => Math.min(Math.max(4 * survey.depthOf(pool), share), MAX_DEPTH));
  await Promise.all([...byDepth].map(([depth, group]) => survey.read(group, depth)));
}

/** What another route must give, or take, to beat this one even if it needed no gas. */
function markOf({ amountIn, amountOut, gasCost = 0n }: Route, { exactOutput }: RouteRequest): bigint {
  return exactOutput ? amountIn + gasCost : amountOut - gasCost;
}

function unsureIn(prospects: Prospect[]): PoolSnapshot[] {
  return prospects.filter(({ isUnsure }) => isUnsure).map(({ hop }) => hop.pool);
}

/** A pool that cannot win the trade may still set the price that its impact is measured from. */
function unsureOfPrice(snapshot: Snapshot, request: RouteRequest, route: Route): PoolSnapshot[] {
  const probe = probeFor(request, route);
  if (!probe) return [];
  const { best, shallow } = searchPaths(snapshot, probe, () => 0n);
  if (shallow.size === 0) return [];
  return best ? unsureIn(findProspects(snapshot, probe, best.amount)) : [...shallow];
}

/** Gives a token in between that will not move, if there is one. The same round trip brings the tokens' details. */
async function checkRoute(view: View, route: Route): Promise<string | undefined> {
  const tokens = route.hops.map(({ tokenIn }) => tokenIn);
  return (await Promise.all([findStuckToken(view, route.hops), loadTokens(view, tokens)]))[0];
}

/** Checks the likeliest routes while their ticks are being read, which usually spares the winner a round trip. */
async function prepareFor(view: View, prospects: Prospect[], route: Route | undefined): Promise<void> {
  const likely = prospects.slice(0, LIKELY_HOPS);
  const tokens = likely.map(({ hop }) => hop.tokenIn);
  await Promise.all([route && checkRoute(view, route), tryLikelyTransfers(view, likely), loadTokens(view, tokens)]);
}
