// Today's bin pools split a dear tick, and those of release 0.1.0 do not. The SDK must be right about both.
import { expect } from "chai";
import * as sdk from "../../sdk";
import { BinClient__factory, TestToken__factory } from "../../typechain-types";
import { CALL_BACK, depositOf, orderOf, poolAbi } from "../support/bins/market";
import { movePrice } from "../support/bins/moving-price";
import { byAddress, E18, FAR_FUTURE } from "../support/exchange";
import { describeInFullRun } from "../support/full-run";
import { withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { loadWorld, messagesOf } from "../support/sdk/world";

const { Static, Right, Left, Both } = sdk.BinKind;
const LOOKBACK = 100;
const FEWEST = 10n ** 8n;

const mined = async (sending) => (await sending).wait();

/** Two new tokens, held by the sender and by a client of the pools. */
async function newPair({ signer }: sdk.SignerExchange) {
  const client = await (await new BinClient__factory(signer).deploy()).waitForDeployment();
  const tokens = [];
  for (const symbol of ["ONE", "TWO"]) {
    const token = await (await new TestToken__factory(signer).deploy(symbol, 18)).waitForDeployment();
    for (const holder of [signer, client]) await mined(token.mint(holder, 10n ** 30n));
    tokens.push(token);
  }
  const [quote, base] = tokens.sort(byAddress).map(({ target }) => target);
  return { client, pair: { base, quote } };
}

/** A pool whose tick 0 holds only B, in shares that ten crossings at a fee of 90% have made worth billions. */
async function dearPool(exchange: sdk.SignerExchange) {
  const { client, pair } = await newPair(exchange);
  const settings = { price: "1", fee: "90%", tickSpacing: 60, lookback: LOOKBACK };
  const { id } = (await sdk.createBinPool(exchange, { ...pair, ...settings })).pool;
  const pool = sdk.connectBinPool(id, exchange.provider);
  const call = (name: string, ...args: unknown[]) =>
    mined(client.run([{ target: id, value: 0n, data: poolAbi.encodeFunctionData(name, [client.target, ...args]) }]));
  const add = (kind: sdk.BinKind, tick: number, shares: bigint) =>
    call("addLiquidity", 0, { kind, ticks: [tick], amounts: [shares] }, CALL_BACK);
  const buy = (tokenAIn: boolean, amount: bigint, changes = {}) =>
    call("swap", orderOf(tokenAIn, amount, { exactOutput: true, ...changes }), CALL_BACK);
  async function catchUp() {
    const { timestamp } = await exchange.provider.getBlock("latest");
    await (exchange.provider as unknown as { send }).send("evm_mine", [timestamp + LOOKBACK]);
    await buy(true, 10n ** 9n);
  }

  await add(Static, 0, FEWEST);
  for (let i = 0; i < 10; i++) await buy(i % 2 === 0, 100n * E18, { tickLimit: 0 });
  const deposit = {
    ...pair,
    minPrice: "1.003",
    maxPrice: "1.003",
    amounts: { [pair.base]: "1" },
    mode: "left" as const,
  };
  return { pool, add, buy, catchUp, deposit };
}

type DearPool = Awaited<ReturnType<typeof dearPool>>;

async function mergeIntoDearTick({ pool, add, buy, catchUp }: DearPool) {
  await add(Static, -1, E18);
  await buy(false, E18 / 100n);
  for (let i = 0; i < 2; i++) await catchUp();
  await add(Left, 0, FEWEST);
  await add(Left, 1, 10n ** 10n);
  await buy(false, (9n * E18) / 10n);
  await catchUp();
  expect((await pool.getBin(4)).mergeId).to.equal(3n);
}

async function moveIntoDearTick({ pool, add, buy, catchUp }: DearPool) {
  await add(Static, 1, E18);
  await buy(true, ((await pool.getTick(0)).reserveB * 99n) / 100n);
  for (let i = 0; i < 2; i++) await catchUp();
  await add(Right, -1, 100n * E18);
  await buy(true, E18 / 2n);
  expect((await pool.getBin(3)).tick).to.equal(0n);
}

/** A new bin pays the price of a tick's share, so its deposit is replayed rightly only if every split has been. */
async function expectReplayed(exchange: sdk.SignerExchange, steps: ((pool: DearPool) => unknown)[], isSplit: boolean) {
  const pools = [];
  for (const step of steps) {
    const dear = await dearPool(exchange);
    await step(dear);
    await dear.add(Both, 0, FEWEST);
    pools.push(dear.pool);
  }
  const history = await sdk.replayLogs(exchange);
  for (const pool of pools) {
    const { reserveA, reserveB, totalSupply } = await pool.getTick(0);
    expect((reserveA + reserveB) / totalSupply < 2n).to.equal(isSplit);
    const { ticks } = history.pools.find(({ id }) => id === pool.target) as sdk.BinSnapshot;
    expect(ticks).to.deep.include({ index: 0, reserveA, reserveB });
  }
}

describeInFullRun("A dear tick", () => {
  it("is split by a deposit that it would otherwise refuse, in the same transaction", async () => {
    const { asAlice } = await loadWorld();
    const { pool, deposit } = await dearPool(asAlice);
    const preview = await sdk.openBinPosition(asAlice, { ...deposit, preview: true });
    const { amounts } = await preview.send();
    expect([preview.calls.length, amounts[0].units]).to.deep.equal([1, preview.amounts[0].units]);
    expect(amounts[0].units).to.be.within(E18 - 2n, E18);
    expect(await pool.queryFilter(pool.filters.PoolTickSplit())).to.have.lengthOf(1);
    expect(messagesOf(preview).join()).not.to.include("dear");
  });

  it("is replayed as split by a merge, a move and a deposit", async () => {
    const { asAlice } = await loadWorld();
    const depositIn = ({ deposit }: DearPool) => sdk.openBinPosition(asAlice, deposit);
    await expectReplayed(asAlice, [mergeIntoDearTick, moveIntoDearTick, depositIn], true);
  });
});

describeInFullRun("The bin pools of release 0.1.0", () => {
  it("are replayed without splits, and a deposit is told why a dear tick refuses it", () =>
    withReleased(async ({ admin: exchange }) => {
      await expectReplayed(exchange, [mergeIntoDearTick, moveIntoDearTick], false);

      const { deposit } = await dearPool(exchange);
      const cause =
        /^Fees have made the shares from 1 to 1\.006\d+ \w+ per \w+ dear, and this pool is too old to split/;
      expect((await rejects(sdk.openBinPosition(exchange, deposit), "DepositTooSmall")).sentence).to.match(cause);
      const large = { ...deposit, amounts: { [deposit.base]: "2000" }, preview: true } as const;
      expect(messagesOf(await sdk.openBinPosition(exchange, large)).filter((text) => cause.test(text))).to.have.length(
        1,
      );
    }));

  it("take a deposit in a dear tick from today's positions contract, which does not ask them to split it", () =>
    withReleased(async ({ admin: exchange }) => {
      const { signer, contracts, addresses } = exchange;
      const { pool, deposit } = await dearPool(exchange);
      const { positions } = await sdk.deployPeriphery(signer, {
        factory: contracts.factory,
        clamm: contracts.clamm,
        wrappedNative: addresses.wrappedNative,
      });
      await mined(TestToken__factory.connect(deposit.base, signer).approve(positions, E18));
      const { reserveB } = await pool.getTick(0);
      await mined(positions.openPosition(pool, depositOf(0, 0, { maxAmountB: E18 }), signer, FAR_FUTURE));
      expect((await pool.getTick(0)).totalSupply).to.be.closeTo(FEWEST + (FEWEST * E18) / reserveB, 2n);
    }));

  it("take a narrow deposit and its withdrawal after a move within the slippage", () =>
    withReleased(async ({ admin: exchange }) => {
      const { pair } = await newPair(exchange);
      const { pool } = await sdk.createBinPool(exchange, { ...pair, price: "1", fee: "0.1%" });
      const between = (minPrice: string, maxPrice: string) => ({ ...pair, minPrice, maxPrice });
      await sdk.openBinPosition(exchange, { ...between("0.99", "1.01"), amounts: { [pair.base]: "10000" } });

      const narrow = { ...between("0.999", "1.001"), amounts: { [pair.base]: "1" }, preview: true } as const;
      const opening = await sdk.openBinPosition(exchange, narrow);
      await movePrice(exchange, pool.id, 0.4);
      const { id, amounts } = await opening.send();
      // Both bins are now below the price.
      expect(amounts.map(({ value }) => Math.round(Number(value)))).to.deep.equal([0, 2]);

      const closing = await sdk.closeBinPosition(exchange, { id, quote: pair.quote, preview: true });
      await movePrice(exchange, pool.id, -0.4);
      expect((await closing.send()).amounts.map(({ value }) => Math.round(Number(value)))).to.deep.equal([1, 1]);
    }));
});
