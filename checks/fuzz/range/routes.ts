// One order along range pools, and the four entries that can carry it.
import { ceilDiv, MAX_UINT128, PERCENT_100 } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { LAST_DEADLINE, legOf, sizeOf, startOf, USED_BITS } from "../../../test/support/packed";
import { Violation } from "../../../test/support/random/assertions";
import type { Call, Quote } from "../call";
import { NATIVE } from "../deployment";
import { defined, repeat, type Pair } from "../lists";
import { anyLimit, anyPath, anyTradeOn, checkLimit, checkRoute, tokenInOf, tokenOutOf, type Hop } from "../paths";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import type { RangePoolState } from "./pool";

export type RangeHop = Hop<RangePoolState>;

export interface Order {
  from: string;
  hops: RangeHop[];
  amount: bigint;
  byAmountIn: boolean;
  limit: bigint;
  deadline: number;
}

/** Bits to set in the packed words, outside their fields. */
interface Strays {
  start?: bigint;
  /** By the leg's place. */
  legs?: Record<number, bigint>;
}

export const MAX_HOPS = 16;

/**
 * Trades through range pools, and gives the amount at the other end.
 * @param atCap For a quote in which every hook is taken to charge its cap.
 */
export function tradeThrough(
  world: World,
  hops: RangeHop[],
  amount: bigint,
  byAmountIn: boolean,
  atCap = false,
): bigint {
  refuseIf(amount > MAX_UINT128, "AmountOverflow");
  refuseIf(hops.length === 0 || hops.length > MAX_HOPS, "InvalidRouteLength");
  checkRoute(hops);
  for (const { pool, lowerIn } of byAmountIn ? hops : hops.toReversed()) {
    const order = [lowerIn, amount, byAmountIn] as const;
    const result = atCap ? pool.swapAt(world, pool.cap, ...order) : pool.trade(world, ...order);
    amount = byAmountIn ? result.amountOut : result.amountIn;
  }
  return amount;
}

/** Trades and pays, and gives the input and the output. */
function fill(world: World, { from, hops, amount, byAmountIn, limit }: Order, recipient = from): Pair<bigint> {
  const [amountIn, amountOut] = checkLimit(amount, tradeThrough(world, hops, amount, byAmountIn), byAmountIn, limit);
  world.payments.pay(world, tokenInOf(hops), from, -amountIn);
  world.payments.pay(world, tokenOutOf(hops), recipient, amountOut);
  return [amountIn, amountOut];
}

const swapsOf = (hops: RangeHop[]): { poolKey: RangePoolState["key"]; xToY: boolean }[] =>
  hops.map(({ pool, lowerIn }) => ({ poolKey: pool.key, xToY: lowerIn }));

function quoteOf(world: World, { hops, amount, byAmountIn }: Order): Quote {
  return {
    ...world.deployment.clamm.prepare(byAmountIn ? "quoteRoute" : "quoteRouteByAmountOut", amount, swapsOf(hops)),
    predict: () => tradeThrough(world, hops, amount, byAmountIn),
  };
}

/** For an exact input. It has no deadline, and the order's limit is the output that it expects. */
export function swapRoute(world: World, order: Order, slippage = 0n): Call {
  const { from, hops, amount, limit } = order;
  return {
    ...world.deployment.clamm.prepare("swapRoute", amount, limit, slippage, swapsOf(hops)),
    from,
    quote: quoteOf(world, order),
    predict() {
      refuseIf(slippage > PERCENT_100, "InvalidSlippage");
      return fill(world, { ...order, limit: ceilDiv(limit * (PERCENT_100 - slippage), PERCENT_100) })[1];
    },
  };
}

export function swapRouteTo(world: World, order: Order, recipient = order.from): Call {
  const { clamm } = world.deployment;
  const { from, hops, amount, byAmountIn, limit, deadline } = order;
  return {
    ...clamm.prepare("swapRouteTo", swapsOf(hops), amount, byAmountIn, limit, recipient, deadline),
    from,
    quote: quoteOf(world, order),
    predict() {
      world.checkDeadline(deadline);
      checkRecipient(recipient, clamm);
      return fill(world, order, recipient);
    },
  };
}

/** `swapOne` takes only the first hop, so the order must have no other. */
export function swapPacked(world: World, order: Order, entry: "swapOne" | "swapPath", strays: Strays = {}): Call {
  const { clamm } = world.deployment;
  const { from, hops, amount, byAmountIn, limit, deadline } = order;
  const start = startOf(hops[0]?.tokenIn ?? NATIVE, deadline, !byAmountIn) | (strays.start ?? 0n);
  const size = sizeOf(amount, limit);
  const legs = hops.map(({ pool, tokenOut }, i) => legOf(tokenOut, pool.key.feeTier) | (strays.legs?.[i] ?? 0n));
  const named = hops.map((hop, i) => (strays.legs?.[i] ? { ...hop, pool: hop.pool.absent() } : hop));
  return {
    ...(entry === "swapOne"
      ? clamm.prepare(entry, start, size, defined(legs[0]))
      : clamm.prepare(entry, start, size, legs)),
    from,
    quote: quoteOf(world, order),
    predict() {
      world.checkDeadline(deadline);
      refuseIf(strays.start !== undefined, "StrayBits");
      refuseIf(amount === 0n, "AmountIsZero");
      return fill(world, { ...order, hops: named })[byAmountIn ? 1 : 0];
    },
  };
}

