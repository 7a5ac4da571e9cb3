import { loadFixture, mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, type Log } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { connectBinPool } from "../../sdk/abi/contracts";
import { BinKind } from "../../sdk/engine/bins/types";
import { connectExchange } from "../../sdk/client/connect";
import { deployBinPool } from "../../sdk/deploy/bin-pool";
import { deployProtocol } from "../../sdk/deploy/protocol";
import { TickworkError } from "../../sdk/base/error";
import { replayLogs } from "../../sdk/features/history/replay";
import { readSnapshot } from "../../sdk/pools/snapshot";
import { findRoute } from "../../sdk/routing/route";
import { CALL_BACK, depositOf, newClient, orderOf, payoutTo, poolAbi, span, USUAL } from "../support/bins/market";
import { abi, ANY_PRICE, byAddress, E18, FAR_FUTURE, LIQUIDITY, noLimit, poolIdOf, SHARE } from "../support/exchange";
import { releaseTraces } from "../support/memory";
import { anyDice, pick, type Dice } from "../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../support/random/runs";

const TIERS = [10, 30, 100].map((tickSpacing) => ({ fee: BigInt(tickSpacing) * 10n ** 8n, tickSpacing }));
const MOVING = [BinKind.Right, BinKind.Left, BinKind.Both];
const CREATE_PERMISSIONED = "createPermissioned(uint64,uint16,uint32,address,address,int32,uint8,address)";

/** Both engines, with tokens of 6, 18 and 24 decimals and a protocol fee. The last pool of each has no liquidity. */
async function deployWorld() {
  // The tokens have a deployer of their own, so that their order does not depend on the length of a deployment.
  const [admin, alice, bob, , minter] = await ethers.getSigners();
  const protocol = await deployProtocol(admin, { protocolFee: SHARE });
  const { clamm, factory, positions } = protocol;
  const client = await newClient();
  const users = [alice, bob];

  const tokens = [];
  for (const decimals of [6, 18, 24]) {
    const token = await ethers.deployContract("TestToken", [`T${decimals}`, decimals], minter);
    for (const holder of [...users, client]) await token.mint(holder, 2n ** 120n);
    for (const user of users) for (const to of [clamm, positions]) await token.connect(user).approve(to, MaxUint256);
    tokens.push({ target: token.target, unit: 10n ** BigInt(decimals) });
  }
  const [X, Y, Z] = tokens.sort(byAddress);
  await factory.setProtocolLendingFeeRate(10n ** 15n);
  const firstPoolBlock = (await time.latestBlock()) + 1;

  const keys = TIERS.map((feeTier) => ({ tokenX: X.target, tokenY: Y.target, feeTier }));
  for (const { feeTier } of keys) await clamm.createPool(X.target, Y.target, feeTier, 10n ** 24n, 0);
  for (const key of keys.slice(0, 2)) await clamm.connect(bob).createPosition(key, -9e3, 9e3, LIQUIDITY, ...ANY_PRICE);

  // The permissioned pool comes first here, and last in the directory.
  const settings = [0, USUAL.tickSpacing, USUAL.lookback, X.target, Z.target, 0, 15, client.address] as const;
  const reserved = connectBinPool(await factory[CREATE_PERMISSIONED].staticCall(...settings), client);
  await factory[CREATE_PERMISSIONED](...settings);
  const open = async (a, b, changes = {}) =>
    (await deployBinPool(admin, factory, { tokenA: a.target, tokenB: b.target, ...USUAL, ...changes })).connect(client);
  const markets = [
    { pool: await open(X, Y), units: [X.unit, Y.unit] },
    { pool: await open(Y, Z, { fee: [10n ** 15n, 10n ** 16n] }), units: [Y.unit, Z.unit] },
    { pool: reserved, units: [X.unit, Z.unit] },
  ];
  for (const { pool } of markets) {
    const ticks = span(-8, 8);
    await pool.addLiquidity(client, 0, { kind: 0, ticks, amounts: ticks.map(() => 3n * E18) }, CALL_BACK);
  }
  await open(X, Z, { activeTick: -7, kinds: [BinKind.Static] });

  const exchange = await connectExchange(alice, protocol);
  return { ...protocol, admin, users, client, keys, markets, reserved, exchange, firstPoolBlock };
}

