import { ZeroAddress } from "ethers";
import { orderOf } from "../bins/orders";
import { refuseIf } from "../model";
import type { BinPoolTwin } from "./bins/pool";
import { anyLimit, anyPath, anyTradeOn, checkLimit, isBins, type Hop } from "./paths";
import { anyPayee, checkPayee, deliver, Purse } from "./periphery";
import { tradeThrough } from "./range/trading";
import type { Rolls } from "./rolls";
import { COIN } from "./stage";
import type { Call, World } from "./world";

/** One bin pool, or a run of range pools. Its tokens are as the pools hold them. */
interface Leg {
  binPool?: BinPoolTwin;
  hops: Hop[];
  tokenIn: string;
  tokenOut: string;
}

function legsOf(hops: Hop[]) {
  const legs: Leg[] = [];
  for (const hop of hops) {
    const [tokenIn, tokenOut] = hop.pool.ends(hop.lowerIn);
    const last = legs.at(-1);
    if (isBins(hop.pool)) legs.push({ binPool: hop.pool, hops: [hop], tokenIn, tokenOut });
    else if (last && !last.binPool) Object.assign(last, { hops: [...last.hops, hop], tokenOut });
    else legs.push({ hops: [hop], tokenIn, tokenOut });
  }
  return legs;
}

function checkRoute(hops: Hop[]) {
  refuseIf(new Set(hops.map(({ pool }) => pool)).size < hops.length, "RouteRepeatsPool");
}

const orderFor = ({ hops }: Leg, amount: bigint, exactOutput: boolean) =>
  orderOf(hops[0].lowerIn, amount, { exactOutput });

/** What the quoter does: the pools' arithmetic without any payment. */
function quote(world: World, hops: Hop[], amount: bigint, byAmountIn: boolean) {
  checkRoute(hops);
  for (const leg of byAmountIn ? legsOf(hops) : legsOf(hops).reverse()) {
    if (leg.binPool) {
      const { amountIn, amountOut } = leg.binPool.trade(world, orderFor(leg, amount, !byAmountIn));
      refuseIf((byAmountIn ? amountIn : amountOut) !== amount, "RouteNotFilled");
      amount = byAmountIn ? amountOut : amountIn;
    } else {
      amount = tradeThrough(world, leg.hops, amount, byAmountIn);
    }
  }
  return amount;
}

/** One call of the router, with its payments in their real order. */
class Trip {
  constructor(
    private readonly world: World,
    private readonly hops: Hop[],
    private readonly purse: Purse,
    private readonly limit: bigint,
  ) {}

  private get router() {
    return this.world.stage.router;
  }

  sell(amountIn: bigint, recipient: string) {
    const legs = legsOf(this.hops);
    const payee = (leg: Leg) => leg.binPool?.contract ?? this.router;
    this.purse.charge([this.hops[0].tokenIn, legs[0].tokenIn], payee(legs[0]), amountIn);
    let amount = amountIn;
    for (const [i, leg] of legs.entries()) {
      const next = legs[i + 1];
      const [wanted, to] = next ? [next.tokenIn, payee(next)] : [this.hops.at(-1).tokenOut, recipient];
      amount = leg.binPool ? this.sellToBins(leg, amount) : this.sellToRanges(leg, amount);
      deliver(this.world, this.router, [leg.tokenOut, wanted], to, amount);
    }
    return checkLimit(amountIn, amount, true, this.limit)[1];
  }

  /** Buys from the last of `legs`, which buys its own input from those before it. Gives the cost of the whole. */
  buy(legs: Leg[], amount: bigint, wanted: string, to: unknown): bigint {
    const [{ world, router }, leg] = [this, legs.at(-1)];
    if (!leg) {
      checkLimit(0n, amount, false, this.limit);
      this.purse.charge([this.hops[0].tokenIn, wanted], to, amount);
      return amount;
    }

    let cost: bigint;
    const obtain = (amountIn: bigint) =>
      (cost = this.buy(legs.slice(0, -1), amountIn, leg.tokenIn, leg.binPool?.contract ?? router));
    // An output in the right form goes straight to where it is wanted, before its pool is paid.
    const landing = leg.tokenOut === wanted ? to : router;
    if (leg.binPool) {
      const [, filled] = leg.binPool.swap(world, router, landing, orderFor(leg, amount, true), obtain);
      refuseIf(filled !== amount, "RouteNotFilled");
    } else {
      const amountIn = tradeThrough(world, leg.hops, amount, false);
      obtain(amountIn);
      this.settleRanges(leg, amountIn, amount, landing);
    }
    if (landing !== to || leg.tokenOut !== wanted) deliver(world, router, [leg.tokenOut, wanted], to, amount);
    return cost;
  }

