import { ZeroAddress } from "ethers";
import type { SwapOrder } from "../../test/support/bins/model";
import { orderOf } from "../../test/support/bins/orders";
import { refuseIf } from "../../test/support/model";
import type { AddressLike } from "./abi";
import type { BinPoolState } from "./bins/pool";
import type { Call } from "./call";
import type { AnyContract } from "./contract";
import { NATIVE } from "./deployment";
import { defined } from "./lists";
import {
  anyLimit,
  anyPath,
  anyTradeOn,
  checkLimit,
  checkRoute,
  isBinPool,
  tokenInOf,
  tokenOutOf,
  tradedTokens,
  type Hop,
} from "./paths";
import { anyPayee, checkPayee, deliver, Payer } from "./periphery";
import type { Random } from "./random";
import type { RangePoolState } from "./range/pool";
import { tradeThrough } from "./range/routes";
import type { World } from "./world";

/** One bin pool. The tokens of a leg are as its pools hold them. */
type BinLeg = Hop<BinPoolState>;

/** A run of range pools. */
interface RangeLeg {
  hops: Hop<RangePoolState>[];
  tokenIn: string;
  tokenOut: string;
}

/** The router keeps what it takes until it delivers it, in whichever form is wanted next. */
interface WrapLeg {
  tokenIn: string;
  tokenOut: string;
  /** The form that the hop names. */
  into: string;
}

type Leg = BinLeg | RangeLeg | WrapLeg;

export const MAX_HOPS = 4;

const isBinLeg = (leg: Leg): leg is BinLeg => "pool" in leg;
const isWrap = (step: Leg | Hop): step is WrapLeg => "into" in step;

/** The router's hops: a range pool needs a wrap on each side on which the route names the other form of the coin. */
function withWraps(hops: Hop[]): (Hop | WrapLeg)[] {
  const wrap = (from: string, into: string): WrapLeg[] =>
    from === into ? [] : [{ tokenIn: from, tokenOut: from, into }];
  return hops.flatMap((hop): (Hop | WrapLeg)[] => {
    if (isBinPool(hop.pool)) return [hop];
    const [tokenIn, tokenOut] = tradedTokens(hop.pool, hop.lowerIn);
    return [...wrap(hop.tokenIn, tokenIn), { ...hop, tokenIn, tokenOut }, ...wrap(tokenOut, hop.tokenOut)];
  });
}

export function checkHops(hops: Hop[]): void {
  refuseIf(withWraps(hops).length > MAX_HOPS, "InvalidRouteLength");
  checkRoute(hops);
}

function legsOf(hops: Hop[]): Leg[] {
  const legs: Leg[] = [];
  for (const step of withWraps(hops)) {
    if (isWrap(step)) {
      legs.push(step);
      continue;
    }
    const { pool, lowerIn } = step;
    const [tokenIn, tokenOut] = tradedTokens(pool, lowerIn);
    const last = legs.at(-1);
    if (isBinPool(pool)) {
      legs.push({ pool, lowerIn, tokenIn, tokenOut });
    } else if (last && "hops" in last) {
      last.hops.push({ pool, lowerIn, tokenIn, tokenOut });
      last.tokenOut = tokenOut;
    } else {
      legs.push({ hops: [{ pool, lowerIn, tokenIn, tokenOut }], tokenIn, tokenOut });
    }
  }
  return legs;
}

function orderFor({ lowerIn }: BinLeg, amount: bigint, exactOutput: boolean): SwapOrder {
  return orderOf(lowerIn, amount, { exactOutput });
}

/** What the quoter does: the pools' arithmetic without any payment. */
export function quote(world: World, hops: Hop[], amount: bigint, byAmountIn: boolean): bigint {
  checkHops(hops);
  for (const leg of byAmountIn ? legsOf(hops) : legsOf(hops).reverse()) {
    if (isBinLeg(leg)) {
      const { amountIn, amountOut } = leg.pool.trade(world, orderFor(leg, amount, !byAmountIn));
      refuseIf((byAmountIn ? amountIn : amountOut) !== amount, "RouteNotFilled");
      amount = byAmountIn ? amountOut : amountIn;
    } else if (!isWrap(leg)) {
      amount = tradeThrough(world, leg.hops, amount, byAmountIn);
    }
  }
  return amount;
}

/** One call of the router, with its payments in their real order. */
export class RouterSwap {
  private readonly router: AnyContract;

  constructor(
    private readonly world: World,
    private readonly hops: Hop[],
    private readonly payer: Payer,
    private readonly limit: bigint,
  ) {
    this.router = world.deployment.router;
  }

  sell(amountIn: bigint, recipient: string): bigint {
    const legs = legsOf(this.hops);
    const first = defined(legs[0]);
    this.payer.charge([tokenInOf(this.hops), first.tokenIn], this.payeeOf(first), amountIn);
    let amount = amountIn;
    for (const [i, leg] of legs.entries()) {
      const next = legs[i + 1];
      const wanted = next?.tokenIn ?? tokenOutOf(this.hops);
      if (!isWrap(leg)) amount = isBinLeg(leg) ? this.sellToBins(leg, amount) : this.sellToRanges(leg, amount);
      deliver(this.world, this.router, [leg.tokenOut, wanted], next ? this.payeeOf(next) : recipient, amount);
    }
    return checkLimit(amountIn, amount, true, this.limit)[1];
  }

