import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { BinKind, Shape } from "../../../sdk";
import { curveOf, edge, W } from "../../support/bins/curve";
import { depositOf, errorAbi, refuses, signerFor, span } from "../../support/bins/market";
import { loadPositions } from "../../support/bins/positions";
import { itInFullRun } from "../../support/full-run";
import { MAX_UINT128 } from "../../support/exact";
import { E18, eventsOf, expectMoves, FAR_FUTURE, NATIVE } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";
import { signPermit } from "../../support/permits";
import { anyDice, pick, sizeUpTo } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

/** The liquidity that a position has in each tick, in thousandths of what it has in the first. */
async function profileOf(positions, id: bigint) {
  const liquidities = (await positions.getPosition(id)).bins.map(
    ({ tick, amountA, amountB }) =>
      curveOf(amountA, amountB, edge(Number(tick), 60), edge(Number(tick) + 1, 60)).liquidity,
  );
  return liquidities.map((liquidity) => Math.round((1000 * Number(liquidity)) / Number(liquidities[0])));
}

describe("A deposit through the positions", () => {
  it("puts a single tick's whole amount into it, and takes none of the other token", async () => {
    const { open, positions, pool, alice, A, B } = await loadPositions();
    const { sent, id } = await open(-5, -5, { shape: Shape.Single, kind: BinKind.Right, maxAmountA: 7n * E18 });
    await expectMoves(sent, alice, [
      [A, -7n * E18],
      [B, 0n],
    ]);
    await expect(sent)
      .to.emit(positions, "PositionIncreased")
      .withArgs(1, pool, 7n * E18, 0);
    const shares = (7n * E18 * W) / edge(-5, 60);
    expect([await positions.ownerOf(id), await pool.balanceOf(positions, id, 8)]).to.deep.equal([
      alice.address,
      shares,
    ]);
    // The shares that belong to nobody have taken their part.
    const worth = (7n * E18 * ((shares * shares) / (shares + 10n ** 8n))) / shares;
    expect(await positions.getPosition(id)).to.deep.equal([
      pool.target,
      worth,
      0,
      [[8, 8, BinKind.Right, -5, shares, worth, 0]],
    ]);
  });

  for (const [shape, weights] of [
    [Shape.Flat, [1, 1, 1, 1, 1]],
    [Shape.Bell, [25, 64, 81, 64, 25]],
  ] as const) {
    it(`keeps a ${Shape[shape]} shape across new bins, old ones, and a tick that holds both tokens`, async () => {
      const { open, positions, pool, sell } = await loadPositions();
      // Fees make the old ticks' shares dearer than new ones.
      for (let i = 0; i < 4; i++) await sell(pool, i % 2 === 0, 39n * E18);
      await sell(pool, true, 33n * E18);
      expect((await pool.getTickReserves(3)).every((reserve) => reserve > E18)).to.equal(true);
      for (const kind of [BinKind.Static, BinKind.Both]) {
        const profile = await profileOf(positions, (await open(1, 5, { shape, kind })).id);
        for (const [i, weight] of weights.entries()) expect(profile[i]).to.be.closeTo((1000 * weight) / weights[0], 3);
      }
    });
  }

  it("spends all of the scarcer token, as its preview says, and no more of either [I20]", async () => {
    const { open, positions, pool } = await loadPositions();
    for (const [changes, scarcer] of [
      [{ maxAmountA: E18 }, 0],
      [{ maxAmountB: E18 }, 1],
      [{ maxAmountA: MaxUint256, maxAmountB: E18 }, 1],
    ] as const) {
      const [previewA, previewB, shares] = await positions.previewDeposit(pool, depositOf(-2, 2, changes));
      const { id, amountA, amountB } = await open(-2, 2, changes);
      expect([amountA, amountB]).to.deep.equal([previewA, previewB]);
      expect((await positions.getPosition(id)).bins.map((bin) => bin.shares)).to.deep.equal(shares);
      expect([amountA, amountB][scarcer]).to.be.within(E18 - 10n, E18);
      expect([amountA, amountB][1 - scarcer]).to.be.within(E18 / 2n, 2n * E18);
    }
  });

  it("is sized by one token alone if the other is unlimited, however coarse they are [I7]", async () => {
    const { open, newPool, newTokens } = await loadPositions();
    const pool = await newPool({}, await newTokens(0, 0));
    const byA = await open(-1, 0, { maxAmountA: 1_000n, maxAmountB: MaxUint256 }, pool);
    const byB = await open(-1, 0, { maxAmountA: MaxUint256, maxAmountB: 1_000n }, pool);
    // The two ticks lie on either side of a price of 1, so they cost the same but for rounding.
    expect([byA.amountA, byB.amountB]).to.deep.equal([1_000n, 1_000n]);
    for (const other of [byA.amountB, byB.amountA]) expect(other).to.be.closeTo(1_000n, 1n);
  });

  for (const [side, tokenAIn, tickLimit, edgeTick] of [
    ["below", true, 1, 2],
    ["above", false, -1, -1],
  ] as const) {
    it(`takes only A under an edge and only B over it, where the price reached it from ${side} [I6]`, async () => {
      const { open, close, quoter, pool, sell } = await loadPositions();
      await sell(pool, tokenAIn, 99n * E18, { tickLimit });
      const price = edge(edgeTick, 60);
      expect(await quoter.getSqrtPrice(pool)).to.equal(price);

      const bounds = { minSqrtPrice: price, maxSqrtPrice: price };
      for (const [lower, spent, spared] of [
        [edgeTick - 2, "amountA", "amountB"],
        [edgeTick, "amountB", "amountA"],
      ] as const) {
        const paid = await open(lower, lower + 1, bounds);
        const back = await close(paid.id);
        expect([paid[spared], back[spared]]).to.deep.equal([0n, 0n]);
        expect(paid[spent]).to.be.within(10n * E18 - 10n, 10n * E18);
        expect(paid[spent] - back[spent]).to.be.within(0n, 10n);
      }
    });
  }

  it("holds to its price bounds, inclusive [I20]", async () => {
    const { open, increase, positions, pool } = await loadPositions();
    const { id } = await open(-1, 1, { minSqrtPrice: W, maxSqrtPrice: W });
    await refuses(open(2, 3, { minSqrtPrice: W + 1n }), "PriceOutOfBounds", W, W + 1n, MaxUint256);
    await refuses(increase(id, -3, -2, { maxSqrtPrice: W - 1n }), "PriceOutOfBounds", W, 0, W - 1n);
    await refuses(positions.previewDeposit(pool, depositOf(0, 0, { maxSqrtPrice: 1n })), "PriceOutOfBounds", W, 0, 1);
  });

  it("holds to them at the true price of a tick whose dust showed another [I20]", async () => {
    const { newPool, add, sell, open, quoter } = await loadPositions();
    const pool = await newPool({ tickSpacing: 10_000, activeTick: -32 });
    await add(pool, [-32], 10n ** 8n);
    await sell(pool, true, 3n);
    const shown = await quoter.getSqrtPrice(pool);
    const amounts = { maxAmountA: E18, maxAmountB: MaxUint256 };
    await refuses(
      open(-32, -32, { ...amounts, minSqrtPrice: shown, maxSqrtPrice: shown }, pool),
      "PriceOutOfBounds",
      (price) => price !== shown,
      shown,
      shown,
    );
    await open(-32, -32, amounts, pool);
  });

  it("is refused, by name, for each kind of bad input [I6, I7, I24]", async () => {
    const { open, newPool, positions, pool, alice, carol, wrapped, A, client } = await loadPositions();
    await refuses(open(1, 0), "InvalidTickRange", 1, 0);
    await refuses(open(0, 1, { shape: Shape.Single }), "InvalidTickRange", 0, 1);
    await refuses(open(0, 0, { shape: 3 }), "InvalidShape", 3);
    await refuses(open(0, 100), "TooManyBins", 101, 100);
    await refuses(open(5371, 2 ** 31 - 1), "PoolTickMaxExceeded", 2 ** 31 - 1);
    await refuses(open(-(2 ** 31), 0), "PoolTickMaxExceeded", 2 ** 31);
    await refuses(open(0, 0, { kind: 4 }), "PoolKindNotSupported", 15, 4);
    await refuses(
      open(0, 0, { kind: BinKind.Left }, await newPool({ kinds: [BinKind.Static] })),
      "PoolKindNotSupported",
      1,
      2,
    );
    await refuses(open(-1, 1, { maxAmountB: 0n }), "DepositTooSmall", -1);
    await refuses(open(1, 1, { maxAmountB: 0n }), "DepositTooSmall", 1);
    await refuses(open(9, 9, { maxAmountB: MaxUint256 }), "PoolValueExceedsBits");
    await refuses(open(0, 0, {}, A), "NotAFactoryPool", A);

    const openFor = (recipient, deadline = FAR_FUTURE, from = alice) =>
      positions.connect(from).openPosition(pool, depositOf(0, 0), recipient, deadline);
    for (const recipient of [ZeroAddress, positions, wrapped])
      await refuses(openFor(recipient), "InvalidRecipient", recipient);
    await refuses(openFor(client), "ERC721InvalidReceiver", client);
    await refuses(openFor(alice, await time.latest()), "DeadlinePassed");
    await refuses(openFor(alice, FAR_FUTURE, carol), "TransferError");
    await refuses(positions.maverickV2AddLiquidityCallback(A, A, 1n, 1n, "0x"), "UnexpectedCallback", alice);
    expect(await positions.balanceOf(alice)).to.equal(0n);
  });

  it("is refused where rounding would take too much of it [I21]", async () => {
    const { open, close, newPool, newTokens, seededPool } = await loadPositions();
    // A share of tick 0 costs 1 A once the price has passed it.
    const fresh = await newPool({ activeTick: 1, lookback: 1 });
    await refuses(open(0, 0, { maxAmountA: 10n ** 11n - 1n }, fresh), "DepositTooSmall", 0);
    await open(0, 0, { maxAmountA: 10n ** 11n }, fresh);
    await open(0, 0, { maxAmountA: 1_000n }, fresh);

    const coarseA = await seededPool({ activeTick: 1 }, await newTokens(0, 18));
    await refuses(open(0, 0, { maxAmountA: 99n }, coarseA), "DepositTooSmall", 0);
    await refuses(open(-99, 0, { maxAmountA: 9_000n }, coarseA), "DepositTooSmall", -99);
    expect((await close((await open(0, 0, { maxAmountA: 101n }, coarseA)).id)).amountA).to.be.within(100n, 101n);
    // This one is all A, but would turn into less than 100 of B.
    await refuses(
      open(-2, -1, { maxAmountA: 150n * E18 }, await seededPool({}, await newTokens(18, 0))),
      "DepositTooSmall",
      -1,
    );
  });

  it("wraps the coin that it needs, on either side of the pool, and returns the rest [I14]", async () => {
    const { open, seededPool, supply, positions, wrapped, alice } = await loadPositions();
    for (const wrappedIsA of [true, false]) {
      let token;
      do token = await ethers.deployContract("TestToken", ["T", 18]);
      while (BigInt(wrapped.target) < BigInt(token.target) !== wrappedIsA);
      const pool = await seededPool({}, [wrapped, await supply(token)]);
      const paidOf = ({ amountA, amountB }) => (wrappedIsA ? [amountA, amountB] : [amountB, amountA]);

      const byCoin = await open(-1, 1, {}, pool, { value: 15n * E18 });
      const [coin, other] = paidOf(byCoin);
      await expectMoves(byCoin.sent, alice, [
        [NATIVE, -coin],
        [wrapped, 0n],
        [token, -other],
      ]);
      const byToken = await open(-1, 1, {}, pool);
      await expectMoves(byToken.sent, alice, [
        [NATIVE, 0n],
        [wrapped, -paidOf(byToken)[0]],
      ]);
      await refuses(open(-1, 1, {}, pool, { value: 1n }), "InsufficientNative", (needed) => needed > E18, 1n);
    }
    await expectMoves((await open(0, 0, {}, undefined, { value: E18 })).sent, alice, [[NATIVE, 0n]]);
    expect([await ethers.provider.getBalance(positions), await wrapped.balanceOf(positions)]).to.deep.equal([0n, 0n]);
  });

  it("counts each call's own coin when one transaction makes several, and takes none with a batch [I14, I16]", async () => {
    const { open, seededPool, positions, wrapped, A, alice, client } = await loadPositions();
    const pool = await seededPool({}, [wrapped, A]);
    const tick = (await pool.tokenA()) === wrapped.target ? -1 : 1;
    const { id } = await open(tick, tick, {}, pool);
    await positions.approve(client, id);
    const data = positions.interface.encodeFunctionData("increasePosition", [id, depositOf(tick, tick), FAR_FUTURE]);
    const call = (value: bigint) => ({ target: positions, value, data });

    const sent = await client.run([call(11n * E18), call(12n * E18)]);
    const deposits = await eventsOf(sent, "PositionIncreased", positions.interface);
    const cost = deposits.reduce((sum, { amountA, amountB }) => sum + amountA + amountB, 0n);
    expect(cost).to.be.within(20n * E18 - 4n, 20n * E18);
    await expectMoves(sent, client, [[NATIVE, -cost]]);
    await expectMoves(sent, pool, [[wrapped, cost]]);
    await refuses(client.run([call(30n * E18), call(E18)]), "InsufficientNative", (needed) => needed > 9n * E18, E18);

    const batch = positions.interface.encodeFunctionData("multicall", [[data, data]]);
    await expect(alice.sendTransaction({ to: positions, data: batch, value: 10n * E18 })).to.be.revertedWithoutReason();
    await refuses(alice.sendTransaction({ to: positions, value: 1n }), "UnexpectedNative", alice, 1n);
  });

  it("takes no callback that it does not await, even from a pool of the factory [I3, I16]", async () => {
    const { positions, pool, alice, A, B } = await loadPositions();
    const data = ethers.AbiCoder.defaultAbiCoder().encode(["address", "uint256"], [alice.address, 0n]);
    const asPool = positions.connect(await signerFor(pool));
    await refuses(asPool.maverickV2AddLiquidityCallback(A, B, E18, E18, data), "UnexpectedCallback", pool);
  });

  it("takes a permit in the same batch", async () => {
    const { positions, seededPool, newTokens, carol } = await loadPositions();
    const [token, other] = await newTokens("PermitToken", 18);
    const pool = await seededPool({}, [token, other]);
    await token.mint(carol, E18);
    const { v, r, s } = await signPermit(token, carol, positions, E18);
    await positions
      .connect(carol)
      .multicall([
        positions.interface.encodeFunctionData("applyPermit", [token.target, E18, FAR_FUTURE, v, r, s]),
        positions.interface.encodeFunctionData("openPosition", [
          pool.target,
          depositOf(-1, -1, { maxAmountA: E18 }),
          carol.address,
          FAR_FUTURE,
        ]),
      ]);
    expect(await positions.ownerOf(1)).to.equal(carol.address);
    expect(await token.balanceOf(carol)).to.be.below(2n);
  });

  it("adds to a position's bins, or lists new ones up to 100, at the caller's cost [I3]", async () => {
    const { open, increase, positions, alice, bob, B } = await loadPositions();
    const { id } = await open(0, 2);
    await increase(id, 2, 3);
    await positions.approve(bob, id);
    const sent = await positions.connect(bob).increasePosition(id, depositOf(2, 2, { kind: BinKind.Left }), FAR_FUTURE);
    await expect(sent).to.changeTokenBalance(B, alice, 0n);
    const { bins, amountB } = await positions.getPosition(id);
    expect(bins.map(({ binId, tick, kind }) => [binId, tick, kind])).to.deep.equal([
      [4, 0, 0],
      [5, 1, 0],
      [6, 2, 0],
      [7, 3, 0],
      [8, 2, 2],
    ]);
    expect(amountB).to.be.closeTo(30n * E18, 10n ** 9n);

    await increase(id, 10, 59);
    await increase(id, 60, 104);
    await increase(id, 0, 3);
    await refuses(increase(id, 3, 4), "TooManyBins", 101, 100);
    await releaseTraces();
  });
});

