import { expect } from "chai";
import { MaxUint256, toBeHex, type Log } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { abi, ANY_PRICE, byAddress, E18, LIQUIDITY, noLimit, poolIdOf, SHARE, TIER } from "../support/exchange";
import { anyDice, pick, type Dice } from "../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../support/random/runs";
import { rejects } from "../support/sdk/refusals";
import { spyProvider } from "../support/sdk/world";

/** Range pools of one pair, each with a wide position that stays. */
async function deployWorld() {
  const [admin, alice, bob] = await ethers.getSigners();
  const protocol = await sdk.deployProtocol(admin, { protocolFee: SHARE });
  const { clamm } = protocol;
  const users = [alice, bob];
  const tokens = [];
  for (const symbol of ["A", "B"]) {
    const token = await ethers.deployContract("TestToken", [symbol, 18]);
    for (const user of [admin, ...users]) {
      await token.mint(user, 2n ** 120n);
      await token.connect(user).approve(clamm, MaxUint256);
    }
    tokens.push(token.target);
  }
  const [tokenX, tokenY] = tokens.sort(byAddress);
  await clamm.addFeeTier(TIER);
  await clamm.createPool(tokenX, tokenY, TIER, 10n ** 24n, 0);
  const keys = [{ tokenX, tokenY, feeTier: TIER }];
  for (const key of keys) await clamm.createPosition(key, -9e3, 9e3, LIQUIDITY, ...ANY_PRICE);
  return { protocol, clamm, admin, users, keys, exchange: await sdk.connectExchange(alice, protocol) };
}

type World = Awaited<ReturnType<typeof deployWorld>>;

const sizeOf = ({ digits }: Dice) => E18 / 100n + (digits % (E18 / 50n));
const rangeOf = ({ b, c }: Dice) => [100 * ((b % 5) - 3), 100 * ((b % 5) - 2 + (c % 3))] as const;
const depositOf = ([lowerTick, upperTick]: readonly unknown[], dice: Dice) =>
  [lowerTick, upperTick, sizeOf(dice), sizeOf(dice), ...ANY_PRICE] as never;
const tickOf = async ({ clamm }: World, { tokenX, tokenY, feeTier }) =>
  Number((await clamm.getPool(tokenX, tokenY, feeTier)).currentTickIndex);

/** Makes an operation on one of a user's tokens, which does nothing if there is none of these kinds. */
const onToken = (kinds: bigint[], act) => async (world: World, dice: Dice) => {
  const user = world.users[dice.user];
  const owned = (await world.clamm.getNfts(user, 200, 0)).nfts.toArray().filter(({ kind }) => kinds.includes(kind));
  return owned.length > 0 && act(world.clamm.connect(user), pick(owned, dice.a), dice, world);
};

/** Each operation, with how often it is chosen. None may revert. */
const OPERATIONS: Record<string, [number, (world: World, dice: Dice) => Promise<unknown>]> = {
  swap: [
    4,
    async (world, dice) => {
      const key = pick(world.keys, dice.a);
      const xToY = (await tickOf(world, key)) >= 0;
      return world.clamm.swap(key, xToY, 2n * sizeOf(dice), dice.flag, noLimit(xToY));
    },
  ],
  mint: [
    2,
    ({ clamm, keys, users }, dice) =>
      clamm.mintNft(pick(keys, dice.a), depositOf(rangeOf(dice), dice), users[dice.user]),
  ],
  list: [
    1,
    ({ clamm, keys, users }, dice) =>
      clamm.connect(users[dice.user]).createPosition(pick(keys, dice.a), ...rangeOf(dice), LIQUIDITY, ...ANY_PRICE),
  ],
  wrap: [
    1,
    async ({ clamm, users }, { user }) => {
      const [first] = await clamm.getAllPositions(users[user]);
      return first && clamm.connect(users[user]).wrapPosition(0, first.id);
    },
  ],
  add: [
    1,
    onToken([0n], (clamm, { id, lowerTick, upperTick, owner }, dice) =>
      clamm.reinvestNft(id, depositOf([lowerTick, upperTick], dice), owner),
    ),
  ],
  move: [
    1,
    onToken([0n], (clamm, { id, owner }, dice) => clamm.reinvestNft(id, depositOf(rangeOf(dice), dice), owner)),
  ],
  withdraw: [
    2,
    onToken([0n], (clamm, { id, liquidity, owner }, { b }) =>
      clamm.withdrawNft(id, pick([0n, liquidity / 3n, liquidity], b), 0, 0, owner),
    ),
  ],
  order: [
    4,
    async (world, dice) => {
      const key = pick(world.keys, dice.a);
      // Few prices, so that orders share books. Each is on the side of the market on which it can wait.
      const tick = 100 * ((dice.b % 7) - 3);
      const distance = tick - (await tickOf(world, key));
      if (Math.abs(distance) < 20) return undefined;
      const price = await world.clamm.getSqrtPriceAtTick(tick);
      return world.clamm.placeOrder(key, distance > 0, sizeOf(dice) / 10n, price, world.users[dice.user]);
    },
  ],
  closeOrder: [2, onToken([1n, 2n], (clamm, { id, owner }) => clamm.closeOrder(id, 0, 0, owner))],
  extendOracle: [
    1,
    async ({ clamm, keys: [key] }, { b }) => {
      const { oracleWindow } = await clamm.getExtensions(key);
      // A window that is no longer than the last changes nothing.
      return clamm.extendOracle(key, oracleWindow === 0n || b % 3 === 0 ? 1_800n : oracleWindow + 60n);
    },
  ],
  transfer: [
    1,
    onToken([0n, 1n, 2n], (clamm, { id, owner }, { b }, { users }) => clamm.transferFrom(owner, pick(users, b), id)),
  ],
};