type World = Awaited<ReturnType<typeof deployWorld>>;

const activeTickOf = async (pool) => Number((await pool.getState()).activeTick);
const oddSize = ({ digits }: Dice, unit: bigint) => unit + (digits % (4n * unit));

async function binDeposit({ pool, units }: World["markets"][number], dice: Dice) {
  const lower = (await activeTickOf(pool)) - 1 - (dice.b % 2);
  const [maxAmountA, maxAmountB] = units.map((unit) => oddSize(dice, unit));
  return depositOf(lower, lower + 3, { kind: pick(MOVING, dice.c), maxAmountA, maxAmountB });
}

/** Makes an operation on one of a user's range positions, which does nothing if there are none. */
const onRangePosition = (act) => async (world: World, dice: Dice) => {
  const user = world.users[dice.user];
  // The first of bob's positions are the pools' wide ones, which stay.
  const first = 2 * dice.user;
  const count = Number(await world.clamm.getUserPositionAmount(user));
  return count > first && act(world.clamm.connect(user), first + (dice.a % (count - first)), dice, world);
};

const onBinPosition = (act) => async (world: World, dice: Dice) => {
  const user = world.users[dice.user];
  const [ids] = await world.positions.getPositionIds(user, 100, 0);
  return ids.length > 0 && act(world.positions.connect(user), pick([...ids], dice.a), dice, world);
};

/** Each operation, with how often it is chosen. None may revert. */
const OPERATIONS: Record<string, [number, (world: World, dice: Dice) => Promise<unknown>]> = {
  rangeOpen: [
    3,
    ({ clamm, users, keys }, dice) => {
      const lower = 300 * ((dice.b % 5) - 3);
      const range = [lower, lower + 300 * (1 + (dice.c % 3))] as const;
      return clamm.connect(users[dice.user]).createPosition(keys[dice.a % 2], ...range, LIQUIDITY, ...ANY_PRICE);
    },
  ],
  rangeSwap: [
    3,
    async ({ clamm, users, keys }, dice) => {
      const key = keys[dice.a % 2];
      const xToY = (await clamm.getPool(key.tokenX, key.tokenY, key.feeTier)).currentTickIndex >= 0n;
      return clamm.connect(users[0]).swap(key, xToY, oddSize(dice, E18 / 80n), dice.flag, noLimit(xToY));
    },
  ],
  rangeResize: [
    1,
    onRangePosition((clamm, index, dice) =>
      clamm.changeLiquidity(index, oddSize(dice, LIQUIDITY / 100n), dice.flag, ...ANY_PRICE),
    ),
  ],
  rangeTransfer: [
    2,
    onRangePosition((clamm, index, { b }, { users }) => clamm.transferPosition(index, pick(users, b))),
  ],
  rangeClose: [1, onRangePosition((clamm, index) => clamm.removePosition(index))],
  binOpen: [
    4,
    async ({ positions, users, markets }, dice) => {
      const market = markets[dice.a % 2];
      const user = users[dice.user];
      return positions.connect(user).openPosition(market.pool, await binDeposit(market, dice), user, FAR_FUTURE);
    },
  ],
  binSwap: [
    8,
    async ({ markets, users }, dice) => {
      const { pool, units } = pick(
        [0, 0, 1, 1, 2].map((place) => markets[place]),
        dice.a,
      );
      const tick = await activeTickOf(pool);
      const aIn = Math.abs(tick) > 3 ? tick < 0 : dice.flag;
      const amount = 2n * oddSize(dice, units[Number(aIn === dice.otherFlag)]);
      await time.increase(dice.b % 4 === 0 ? 1 : 2 * USUAL.lookback);
      const changes = { exactOutput: dice.otherFlag, tickLimit: tick + (aIn ? 2 : -2) };
      return pool.swap(users[1], orderOf(aIn, amount, changes), CALL_BACK);
    },
  ],
  binIncrease: [
    1,
    onBinPosition(async (positions, id, dice, { markets }) => {
      const { pool: address } = await positions.getPosition(id);
      const market = markets.find(({ pool }) => pool.target === address);
      return positions.increasePosition(id, await binDeposit(market, dice), FAR_FUTURE);
    }),
  ],
  binDecrease: [
    2,
    onBinPosition((positions, id, dice, { admin }) =>
      positions.decreasePosition(id, dice.b % 3 === 0 ? E18 : oddSize(dice, E18 / 6n), payoutTo(admin), FAR_FUTURE),
    ),
  ],
  binTransfer: [
    2,
    onBinPosition((positions, id, { user }, { users }) => positions.transferFrom(users[user], users[1 - user], id)),
  ],
  binClose: [
    2,
    onBinPosition((positions, id, _, { admin }) => positions.closePosition(id, payoutTo(admin), FAR_FUTURE)),
  ],
  // The id may be that of a live bin, or of none.
  migration: [1, ({ markets }, { a, b, c }) => markets[a % 2].pool.migrateBinUpStack(15 + (b % 30), c % 2)],
  directWithdrawal: [
    1,
    ({ markets, admin }, dice) => {
      const params = { binIds: [9, 999, 1 + (dice.b % 17)], amounts: [E18 / 70n, 0n, oddSize(dice, E18 / 100n)] };
      return pick(markets, dice.a).pool.removeLiquidity(admin, 0, params);
    },
  ],
  upkeep: [
    1,
    async ({ markets, factory, reserved, client }, dice) => {
      const { pool, units } = pick(markets, dice.a);
      await factory["claimProtocolFeeForPool(address,bool)"](pool, dice.flag);
      await pool.flashLoan(client, units[0] / 700n, units[1] / 300n, CALL_BACK);
      await factory.setProtocolFeeRatio(dice.b % 251);
      await factory.updateProtocolFeeRatioForPool(pool);
      return reserved.setFee(oddSize(dice, 10n ** 15n), BigInt(dice.c) * 10n ** 9n);
    },
  ],
};