describe("Random deposits through the positions", () => {
  const POOLS = [
    { decimals: [18, 18], activeTick: 0, tickSpacing: 60 },
    { decimals: [30, 6], activeTick: -31, tickSpacing: 10_000 },
    { decimals: [0, 24], activeTick: 322_370, tickSpacing: 1 },
  ];

  /** The least that a pool can pay of a token. */
  const unitOf = (decimals: number) => 10n ** BigInt(Math.max(decimals - 18, 0));

  itInFullRun(
    "cost what their previews say, stay within their amounts, and close for at least their views",
    async () => {
      const { open, close, positions, newPool, newTokens, add, sell, quoter } = await loadPositions();
      const counts = {};
      const count = (what: string) => (counts[what] = (counts[what] ?? 0) + 1);
      const errorOf = (call) =>
        call.then(
          () => undefined,
          ({ data }) => errorAbi.parseError(data).name,
        );

      for (const [index, { decimals, ...settings }] of POOLS.entries()) {
        const pool = await newPool({ ...settings, lookback: 1 }, await newTokens(...decimals));
        const ticks = span(settings.activeTick - 1, settings.activeTick + 5);
        await add(pool, ticks, 10n ** 28n);
        const held = [];
        for (const dice of fc.sample(anyDice, { seed: FIRST_SEED + index, numRuns: STEPS / 3 })) {
          const order = { amount: 2n ** 127n, tokenAIn: dice.flag, exactOutput: true, tickLimit: pick(ticks, dice.b) };
          const reach = await quoter.quoteSwap(pool, order).catch(() => undefined);
          if (reach?.amountOut > 9n) await sell(pool, dice.flag, (reach.amountOut * 9n) / 10n, { exactOutput: true });

          const lower = pick(ticks.slice(0, -2), dice.a);
          const size = (digits: number) => sizeUpTo(10n ** BigInt(digits + 8), { ...dice, c: dice.c % 12 });
          const maxAmountA = size(decimals[0]);
          const maxAmountB = dice.otherFlag ? size(decimals[1]) : MAX_UINT128 / 10n ** 20n;
          const deposit = depositOf(lower, lower + (dice.c % 3), {
            kind: dice.b % 4,
            shape: 1 + dice.user,
            maxAmountA,
            maxAmountB,
          });
          const preview = positions.previewDeposit(pool, deposit);
          const refusal = await errorOf(preview);
          count(refusal ?? "deposits");
          if (refusal) {
            expect(refusal).to.be.oneOf(["DepositTooSmall", "PoolValueExceedsBits"]);
            await refuses(open(0, 0, deposit, pool), refusal);
            continue;
          }
          const { id, amountA, amountB } = await open(0, 0, deposit, pool);
          expect([amountA, amountB]).to.deep.equal((await preview).slice(0, 2));
          expect([amountA <= maxAmountA, amountB <= maxAmountB]).to.deep.equal([true, true]);
          expect(
            amountA * 100n >= maxAmountA * 99n || amountB * 100n >= maxAmountB * 99n,
            "one token is used up",
          ).to.equal(true);
          held.push(id);
        }

        for (const id of held) {
          const shown = await positions.getPosition(id);
          const paid = await close(id);
          for (const [i, side] of ["amountA", "amountB"].entries())
            expect(paid[side] - shown[side]).to.be.within(0n, shown[side] / 10n ** 8n + 9n * unitOf(decimals[i]));
          if (shown.bins.some((bin) => bin.binId !== bin.liveBinId)) count("closed after a merge");
        }
        await releaseTraces();
      }
      reportCounts(counts, ["deposits", "DepositTooSmall", "closed after a merge"]);
    },
  );
});
