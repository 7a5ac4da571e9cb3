// Placing and closing limit orders. Swaps fill them, in `books.ts`.
import { ZeroAddress } from "ethers";
import { edgeOf, liquidityWithin, MAX_UINT128, min, principal } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { defined, mapPair, type Pair } from "../lists";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import { anyLiquidity } from "./deposits";
import { Kind, RangeNft, totalOf } from "./nft-state";
import { payOut, withAnyPayout, type Payout } from "./nfts";
import type { RangePoolState } from "./pool";
import { emptyPosition } from "./positions";
import { floorTo, tickAt } from "./prices";

interface Offer {
  pool: RangePoolState;
  xToY: boolean;
  amount: bigint;
  price: bigint;
  owner: string;
}

/** The first range, one spacing wide, in which nothing is sold for less than the price. */
function rangeOf({ pool: { model }, xToY, price }: Offer): Pair<number> {
  const { spacing, priceAt } = model;
  const edge = edgeOf(spacing);
  refuseIf(price < priceAt(-edge) || price > priceAt(edge), "InvalidOrderPrice");
  const below = floorTo(tickAt(price), spacing);
  const near = xToY && priceAt(below) < price ? below + spacing : below;
  const trigger = xToY ? near + spacing : near - spacing;
  refuseIf(Math.abs(trigger) >= edge, "InvalidOrderPrice");
  return xToY ? [near, trigger] : [trigger, near];
}

export function placeOrder(world: World, from: string, offer: Offer): Call {
  const { exchange, rangeNfts, journal, deployment } = world;
  const { pool, xToY, amount, owner } = offer;
  return {
    ...deployment.clamm.prepare("placeOrder", pool.key, xToY, amount, offer.price, owner),
    from,
    predict() {
      refuseIf(amount === 0n, "AmountIsZero");
      checkRecipient(owner, deployment.clamm);
      refuseIf(!exchange.pools.includes(pool), "PoolNotFound");
      const range = rangeOf(offer);
      const { price, priceAt } = pool.model;
      const [low, high] = mapPair(range, priceAt);
      refuseIf(xToY ? price > low : price < high, "PriceLimitReached");
      const liquidity = liquidityWithin(price, low, high, xToY ? [amount, 0n] : [0n, amount]);
      refuseIf(!principal(xToY ? high : low, low, high, liquidity, "down").some(Boolean), "NoGainSwap");

      const order = new RangeNft(pool, pool.nextId(), emptyPosition(range), xToY ? Kind.SellsX : Kind.SellsY);
      pool.admit(world, owner, order.position, liquidity);
      const cost = pool.books.add(world, order, liquidity);
      const bookId = defined(pool.books.bookOf(order.position)).id;
      journal.emit("OrderPlaced", pool.id, owner, order.id, bookId, xToY, range[0], liquidity, cost[0] + cost[1]);
      rangeNfts.mint(world, order, owner);
      exchange.payBoth(world, pool, from, [-cost[0], -cost[1]]);
      return order.id;
    },
  };
}

/** Mostly just ahead of the price, or with the trigger of an open book or on a tick of the grid. Sometimes at an edge. */
function anyNearEnd({ model, books, grid }: RangePoolState, random: Random, xToY: boolean): number {
  const { spacing, price, priceAt } = model;
  const edge = edgeOf(spacing);
  const stride = xToY ? spacing : -spacing;
  const below = floorTo(tickAt(price), spacing);
  const first = xToY && priceAt(below) < price ? below + spacing : below;
  const ahead = (ticks: readonly number[]): number[] =>
    ticks.map((trigger) => trigger - stride).filter((near) => (near - first) / stride >= 0);
  const close = [first, first, first + stride, first + 3 * stride];
  const shared = [ahead(books.triggers), ahead(books.triggers), ahead(grid.slice(1, -1))];
  const usual = random.pick([...close, ...shared.flatMap((ticks) => random.maybePick(ticks) ?? [])]);
  const near = random.mostly(
    usual,
    [first - stride, edge, -edge, ...[1, 2].map((i) => (edge / spacing - i) * stride)],
    8,
  );
  return Math.max(-edge, Math.min(edge, near));
}

export function place(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const pool = random.maybePick(world.exchange.pools);
  if (!pool) return undefined;
  const { spacing, priceAt } = pool.model;
  const xToY = random.flag();
  const near = anyNearEnd(pool, random, xToY);
  const lower = Math.max(-edgeOf(spacing), Math.min(edgeOf(spacing) - spacing, xToY ? near : near - spacing));
  const position = emptyPosition([lower, lower + spacing]);
  const [x, y] = pool.model.principal(position, anyLiquidity(world, random, pool, position, random.oneIn(4)), "up");
  return placeOrder(world, from, {
    pool: random.mostly(pool, [pool.absent({ tokenY: pool.key.tokenX })], 32),
    xToY,
    amount: min(random.mostly(x + y, [0n, 1n, MAX_UINT128]), MAX_UINT128),
    price: random.mostly(priceAt(near), [priceAt(near) - 1n, priceAt(near) + 1n], 4),
    owner: random.flag() ? from : world.anyRecipient(random, world.deployment.clamm),
  });
}

export function closeOrder(world: World, from: string, id: bigint, payout: Payout): Call {
  const { rangeNfts, journal, deployment } = world;
  return {
    ...deployment.clamm.prepare("closeOrder", id, ...payout.minima, payout.recipient),
    from,
    predict() {
      checkRecipient(payout.recipient, deployment.clamm);
      const order = rangeNfts.managedBy(from, id, "order");
      const { pool, owner, fill } = order;
      const shown = totalOf(order.worth);
      const worth = fill ?? pool.books.cancel(world, order);
      expectSame("What an order pays, against what it showed [I32]", totalOf(worth), shown);
      journal.emit("OrderClosed", pool.id, owner, id, fill !== undefined, ...worth.principal, ...worth.fees);
      rangeNfts.move(world, order, ZeroAddress);
      world.count("filled orders claimed", Number(fill !== undefined));
      return payOut(world, pool, shown, payout);
    },
  };
}

export function close(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = world.rangeNfts.anyToken(world, random, caller, ({ isOrder }) => isOrder);
  if (!chosen) return undefined;
  const { nft, from } = chosen;
  return withAnyPayout(world, random, from, (payout) => closeOrder(world, from, nft.id, payout));
}