/** The positions that the contracts' own views give, in the form and the order of a history. */
async function positionsAt({ clamm, positions, users }: World, blockTag: number) {
  const rangePositions = [];
  const binPositions = [];
  for (const { address: owner } of users) {
    for (const [index, position] of (await clamm.getAllPositions(owner, { blockTag })).entries()) {
      const { id, liquidity, poolKey, lowerTickIndex, upperTickIndex } = position;
      const feeTier = { fee: poolKey.feeTier.fee, tickSpacing: Number(poolKey.feeTier.tickSpacing) };
      const key = { tokenX: poolKey.tokenX, tokenY: poolKey.tokenY, feeTier };
      const ticks = { lowerTick: Number(lowerTickIndex), upperTick: Number(upperTickIndex) };
      rangePositions.push({ id, owner, index, poolId: poolIdOf(key), key, ...ticks, liquidity });
    }
    for (const id of (await positions.getPositionIds(owner, 1_000, 0, { blockTag }))[0]) {
      const { pool, amountA, amountB, bins: holdings } = await positions.getPosition(id, { blockTag });
      const bins = [...holdings].map(({ binId, liveBinId, kind, tick, shares, amountA, amountB }) => ({
        ...{ binId: Number(binId), liveBinId: Number(liveBinId), kind: Number(kind), tick: Number(tick) },
        ...{ shares, amountA, amountB },
      }));
      binPositions.push({ id, owner, poolId: pool, amountA, amountB, bins });
    }
  }
  return { rangePositions: rangePositions.sort(byId), binPositions: binPositions.sort(byId) };
}

const byId = (a, b) => Number(a.id - b.id);

/** Replays up to a block, and holds the result to the contracts' views. */
async function expectFaithful(world: World, block?: number) {
  const history = await replayLogs(world.exchange, { block });
  const snapshot = await readSnapshot(world.exchange, { block, depth: 100 });
  const sorted = { ...history, rangePositions: [...history.rangePositions].sort(byId) };
  expect(sorted).to.deep.equal({
    ...snapshot,
    rangeTokens: [],
    orders: [],
    oracles: [],
    unlistedPools: [],
    ...{ meters: [], binFarms: [], offers: [], votes: [], listedFarms: [] },
    ...(await positionsAt(world, snapshot.block)),
  });
  return history;
}

/** The exchange behind a node with some of its methods replaced. */
function behind({ exchange }: World, methods: object) {
  const provider = new Proxy(exchange.provider, {
    get: (real, name) => methods[name] ?? (typeof real[name] === "function" ? real[name].bind(real) : real[name]),
  });
  return { ...exchange, provider };
}