/** Beyond every other range: one that a swap fills, one in which it stops, and one that it does not reach. */
async function leaveOrderOfEachState({ clamm, keys: [key], users }: World) {
  for (const tick of [1_000, 1_100, 1_200]) {
    await clamm.placeOrder(key, true, E18, await clamm.getSqrtPriceAtTick(tick), users[0]);
  }
  const bought = async () => (await clamm.getNfts(users[0], 200, 0)).nfts.at(-2).principalY;
  while ((await bought()) === 0n) await clamm.swap(key, false, E18 / 3n, true, noLimit(false));
}

/** Every token as the contract shows it, in the form of a history. */
async function tokensOf({ clamm, users }: World) {
  const pages = await Promise.all(users.map((user) => clamm.getNfts(user, 200, 0)));
  return pages
    .flatMap(({ nfts }) => [...nfts])
    .map(
      ({
        id,
        owner,
        poolKey: { tokenX, tokenY, feeTier },
        lowerTick,
        upperTick,
        liquidity,
        kind,
        filled,
        principalX,
        principalY,
      }) => {
        const key = { tokenX, tokenY, feeTier: { fee: feeTier.fee, tickSpacing: Number(feeTier.tickSpacing) } };
        const ticks = { lowerTick: Number(lowerTick), upperTick: Number(upperTick) };
        return {
          record: { id, owner, poolId: poolIdOf(key), key, ...ticks, liquidity },
          kind,
          filled,
          bought: kind === 1n ? principalY : principalX,
        };
      },
    )
    .sort((a, b) => byId(a.record, b.record));
}

const byId = (a, b) => Number(a.id - b.id);
const isEvent = (name: string, { topics }: Log) => topics[0] === abi.getEvent(name).topicHash;

