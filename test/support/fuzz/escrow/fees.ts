import { refuseIf } from "../../model";
import type { BinPoolTwin } from "../bins/pool";
import { withdrawProtocolFee } from "../range/admin";
import type { RangePool } from "../range/pool";
import { withdrawCredit } from "../range/providing";
import type { Rolls } from "../rolls";
import type { Call, World } from "../world";

const creditOf = (world: World, token: string) =>
  world.exchange.account(world, world.stage.distributor.address).credits.get(token) ?? 0n;

function takeCredit(world: World, token: string) {
  const [self, credit] = [world.stage.distributor.address, creditOf(world, token)];
  if (credit > 0n) withdrawCredit(world, self, token, credit, self).predict();
  return world.books.get(token).record(world);
}

function takeBinFees(world: World, pool: BinPoolTwin, isTokenA: boolean) {
  refuseIf(world.factory.receiver !== world.stage.distributor.address, "NotBinFeeReceiver");
  world.factory.claim(world, pool, isTokenA);
  return world.books.get(pool.ends(isTokenA)[0]).record(world);
}

export function sweepPools(world: World, from: string, rangePools: RangePool[], binPools: BinPoolTwin[]): Call {
  const { distributor } = world.stage;
  function predict() {
    for (const pool of rangePools) withdrawProtocolFee(world, distributor.address, pool, true).predict();
    for (const token of rangePools.flatMap(({ tokens }) => tokens))
      if (creditOf(world, token) > 0n) takeCredit(world, token);
    for (const pool of binPools) for (const isTokenA of [true, false]) takeBinFees(world, pool, isTokenA);
  }
  const args = [rangePools.map(({ key }) => key), binPools.map(({ contract }) => contract)];
  return { from, to: distributor, method: "sweep", args, predict };
}

/** Mostly the pools whose fees are the distributor's. */
export function sweep(world: World, rolls: Rolls) {
  const { exchange, factory, stage } = world;
  const takes = (receiver: string) => (receiver === stage.distributor.address ? !rolls.oneIn(4) : rolls.oneIn(12));
  const rangePools = exchange.pools.filter((pool) => takes(exchange.receiverOf(pool)));
  const binPools = factory.pools.filter(() => takes(factory.receiver));
  return rangePools.length + binPools.length > 0
    ? sweepPools(world, world.anyUser(rolls), rangePools, binPools)
    : undefined;
}

export function sweepBinPool(world: World, rolls: Rolls): Call {
  const [pool, isTokenA] = [rolls.pick(world.factory.pools), rolls.flag()];
  if (!pool) return undefined;
  const predict = () => takeBinFees(world, pool, isTokenA);
  return {
    from: world.anyUser(rolls),
    to: world.stage.distributor,
    method: "sweepBinPool",
    args: [pool.contract, isTokenA],
    predict,
  };
}

/** Prefers a token of which something has arrived. */
export function record(world: World, rolls: Rolls): Call {
  const { distributor } = world.stage;
  const token =
    rolls.pick(world.tokens.filter((each) => world.ledger.of(each, distributor) > 0n)) ?? rolls.pick(world.tokens);
  const [method, predict] = rolls.oneIn(4)
    ? ["sweepCredit", () => takeCredit(world, token)]
    : ["record", () => world.books.get(token).record(world)];
  return { from: world.anyUser(rolls), to: distributor, method, args: [token], predict };
}

export function claimTokens(world: World, from: string, tokens: string[], recipient: string): Call {
  const predict = () => tokens.map((token) => world.books.get(token).claim(world, from, recipient));
  return { from, to: world.stage.distributor, method: "claim", args: [tokens, recipient], predict };
}

export function claim(world: World, rolls: Rolls): Call {
  const [{ distributor }, from, book] = [world.stage, world.anyUser(rolls), rolls.pick([...world.books.values()])];
  const recipient = rolls.mostly(world.anyRecipient(rolls, distributor), [book.vault], 32);
  // A vault's other tokens are beyond the books, so a vault is offered only its own.
  const others = recipient === book.vault ? [] : rolls.shuffled(world.tokens).slice(0, 3);
  if (!rolls.oneIn(3)) return claimTokens(world, from, [book.token, ...others], recipient);
  return {
    from,
    to: distributor,
    method: "claimToken",
    args: [book.token, recipient],
    predict: () => book.claim(world, from, recipient),
  };
}