const getLogs = (filter) => ethers.provider.getLogs(filter);
const lengthOf = ({ fromBlock, toBlock }) => toBlock - fromBlock + 1;

async function expectFailure(promise: Promise<unknown>, code: string, wording: RegExp) {
  const error = await promise.then(() => "no error").catch((thrown) => thrown);
  expect(error).to.be.instanceOf(TickworkError).and.to.include({ code });
  expect(error.message).to.match(wording);
}

describe("replayLogs", () => {
  describe("after a random run", () => {
    const counts: Record<string, number> = {};
    const count = (what: string) => (counts[what] = (counts[what] ?? 0) + 1);
    let world: World, history: Awaited<ReturnType<typeof replayLogs>>, logs: Log[], halfway: number;

    before(async () => {
      world = await loadFixture(deployWorld);
      const names = Object.entries(OPERATIONS).flatMap(([name, [weight]]) => Array(weight).fill(name));
      const steps = fc.tuple(fc.noBias(fc.constantFrom(...names)), anyDice);
      for (const [step, [name, dice]] of fc.sample(steps, { seed: FIRST_SEED, numRuns: STEPS }).entries()) {
        if (await OPERATIONS[name][1](world, dice)) count(name);
        if (step === STEPS >> 1) halfway = await time.latestBlock();
        if (step % 25 === 0) await releaseTraces();
      }
      // Other tests may have left their own deployments in earlier blocks.
      logs = await getLogs({ fromBlock: world.firstPoolBlock });
      history = await replayLogs(world.exchange);
    });

    const logsOf = (name: string, source = poolAbi) => {
      const { topicHash } = source.getEvent(name);
      return logs.filter(({ topics }) => topics[0] === topicHash);
    };

    it("gives the pools and positions that the contracts' views give", async () => {
      await expectFaithful(world);
      const events = ["PoolBinMoved", "PoolBinMerged", "PoolMigrateBinsUpStack"];
      for (const name of events) counts[name] = logsOf(name).length;
      counts.TicksCrossed = logsOf("TicksCrossed", abi).length;
      const holdings = history.binPositions.flatMap(({ bins }) => bins);
      counts.mergedHoldings = holdings.filter(({ binId, liveBinId }) => binId !== liveBinId).length;
      reportCounts(counts, [...Object.keys(OPERATIONS), ...events, "TicksCrossed", "mergedHoldings"]);
    });

    it("stops at an earlier block", async () => {
      expect((await expectFaithful(world, halfway)).block).to.equal(halfway);
    });

    it("serves the router as a snapshot", async () => {
      const order = { tokenIn: world.keys[0].tokenX, tokenOut: world.keys[0].tokenY, amountIn: 10n ** 6n };
      expect(findRoute(history, order)).to.deep.equal(findRoute(await readSnapshot(world.exchange), order));
    });

    it("is the same from a node that refuses long ranges and long lists of addresses", async () => {
      const exchange = behind(world, {
        getLogs: (filter) =>
          lengthOf(filter) > 40 || filter.address.length > 3 ? Promise.reject(new Error("no")) : getLogs(filter),
      });
      const fromBlock = world.firstPoolBlock;
      expect(await replayLogs(exchange, { fromBlock, blocksPerRequest: 128 })).to.deep.equal(history);
    });

    it("ignores the same events from any other address", async () => {
      const withCopies = (log: Log) => [log, { ...log, address: world.client.address }];
      const exchange = behind(world, { getLogs: async () => logs.flatMap(withCopies) });
      expect(await replayLogs(exchange, { blocksPerRequest: 10 ** 9 })).to.deep.equal(history);
    });

    it("refuses a fromBlock after a pool's creation", async () => {
      const late = replayLogs(world.exchange, { fromBlock: halfway });
      await expectFailure(late, "IncompleteHistory", /do not show the creation of .* Set fromBlock at or before/);
    });

    const LOSSES: [string, () => Log, RegExp][] = [
      ["a range swap", () => logsOf("Swap", abi)[0], /A swap in pool 0x\w{64} does not follow/],
      ["a range deposit", () => logsOf("PositionCreated", abi)[0], /A swap in pool 0x\w{64} does not follow/],
      ["a bin swap", () => logsOf("PoolSwap")[0], /in pool 0x\w{40} does not follow/],
      ["a bin deposit", () => logsOf("PoolAddLiquidity")[0], /creation of bin \d+|does not follow/],
      [
        "a minting",
        () => logsOf("Transfer", world.positions.interface).find(({ address }) => address === world.positions.target),
        /bin position 1\b/,
      ],
    ];
    for (const [what, find, wording] of LOSSES) {
      it(`notices that the node has lost ${what}`, async () => {
        const lost = find();
        const exchange = behind(world, { getLogs: async () => logs.filter((log) => log !== lost) });
        await expectFailure(replayLogs(exchange, { blocksPerRequest: 10 ** 9 }), "IncompleteHistory", wording);
      });
    }
  });

  it("gives nothing for a deployment without pools", async () => {
    const { exchange, firstPoolBlock } = await loadFixture(deployWorld);
    const history = await replayLogs(exchange, { block: firstPoolBlock - 1 });
    expect(history).to.deep.include({ pools: [], rangePositions: [], binPositions: [] });
  });

  it("notices a fromBlock that misses pools of which no later log speaks", async () => {
    const { exchange } = await loadFixture(deployWorld);
    await mine();
    const late = replayLogs(exchange, { fromBlock: await time.latestBlock() });
    await expectFailure(late, "IncompleteHistory", /do not show the creation of range pool/);
  });

  it("follows a price that stands exactly on a tick, from either side", async () => {
    const world = await loadFixture(deployWorld);
    const clamm = world.clamm.connect(world.users[0]);
    const key = world.keys[2];
    const price = await clamm.getSqrtPriceAtTick(-100);
    const expectOnTick = async (currentTick: number) =>
      expect((await expectFaithful(world)).pools[2]).to.include({ sqrtPrice: price, currentTick });
    // The lower range is so deep that a few units cannot move its price.
    await clamm.createPosition(key, -200, -100, 10n ** 36n, ...ANY_PRICE);
    await clamm.createPosition(key, -100, 100, 10n ** 12n, ...ANY_PRICE);

    // The upper range holds 4,987 of Y down to the tick, which cost 5,064 of X with the fee.
    const start = await takeSnapshot();
    await clamm.swap(key, true, 4_987n, false, price);
    await expectOnTick(-100);

    await start.restore();
    await clamm.swap(key, true, 5_080n, true, 0n);
    await expectOnTick(-200);
    await clamm.removePosition(1);
    await clamm.createPosition(key, -100, 0, LIQUIDITY, ...ANY_PRICE);
    await expectOnTick(-200);
    for (const index of [1, 0]) await clamm.removePosition(index);
    await expectOnTick(-100);
  });

  it("follows the swaps and deposits of a netted batch, and a loan changes nothing", async () => {
    const world = await loadFixture(deployWorld);
    const [key] = world.keys;
    const [alice] = world.users;
    const steps = [
      abi.encodeFunctionData("borrow", [key.tokenY, E18 / 10n, alice.address]),
      abi.encodeFunctionData("createPosition", [key, -100, 100, LIQUIDITY, ...ANY_PRICE]),
      abi.encodeFunctionData("swap", [key, true, E18 / 50n, true, noLimit(true)]),
      abi.encodeFunctionData("keepAsCredit", [key.tokenY]),
    ];
    await expect(world.clamm.connect(alice).multicallNet(steps)).to.emit(world.clamm, "Borrowed");
    const { pools, rangePositions } = await expectFaithful(world);
    expect(rangePositions).to.have.lengthOf(3);
    expect(pools[0]).to.have.property("currentTick").below(-100);
  });

  it("counts a stranger's deposit for a position only in the bins that the position lists", async () => {
    const world = await loadFixture(deployWorld);
    const { users, markets } = world;
    const positions = world.positions.connect(users[0]);
    const { pool, units } = markets[0];
    const gift = { kind: BinKind.Static, ticks: [1, 5], amounts: [E18, E18] };
    for (const { pool } of markets.slice(0, 2)) await pool.addLiquidity(positions, 1, gift, CALL_BACK);
    const deposit = depositOf(0, 1, { maxAmountA: units[0], maxAmountB: units[1] });
    await positions.openPosition(pool, deposit, users[0], FAR_FUTURE);
    expect((await expectFaithful(world)).binPositions[0].bins).to.have.length(2);

    await positions.decreasePosition(1, E18, payoutTo(users[0]), FAR_FUTURE);
    await pool.addLiquidity(positions, 1, gift, CALL_BACK);
    expect((await expectFaithful(world)).binPositions[0].bins).to.deep.equal([]);
  });

  it("lists a position's bins as the contract does after some are withdrawn", async () => {
    const world = await loadFixture(deployWorld);
    const owner = world.users[0];
    const { pool, units } = world.markets[0];
    const positions = world.positions.connect(owner);
    await positions.openPosition(pool, depositOf(1, 5, { maxAmountB: units[1] }), owner, FAR_FUTURE);
    const ids = (await positions.getPosition(1)).bins.map(({ binId }) => binId);
    await positions.withdrawBins(1, [ids[0], ids[2]], payoutTo(owner), FAR_FUTURE);
    expect((await expectFaithful(world)).binPositions[0].bins).to.have.length(3);
  });

  it("follows deposits into a tick whose shares are dear", async () => {
    const world = await loadFixture(deployWorld);
    const { admin, factory, client, users, markets } = world;
    const tokenA = await markets[0].pool.tokenA();
    const tokenB = await markets[0].pool.tokenB();
    const plenty = markets[0].units.map((unit) => 10n ** 9n * unit);
    const settings = { tokenA, tokenB, ...USUAL, fee: (9n * E18) / 10n };
    const pool = (await deployBinPool(admin, factory, settings)).connect(client);
    await pool.addLiquidity(client, 0, { kind: BinKind.Static, ticks: [0], amounts: [10n ** 8n] }, CALL_BACK);
    for (let i = 0; i < 12; i++)
      await pool.swap(client, orderOf(i % 2 === 0, plenty[i % 2], { tickLimit: 0 }), CALL_BACK);
    const { reserveB, totalSupply } = await pool.getTick(0);
    expect(reserveB / totalSupply).to.be.above(10n ** 8n);

    await pool.addLiquidity(client, 0, { kind: BinKind.Static, ticks: [0], amounts: [1n] }, CALL_BACK);
    const deposit = depositOf(0, 0, { maxAmountA: plenty[0], maxAmountB: plenty[1] });
    await world.positions.connect(users[0]).openPosition(pool, deposit, users[0], FAR_FUTURE);
    expect((await expectFaithful(world)).binPositions).to.have.length(1);
  });

  it("follows a stack of merges that is migrated a step at a time", async () => {
    const world = await loadFixture(deployWorld);
    const { users, markets } = world;
    const positions = world.positions.connect(users[0]);
    const { pool, units } = markets[0];
    // The older bin survives a merge, so opening them from the top down stacks each under the next.
    for (const tick of [3, 2, 1, 0]) {
      const deposit = depositOf(tick, tick, { kind: BinKind.Right, maxAmountA: units[0], maxAmountB: units[1] });
      await positions.openPosition(pool, deposit, users[0], FAR_FUTURE);
    }
    for (const tickLimit of span(1, 6)) {
      await time.increase(USUAL.lookback);
      await pool.swap(users[1], orderOf(true, 100n * units[0], { tickLimit }), CALL_BACK);
    }
    const parentOfLowest = async () => (await pool.getBin(21)).mergeId;
    expect(await parentOfLowest()).to.equal(20n);
    await pool.migrateBinUpStack(21, 1);
    expect(await parentOfLowest()).to.equal(19n);
    await expectFaithful(world);

    await positions.decreasePosition(4, E18 / 3n, payoutTo(users[0]), FAR_FUTURE);
    const { binPositions } = await expectFaithful(world);
    expect(binPositions.map(({ bins }) => bins[0].liveBinId)).to.deep.equal([18, 18, 18, 18]);
  });

  it("refuses options that make no sense", async () => {
    const { exchange, firstPoolBlock: block } = await loadFixture(deployWorld);
    await expectFailure(replayLogs(exchange, { block, fromBlock: block + 1 }), "InvalidOption", /after the last block/);
    await expectFailure(replayLogs(exchange, { fromBlock: -1 }), "InvalidOption", /^fromBlock must be/);
    await expectFailure(replayLogs(exchange, { blocksPerRequest: 0 }), "InvalidOption", /^blocksPerRequest must be/);
  });
});