/** An order that the hops can mostly fill, within its limit and in time. */
function anyOrder(world: World, random: Random, from: string, hops: RangeHop[], byAmountIn: boolean): Order {
  const trade = (size: bigint): bigint => tradeThrough(world, hops, size, byAmountIn);
  const { amount, otherEnd } = anyTradeOn(world, random, hops, byAmountIn, trade);
  const limit = anyLimit(random, otherEnd, byAmountIn);
  return { from, hops, amount, byAmountIn, limit, deadline: world.anyDeadline(random, LAST_DEADLINE) };
}

/** The path with one flaw. It stays connected, as a packed path cannot help being. */
export function spoiled(random: Random, hops: RangeHop[]): RangeHop[] {
  const place = random.below(hops.length);
  const before = hops.slice(0, place);
  const hop = defined(hops[place]);
  const after = hops.slice(place + 1);
  const { pool, lowerIn, tokenIn, tokenOut } = hop;
  const back = { pool, lowerIn: !lowerIn, tokenIn: tokenOut, tokenOut: tokenIn };
  const inAnotherTier = pool.absent({ feeTier: { ...pool.key.feeTier, fee: pool.key.feeTier.fee + 77n } });
  const toItself = { pool: pool.absent({ tokenX: tokenIn, tokenY: tokenIn }), lowerIn, tokenIn, tokenOut: tokenIn };
  const returning = hops.findIndex((each, i) => i > place && each.tokenOut === tokenIn);
  return random.pick([
    [],
    [...before, ...repeat([hop, back], MAX_HOPS)].slice(0, MAX_HOPS + 1),
    [...before, hop, back],
    returning < 0 ? [...before, hop, back, hop, ...after] : [...hops.slice(0, returning + 1), hop],
    [...before, { ...hop, pool: inAnotherTier }, ...after],
    [...before, toItself, hop, ...after],
  ]);
}

/** Mostly sound. Its flaws are drawn apart, so that they sometimes meet and show the order of the checks. */
function anyRoute(world: World, random: Random, from: string, byAmountIn: boolean, length?: number): Order | undefined {
  const hops = anyPath(world, random, world.exchange.pools, { length });
  if (hops.length === 0) return undefined;
  const order = anyOrder(world, random, from, hops, byAmountIn);
  if (!random.oneIn(6)) return order;
  return { ...order, hops: spoiled(random, hops), amount: random.mostly(order.amount, [0n], 4) };
}

export function route(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const bySlippage = random.oneIn(3);
  const order = anyRoute(world, random, from, bySlippage || random.flag());
  if (!order) return undefined;
  if (!bySlippage) return swapRouteTo(world, order, world.anyRecipient(random, world.deployment.clamm));
  return swapRoute(world, order, random.mostly(random.pick([0n, 1n, 10n ** 10n, PERCENT_100]), [PERCENT_100 + 1n]));
}

export function packed(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const order = anyRoute(world, random, from, random.flag(), random.flag() ? 1 : undefined);
  if (!order) return undefined;
  const { length } = order.hops;
  const strays: Strays = {};
  if (random.oneIn(12)) strays.start = random.bitFrom(USED_BITS.start);
  if (random.oneIn(12)) strays.legs = { [random.below(length)]: random.bitFrom(USED_BITS.leg) };
  return swapPacked(world, order, length === 1 && !random.oneIn(5) ? "swapOne" : "swapPath", strays);
}

/** A route through a hooked pool, whose limit is its quote at the caps. It may fail, but never by that limit. */
export function withinCap(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const paths = [1, 2, 3, 4].map(() => anyPath(world, random, world.exchange.pools));
  const hops = paths.find((path) => path.some(({ pool }) => pool.hook));
  if (!hops) return undefined;
  const order = anyOrder(world, random, from, hops, random.flag());
  const { amount, byAmountIn } = order;
  const quote: Quote<bigint> = {
    ...world.deployment.clamm.prepare("quoteRouteAtCap", swapsOf(hops), amount, byAmountIn),
    predict: () => tradeThrough(world, hops, amount, byAmountIn, true),
  };
  const limit = world.dryRun(quote.predict).result;
  if (limit === undefined) return { ...swapRouteTo(world, order), quote };

  const { refusal } = world.dryRun(() =>
    checkLimit(amount, tradeThrough(world, hops, amount, byAmountIn), byAmountIn, limit),
  );
  if (/^Amount(Under|OverMax)/.test(refusal ?? ""))
    throw new Violation("A swap against its quote at the caps [I38]", `it gives ${refusal}`);
  return { ...swapRouteTo(world, { ...order, limit }), quote, after: () => world.count("swaps held to their caps") };
}
