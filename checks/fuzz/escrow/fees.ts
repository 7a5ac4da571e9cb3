import { refuseIf } from "../../../test/support/model";
import type { BinPoolState } from "../bins/pool";
import type { Call } from "../call";
import { tradedTokens } from "../paths";
import type { Random } from "../random";
import { withdrawProtocolFee } from "../range/admin";
import type { RangePoolState } from "../range/pool";
import { withdrawCredit } from "../range/providing";
import type { World } from "../world";

const creditOf = (world: World, token: string): bigint =>
  world.exchange.account(world, world.deployment.distributor.address).credits.get(token) ?? 0n;

function takeCredit(world: World, token: string): bigint {
  const self = world.deployment.distributor.address;
  const credit = creditOf(world, token);
  if (credit > 0n) withdrawCredit(world, self, token, credit, self).predict();
  return world.bookOf(token).record(world);
}

function takeBinFees(world: World, pool: BinPoolState, isTokenA: boolean): bigint {
  refuseIf(world.factory.receiver !== world.deployment.distributor.address, "NotBinFeeReceiver");
  world.factory.claim(world, pool, isTokenA);
  return world.bookOf(tradedTokens(pool, isTokenA)[0]).record(world);
}

export function sweepPools(world: World, from: string, rangePools: RangePoolState[], binPools: BinPoolState[]): Call {
  const { distributor } = world.deployment;
  function predict(): void {
    for (const pool of rangePools) withdrawProtocolFee(world, distributor.address, pool, true).predict();
    world.count("hooked pools swept", rangePools.filter(({ hook }) => hook).length);
    for (const token of rangePools.flatMap(({ tokens }) => tokens))
      if (creditOf(world, token) > 0n) takeCredit(world, token);
    for (const pool of binPools) for (const isTokenA of [true, false]) takeBinFees(world, pool, isTokenA);
  }
  const keys = rangePools.map(({ key }) => key);
  const contracts = binPools.map(({ contract }) => contract);
  return { ...distributor.prepare("sweep", keys, contracts), from, predict };
}

/** Mostly the pools whose fees are the distributor's. */
export function sweep(world: World, random: Random): Call | undefined {
  const { exchange, factory, deployment } = world;
  const takes = (receiver: string): boolean =>
    receiver === deployment.distributor.address ? !random.oneIn(4) : random.oneIn(12);
  const rangePools = exchange.pools.filter((pool) => takes(exchange.receiverOf(pool)));
  const binPools = factory.pools.filter(() => takes(factory.receiver));
  return rangePools.length + binPools.length > 0
    ? sweepPools(world, world.anyUser(random), rangePools, binPools)
    : undefined;
}

export function sweepBinPool(world: World, random: Random): Call | undefined {
  const pool = random.maybePick(world.factory.pools);
  const isTokenA = random.flag();
  if (!pool) return undefined;
  return {
    ...world.deployment.distributor.prepare("sweepBinPool", pool.contract, isTokenA),
    from: world.anyUser(random),
    predict: () => takeBinFees(world, pool, isTokenA),
  };
}

/** Prefers a token of which something has arrived. */
export function record(world: World, random: Random): Call {
  const { distributor } = world.deployment;
  const token =
    random.maybePick(world.tokens.filter((each) => world.ledger.of(each, distributor) > 0n)) ??
    random.pick(world.tokens);
  const isCredit = random.oneIn(4);
  return {
    ...distributor.prepare(isCredit ? "sweepCredit" : "record", token),
    from: world.anyUser(random),
    predict: () => (isCredit ? takeCredit(world, token) : world.bookOf(token).record(world)),
  };
}

export function claimTokens(world: World, from: string, tokens: string[], recipient: string): Call {
  const predict = (): bigint[] => tokens.map((token) => world.bookOf(token).claim(world, from, recipient));
  return { ...world.deployment.distributor.prepare("claim", tokens, recipient), from, predict };
}

export function claim(world: World, random: Random): Call {
  const { distributor } = world.deployment;
  const from = world.anyUser(random);
  const book = random.pick([...world.books.values()]);
  const recipient = random.mostly(world.anyRecipient(random, distributor), [book.vault], 32);
  // A vault's other tokens are beyond the books, so a vault is offered only its own.
  const others = recipient === book.vault ? [] : random.shuffled(world.tokens).slice(0, 3);
  if (!random.oneIn(3)) return claimTokens(world, from, [book.token, ...others], recipient);
  return {
    ...distributor.prepare("claimToken", book.token, recipient),
    from,
    predict: () => book.claim(world, from, recipient),
  };
}