describe("replayLogs, after a random run of the range pools' extensions,", () => {
  const counts: Record<string, number> = {};
  let world: World, history: sdk.History;

  before(async () => {
    world = await deployWorld();
    const names = Object.entries(OPERATIONS).flatMap(([name, [weight]]) => Array(weight).fill(name));
    const steps = fc.tuple(fc.noBias(fc.constantFrom(...names)), anyDice);
    for (const [name, dice] of fc.sample(steps, { seed: FIRST_SEED, numRuns: STEPS })) {
      if (await OPERATIONS[name][1](world, dice)) counts[name] = (counts[name] ?? 0) + 1;
    }
    await leaveOrderOfEachState(world);
    history = await sdk.replayLogs(world.exchange);
  });

  /** A replay from a node whose answers of logs are changed. */
  async function replayThrough(change: (logs: Log[]) => unknown[]) {
    const provider = spyProvider(async (method, _, pass) =>
      method === "eth_getLogs" ? change((await pass()) as Log[]) : pass(),
    );
    return sdk.replayLogs(await sdk.connectExchange(provider, world.protocol));
  }

  it("gives the pools that the contract's views give", async () => {
    expect(history.pools).to.deep.equal((await sdk.readSnapshot(world.exchange, { depth: 500 })).pools);
    reportCounts(counts, Object.keys(OPERATIONS));
  });

  it("gives each position token to its holder, and keeps it out of the lists", async () => {
    const tokens = (await tokensOf(world)).filter(({ kind }) => kind === 0n).map(({ record }) => record);
    expect([...history.rangeTokens].sort(byId))
      .to.deep.equal(tokens)
      .and.not.have.lengthOf(0);

    const lists = await Promise.all([world.admin, ...world.users].map((user) => world.clamm.getAllPositions(user)));
    expect(history.rangePositions.map(({ id, index }) => [id, index])).to.have.deep.members(
      lists.flatMap((list) => [...list].map(({ id }, index) => [id, index])),
    );
  });

  it("gives each order with its state", async () => {
    const expected = (await tokensOf(world))
      .filter(({ kind }) => kind !== 0n)
      .map(({ record, kind, filled, bought }) => ({
        ...record,
        xToY: kind === 1n,
        state: filled ? "filled" : bought > 0n ? "partly filled" : "open",
      }));
    expect(history.orders).to.have.lengthOf(expected.length);
    for (const [place, order] of history.orders.entries()) expect(order).to.deep.include(expected[place]);
    expect(history.orders.slice(-3).map(({ state }) => state)).to.deep.equal(["filled", "partly filled", "open"]);
    expect(history.orders.at(-1).amount).to.be.within(E18 - 1n, E18);
    const books = new Set(history.orders.map(({ bookId }) => bookId));
    expect(books.size, "books, some of which are shared").to.be.below(history.orders.length);
  });

  it("notices that the node has lost an order's own events, although it has its book's", async () => {
    const { id } = history.orders.at(-1);
    const isKept = (log: Log) =>
      !(isEvent("Transfer", log) || isEvent("OrderPlaced", log)) || BigInt(log.topics[3]) !== id;
    await rejects(
      replayThrough((logs) => logs.filter(isKept)),
      "IncompleteHistory",
      "show whose liquidity",
    );
  });

  it("gives each oracle's window, and notices that the node has lost its events", async () => {
    const [key] = world.keys;
    const window = Number((await world.clamm.getExtensions(key)).oracleWindow);
    expect(history.oracles).to.deep.equal([{ poolId: poolIdOf(key), window }]);
    const lossy = replayThrough((logs) => logs.filter((log) => !isEvent("OracleExtended", log)));
    await rejects(lossy, "IncompleteHistory", `disagree with the chain about pool ${poolIdOf(key)}`);
  });

  it("does not take an ERC-20's Transfer for that of a position token", async () => {
    const [{ id, owner }] = history.rangeTokens;
    const topics = [abi.getEvent("Transfer").topicHash, toBeHex(owner, 32), toBeHex(world.admin.address, 32)];
    const payment = { address: world.keys[0].tokenX, topics, data: toBeHex(id, 32) };
    const withPayment = (logs: Log[]) => [
      ...logs.slice(0, -1),
      ...logs.slice(-1).flatMap((log) => [log, { ...log, ...payment }]),
    ];
    expect(await replayThrough(withPayment)).to.deep.equal(history);
  });

  it("notices that the node has lost every Transfer of a token", async () => {
    const { id } = history.rangeTokens[0];
    const isKept = (log: Log) => !isEvent("Transfer", log) || BigInt(log.topics[3]) !== id;
    await rejects(
      replayThrough((logs) => logs.filter(isKept)),
      "IncompleteHistory",
      `whose liquidity position ${id} holds`,
    );
  });

  it("notices that the node has lost a token's last Transfer", async () => {
    const [{ id, owner }] = history.rangeTokens;
    const holder = world.users.find(({ address }) => address === owner);
    const other = world.users.find((user) => user !== holder);
    const { hash } = await world.clamm.connect(holder).transferFrom(holder, other, id);
    const lossy = replayThrough((logs) => logs.filter(({ transactionHash }) => transactionHash !== hash));
    await rejects(lossy, "IncompleteHistory", "disagree with the chain about the tokens of");
  });
});
