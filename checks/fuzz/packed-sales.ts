// The router's packed entries, which sell an exact input along bin pools and pay the caller.
import { MAX_UINT128, min } from "../../test/support/exact";
import { Refusal } from "../../test/support/model";
import { binLegOf, LAST_DEADLINE, sizeOf, USED_BITS } from "../../test/support/packed";
import type { BinPoolState } from "./bins/pool";
import type { Call } from "./call";
import { NATIVE } from "./deployment";
import { defined, repeat } from "./lists";
import { anyLimit, anyPath, anyTradeOn, tokenInOf, tradedTokens, type Hop } from "./paths";
import { Payer } from "./periphery";
import type { Random } from "./random";
import { checkHops, MAX_HOPS, quote, RouterSwap } from "./router";
import type { World } from "./world";

type BinHop = Hop<BinPoolState>;

interface Sale {
  legs: bigint[];
  value: bigint;
}

/** A sale that differs from a sound one in one way, and the error for it. */
type Flaw = [change: Partial<Sale>, refusal: string];

const wordOf = ({ pool, lowerIn }: Pick<BinHop, "pool" | "lowerIn">, deadline = 0): bigint =>
  binLegOf(pool.contract.address, lowerIn, deadline);

/** These entries have no way to name the coin, so every token is as its pool holds it. */
function asHeld({ pool, lowerIn }: BinHop): BinHop {
  const [tokenIn, tokenOut] = tradedTokens(pool, lowerIn);
  return { pool, lowerIn, tokenIn, tokenOut };
}

function flawsInLegs(world: World, random: Random, hops: BinHop[], legs: bigint[], deadline: number): Flaw[] {
  const place = random.below(legs.length);
  const stray = random.bitFrom(place === 0 ? USED_BITS.firstBinLeg : USED_BITS.laterBinLeg);
  const impostor = random.pick([world.deployment.client.address, world.anyUser(random), NATIVE]);
  const flaws: Flaw[] = [
    [{ legs: [] }, "InvalidRouteLength"],
    // Zero is also a deadline long past, which must not be what is noticed.
    [{ legs: repeat([random.pick([0n, defined(legs[0])])], MAX_HOPS + 1) }, "InvalidRouteLength"],
    [{ legs: legs.with(place, defined(legs[place]) | stray) }, "StrayBits"],
    [{ legs: legs.with(place, binLegOf(impostor, random.flag(), place === 0 ? deadline : 0)) }, "NotAFactoryPool"],
  ];
  if (legs.length === MAX_HOPS) return flaws;

  const last = defined(hops.at(-1));
  flaws.push([{ legs: [...legs, wordOf({ ...last, lowerIn: !last.lowerIn })] }, "RouteRepeatsPool"]);
  const pool = random.maybePick(world.factory.pools.filter((each) => !hops.some((hop) => hop.pool === each)));
  if (!pool) return flaws;
  const disconnected = wordOf({ pool, lowerIn: pool.tokens[0] !== last.tokenOut });
  return [...flaws, [{ legs: [...legs, disconnected] }, "RouteTokensMismatch"]];
}

function flawsInCoin(amount: bigint, takesCoin: boolean): Flaw[] {
  if (!takesCoin) return [[{ value: amount }, "UnexpectedNative"]];
  return [
    [{ value: amount - 1n }, "InsufficientNative"],
    [{ value: amount + 1n }, "UnexpectedNative"],
  ];
}

export function sellPacked(world: World, random: Random): Call | undefined {
  const { router, wrapped } = world.deployment;
  const from = world.anyUser(random);
  const hops = anyPath(world, random, world.factory.pools, { length: random.flag() ? 1 : undefined }).map(asHeld);
  if (hops.length === 0) return undefined;
  const trade = anyTradeOn(world, random, hops, true, (size) => quote(world, hops, size, true));
  const amount = min(trade.amount, MAX_UINT128);
  const limit = anyLimit(random, min(trade.otherEnd, MAX_UINT128), true);
  const deadline = world.anyDeadline(random, LAST_DEADLINE);
  const takesCoin = tokenInOf(hops) === wrapped.address;
  const hasCoin = amount > 1n && amount < world.ledger.of(NATIVE, from);
  const sale: Sale = {
    legs: hops.map((hop, i) => wordOf(hop, i === 0 ? deadline : 0)),
    value: takesCoin && hasCoin && random.flag() ? amount : 0n,
  };

  const prefersList = random.oneIn(5);
  function callFor({ legs, value }: Sale, predict: () => bigint): Call {
    const size = sizeOf(amount, limit);
    const entry =
      legs.length === 1 && !prefersList
        ? router.prepare("sellInBins", defined(legs[0]), size)
        : router.prepare("sellAlongBins", legs, size);
    return { ...entry, from, value, predict };
  }
  const sound = callFor(sale, () => {
    world.checkDeadline(deadline);
    checkHops(hops);
    const paid = sale.value ? hops.with(0, { ...defined(hops[0]), tokenIn: NATIVE }) : hops;
    world.count("packed sales of the coin", Number(sale.value > 0n));
    return new RouterSwap(world, paid, new Payer(world, router, from, sale.value), limit).sell(amount, from);
  });
  // Which of two flaws is named is no promise, so only a sale that would succeed is given one.
  if (!random.oneIn(4) || world.dryRun(() => world.predict(sound)).refusal) return sound;

  const flaws = [
    ...flawsInLegs(world, random, hops, sale.legs, deadline),
    ...(hasCoin ? flawsInCoin(amount, takesCoin) : []),
  ];
  const [change, refusal] = random.pick(flaws);
  return callFor({ ...sale, value: 0n, ...change }, () => {
    throw new Refusal(refusal);
  });
}
