import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import { edgeOf, MAX_UINT128, parTick, sum } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  E18,
  encode,
  eventsOf,
  expectMoves,
  LIQUIDITY,
  noLimit,
  refuses,
  TIER,
} from "../../support/exchange";
import { ALL, depositOf } from "../../support/nfts";

const EDGE = edgeOf(TIER.tickSpacing);
const SALE = 10n ** 15n;

const ordersOf = <T>(items: T[]): T[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((first) => ordersOf(items.filter((item) => item !== first)).map((rest) => [first, ...rest]));

describeOnBoth("What the exchange holds", (load) => {
  it("pays everyone in any order of leaving, and only dust stays [I1, I2]", async () => {
    const { clamm, asAdmin, asBob, bob, key, X, Y, open, sell } = await load();
    await open(-100, 20, LIQUIDITY + 1n);
    await asBob.mintNft(key, depositOf(-10, 200, 30n * SALE + 7n, E18), bob);
    await sell(true, 4n * SALE + 1n);
    await sell(false, 13n * SALE + 1n);
    await sell(true, 7n * SALE + 1n);
    const traded = await takeSnapshot();

    const exits = [
      () => clamm.removePosition(0),
      () => asBob.withdrawNft(2, ALL, 0n, 0n, bob),
      () => asAdmin.withdrawProtocolFee(key),
    ];
    for (const order of ordersOf(exits)) {
      await traded.restore();
      for (const leave of order) await leave();
      // Two deposits, up to eight steps, two principals and two fee payments each round by less than a wei.
      for (const token of [X, Y]) expect(await token.balanceOf(clamm)).to.be.at.most(14n);
    }
  });

  it("is not open to one pool's traders because another pool has the same token [I1]", async () => {
    const { asBob, key, X, Z, createPool, open, principalOf } = await load();
    await open(-EDGE, EDGE, 1_000n * LIQUIDITY, await createPool(X, Z));
    await open(0, 10);
    const [held] = await principalOf(0, 10, LIQUIDITY, "down");
    await refuses(asBob.swap(key, false, held + 1n, false, MAX_UINT128), "TickLimitReached", EDGE);
    await expectMoves(asBob.swap(key, false, held, false, MAX_UINT128), asBob, [[X, -held]]);
  });

  it("is the same after a history of netted calls as after the same calls one by one [I1, I29]", async () => {
    const { clamm, asAdmin, alice, key, X, Y } = await load();
    await asAdmin.changeFeeReceiver(key, alice);
    const trade = (xToY: boolean, amount: bigint) => encode("swap", key, xToY, amount, xToY, noLimit(xToY));
    const history = [
      encode("createPosition", key, -100, 20, LIQUIDITY + 1n, ...ANY_PRICE),
      encode("createPosition", key, -10, 200, 3n * LIQUIDITY + 7n, ...ANY_PRICE),
      ...[trade(true, 4n * SALE + 1n), trade(false, 13n * SALE + 1n), trade(true, 7n * SALE + 1n)],
      ...[encode("removePosition", 0), encode("withdrawProtocolFee", key)],
    ];
    const empty = await takeSnapshot();
    const holdings = [];
    for (const batch of [clamm.multicall, clamm.multicallNet]) {
      await empty.restore();
      await batch(history);
      holdings.push([await X.balanceOf(clamm), await Y.balanceOf(clamm)]);
      await clamm.removePosition(0);
      for (const token of [X, Y]) expect(await token.balanceOf(clamm)).to.be.at.most(14n);
    }
    expect(holdings[1]).to.deep.equal(holdings[0]);
  });

  it("gives a donation to no position, and pays nobody's bill with it [I10, I21]", async () => {
    const { clamm, bob, key, X, Y, open, sell } = await load();
    await open(-100, 100);
    const values = async () => [await clamm.removePosition.staticCall(0), await clamm.quote(key, true, SALE, true, 0n)];
    const before = await values();
    for (const token of [X, Y]) await token.connect(bob).transfer(clamm, E18);
    expect(await values()).to.deep.equal(before);
    await expectMoves(sell(true, SALE), bob, [[X, -SALE]]);
  });
});

describeOnBoth("Rounding", (load) => {
  it("costs a deposit and its withdrawal at most a wei of each token, at any price and size [I7, I8, I21]", async () => {
    const { clamm, X, Y, createPool, open } = await load();
    for (const [fee, tick] of [-EDGE + 10, 0, EDGE - 10].entries()) {
      const key = await createPool(X, Y, { fee: BigInt(fee), tickSpacing: 10 }, tick);
      for (const size of [1n, 2n ** 64n, 2n ** 103n + 1n]) {
        const [paid] = await eventsOf(open(tick - 10, tick + 10, size, key), "PositionCreated");
        const [x, y] = await clamm.removePosition.staticCall((await clamm.getUserPositionAmount(paid.owner)) - 1n);
        for (const loss of [paid.principalX - x, paid.principalY - y]) expect(loss).to.be.within(0n, 1n);
      }
    }
  });

  it("gains a token's owner nothing by moving it to and fro, and costs a wei a move at most [I8, I33]", async () => {
    const { clamm, alice, key, X, Y } = await load();
    const moves = Array.from({ length: 10 }, (_, i) =>
      encode("reinvestNft", 1, depositOf(-10 - 10 * (i % 3), 10 + 20 * (i % 2), 0n, 0n), alice.address),
    );
    await clamm.multicall([
      encode("mintNft", key, depositOf(-100, 100, SALE + 1n, SALE + 1n), alice.address),
      ...moves,
      encode("withdrawNft", 1, ALL, 0n, 0n, alice.address),
    ]);
    for (const token of [X, Y]) expect(await token.balanceOf(clamm)).to.equal(11n);
  });

  for (const [liquidity, reserve, parts] of [
    [500n, 2n, 2n],
    [1_500n, 7n, 5n],
    [20_100n, 100n, 45n],
  ]) {
    it(`pays no more of ${reserve} wei in ${parts} withdrawals than in one, and leaves others whole [I8]`, async () => {
      const { clamm, asBob, alice, bob, key, X, Y } = await load();
      const size = liquidity * 10n ** 6n;
      for (const user of [clamm, asBob]) await user.createPosition(key, -100, 100, size, ...ANY_PRICE);
      expect(await clamm.removePosition.staticCall(0)).to.deep.equal([reserve, reserve]);

      const part = abi.encodeFunctionData("changeLiquidity", [0, size / parts, false, ...ANY_PRICE]);
      const before = [await X.balanceOf(alice), await Y.balanceOf(alice)];
      await clamm.multicall(Array(Number(parts) - 1).fill(part));
      await clamm.removePosition(0);
      for (const [i, token] of [X, Y].entries()) {
        expect((await token.balanceOf(alice)) - before[i]).to.be.at.most(reserve);
      }
      await expectMoves(asBob.removePosition(0), bob, [
        [X, reserve],
        [Y, reserve],
      ]);
    });
  }

  for (const decimals of [0, 6, 8, 18, 24]) {
    it(`leaves no trader ahead after 160 dust swaps without a fee, with ${decimals} decimals against 18 [I8]`, async () => {
      const { asBob, bob, X, fund, createPool, open } = await load();
      const token = await fund(await ethers.deployContract("TestToken", ["T", decimals]));
      const isX = BigInt(token.target) < BigInt(X.target);
      const tick = Math.round(parTick(18 - decimals) / 10) * (isX ? 10 : -10);
      const key = await createPool(token, X, { fee: 0n, tickSpacing: 10 }, tick);
      await open(tick - 100_000, tick + 100_000, 10n ** BigInt(18 + Math.floor(decimals / 2)), key);

      // Every amount is in the token whose wei is dearer, so the trader ends with as much of that one as before.
      const dearIsX = tick >= 0;
      const [dear, cheap] = dearIsX === isX ? [token, X] : [X, token];
      const trade = (amount: bigint) => {
        const sells = amount > 0n;
        const xToY = sells === dearIsX;
        return abi.encodeFunctionData("swap", [key, xToY, sells ? amount : -amount, sells, noLimit(xToY)]);
      };
      for (const sign of [1n, -1n]) {
        const dust = Array.from({ length: 40 }, (_, i) => sign * BigInt(i + 2));
        const oneByOne = dust.slice(0, 20).flatMap((amount) => [amount, -amount]);
        for (const amounts of [oneByOne, [...dust, -sum(dust)]]) {
          const before = await cheap.balanceOf(bob);
          await expectMoves(asBob.multicall(amounts.map(trade)), bob, [[dear, 0n]]);
          expect(await cheap.balanceOf(bob)).to.be.at.most(before);
        }
      }
    });
  }
});