  private sellToBins(leg: Leg, amountIn: bigint) {
    const [filled, amountOut] = leg.binPool.swap(
      this.world,
      this.router,
      this.router,
      orderFor(leg, amountIn, false),
      () => {},
    );
    refuseIf(filled !== amountIn, "RouteNotFilled");
    return amountOut;
  }

  private sellToRanges(leg: Leg, amountIn: bigint) {
    const amountOut = tradeThrough(this.world, leg.hops, amountIn, true);
    this.settleRanges(leg, amountIn, amountOut, this.router);
    return amountOut;
  }

  private settleRanges({ tokenIn, tokenOut }: Leg, amountIn: bigint, amountOut: bigint, to: unknown) {
    const { ledger, stage } = this.world;
    ledger.move(tokenIn, this.router, stage.clamm, amountIn);
    ledger.move(tokenOut, stage.clamm, to, amountOut);
  }
}

function swapAlong(world: World, rolls: Rolls, hops: Hop[], isSingle: boolean, from: string): Call {
  const { router, quoter } = world.stage;
  const [byAmountIn, recipient, deadline] = [rolls.flag(), anyPayee(world, rolls, router), world.anyDeadline(rolls)];
  const { amount, otherEnd } = anyTradeOn(world, rolls, hops, byAmountIn, (size) =>
    quote(world, hops, size, byAmountIn),
  );
  const [limit, { tokenIn, pool, lowerIn }] = [anyLimit(rolls, otherEnd, byAmountIn), hops[0]];
  const ample = world.ledger.of(COIN, from) / 2n;
  const value = isSingle ? 0n : tokenIn === COIN ? rolls.mostly(ample, [0n, 1n]) : rolls.mostly(0n, [ample]);
  const route = hops.map((hop) => ({
    tokenOut: hop.tokenOut,
    binPool: isBins(hop.pool) ? hop.pool.contract : ZeroAddress,
    feeTier: isBins(hop.pool) ? { fee: 0n, tickSpacing: 0 } : hop.pool.key.feeTier,
  }));
  const mode = byAmountIn ? "ExactInput" : "ExactOutput";
  return {
    ...{ from, to: router, method: `swap${mode}${isSingle ? "Single" : ""}`, value },
    args: [
      ...(isSingle ? [(pool as BinPoolTwin).contract, lowerIn] : [tokenIn, route]),
      amount,
      limit,
      recipient,
      deadline,
    ],
    quote: {
      to: quoter,
      method: `quote${mode}`,
      args: [tokenIn, route, amount],
      predict: () => quote(world, hops, amount, byAmountIn),
    },
    predict() {
      world.checkDeadline(deadline);
      checkPayee(world, recipient, router);
      checkRoute(hops);
      const purse = new Purse(world, router, from, value);
      const trip = new Trip(world, hops, purse, limit);
      const result = byAmountIn
        ? trip.sell(amount, recipient)
        : trip.buy(legsOf(hops), amount, hops.at(-1).tokenOut, recipient);
      purse.refund();
      if (new Set(hops.map((hop) => isBins(hop.pool))).size > 1) world.sight("routes through both engines");
      return result;
    },
  };
}

export function route(world: World, rolls: Rolls) {
  const hops = anyPath(world, rolls, [...world.exchange.pools, ...world.factory.pools]);
  return hops.length > 0 ? swapAlong(world, rolls, hops, false, world.anyUser(rolls)) : undefined;
}

export function single(world: World, rolls: Rolls, from = world.anyUser(rolls)) {
  const [pool, lowerIn] = [rolls.pick(world.factory.pools), rolls.flag()];
  if (!pool) return undefined;
  const [tokenIn, tokenOut] = pool.ends(lowerIn);
  return swapAlong(world, rolls, [{ pool, lowerIn, tokenIn, tokenOut }], true, from);
}