  /** Buys from the last of `legs`, which buys its own input from those before it. Gives the cost of the whole. */
  buy(legs: Leg[], amount: bigint, wanted: string, to: AddressLike): bigint {
    const { world, router } = this;
    const leg = legs.at(-1);
    if (!leg) {
      checkLimit(0n, amount, false, this.limit);
      this.payer.charge([tokenInOf(this.hops), wanted], to, amount);
      return amount;
    }

    let cost = 0n;
    const obtain = (amountIn: bigint): void => {
      cost = this.buy(legs.slice(0, -1), amountIn, leg.tokenIn, this.payeeOf(leg));
    };
    // An output in the right form goes straight to where it is wanted, before its pool is paid.
    const isDirect = leg.tokenOut === wanted && !isWrap(leg);
    const recipient = isDirect ? to : router;
    if (isBinLeg(leg)) {
      const [, filled] = leg.pool.swap(world, router, recipient, orderFor(leg, amount, true), obtain);
      refuseIf(filled !== amount, "RouteNotFilled");
    } else if (isWrap(leg)) {
      obtain(amount);
    } else {
      const amountIn = world.foresee(() => this.tradeRanges(leg, amount, false));
      obtain(amountIn);
      this.tradeRanges(leg, amount, false);
      this.settleRanges(leg, amountIn, amount, recipient);
    }
    if (!isDirect) deliver(world, router, [leg.tokenOut, wanted], to, amount);
    return cost;
  }

  /** Where a leg's input goes. */
  private payeeOf(leg: Leg): AnyContract {
    return isBinLeg(leg) ? leg.pool.contract : this.router;
  }

  private sellToBins(leg: BinLeg, amountIn: bigint): bigint {
    const { world, router } = this;
    const [filled, amountOut] = leg.pool.swap(world, router, router, orderFor(leg, amountIn, false), () => {});
    refuseIf(filled !== amountIn, "RouteNotFilled");
    return amountOut;
  }

  private sellToRanges(leg: RangeLeg, amountIn: bigint): bigint {
    const amountOut = this.tradeRanges(leg, amountIn, true);
    this.settleRanges(leg, amountIn, amountOut, this.router);
    return amountOut;
  }

  private tradeRanges({ hops }: RangeLeg, amount: bigint, byAmountIn: boolean): bigint {
    const { world, router } = this;
    return world.payments.enter(world, router.address, 0n, () => tradeThrough(world, hops, amount, byAmountIn));
  }

  private settleRanges({ tokenIn, tokenOut }: RangeLeg, amountIn: bigint, amountOut: bigint, to: AddressLike): void {
    const { ledger, deployment } = this.world;
    ledger.move(tokenIn, this.router, deployment.clamm, amountIn);
    ledger.move(tokenOut, deployment.clamm, to, amountOut);
  }
}

/** @param single The route's only hop, if it is to go through the router's functions for one bin pool. */
function swapAlong(world: World, random: Random, from: string, hops: Hop[], single?: BinLeg): Call {
  const { router, quoter, wrapped } = world.deployment;
  const byAmountIn = random.flag();
  const recipient = anyPayee(world, random, router);
  const deadline = world.anyDeadline(random);
  const quoteFor = (size: bigint): bigint => quote(world, hops, size, byAmountIn);
  const { amount, otherEnd } = anyTradeOn(world, random, hops, byAmountIn, quoteFor);
  const limit = anyLimit(random, otherEnd, byAmountIn);
  const tokenIn = tokenInOf(hops);
  const ample = world.ledger.of(NATIVE, from) / 2n;
  const value = single ? 0n : tokenIn === NATIVE ? random.mostly(ample, [0n, 1n]) : random.mostly(0n, [ample]);
  const noTier = { fee: 0n, tickSpacing: 0 };
  const route = withWraps(hops).map((step) => {
    if (isWrap(step)) return { tokenOut: step.into, binPool: wrapped, feeTier: noTier };
    const { pool, tokenOut } = step;
    return isBinPool(pool)
      ? { tokenOut, binPool: pool.contract, feeTier: noTier }
      : { tokenOut, binPool: ZeroAddress, feeTier: pool.key.feeTier };
  });
  const mode = byAmountIn ? "ExactInput" : "ExactOutput";
  const terms = [amount, limit, recipient, deadline] as const;
  return {
    ...(single
      ? router.prepare(`swap${mode}Single`, single.pool.contract, single.lowerIn, ...terms)
      : router.prepare(`swap${mode}`, tokenIn, route, ...terms)),
    from,
    value,
    quote: { ...quoter.prepare(`quote${mode}`, tokenIn, route, amount), predict: () => quoteFor(amount) },
    predict() {
      world.checkDeadline(deadline);
      checkPayee(world, recipient, router);
      checkHops(hops);
      const payer = new Payer(world, router, from, value);
      const swap = new RouterSwap(world, hops, payer, limit);
      const result = byAmountIn
        ? swap.sell(amount, recipient)
        : swap.buy(legsOf(hops), amount, tokenOutOf(hops), recipient);
      payer.refund();
      if (new Set(hops.map(({ pool }) => isBinPool(pool))).size > 1) world.count("routes through both engines");
      if (route.length > hops.length) world.count("routes that wrap for a range pool");
      return result;
    },
  };
}

export function route(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const hops = anyPath(world, random, [...world.exchange.pools, ...world.factory.pools], { mayWrap: true });
  return hops.length > 0 ? swapAlong(world, random, from, hops) : undefined;
}

export function single(world: World, random: Random): Call | undefined {
  const from = world.anyUser(random);
  const pool = random.maybePick(world.factory.pools);
  const lowerIn = random.flag();
  if (!pool) return undefined;
  const [tokenIn, tokenOut] = tradedTokens(pool, lowerIn);
  const hop = { pool, lowerIn, tokenIn, tokenOut };
  return swapAlong(world, random, from, [hop], hop);
}
