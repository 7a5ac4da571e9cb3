import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { getAddress, toBeHex } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { awkwardPool, Quirk } from "../../support/awkward";
import { MAX_UINT128, S, step } from "../../support/exact";
import {
  abi,
  describeOnBoth,
  E18,
  eventsOf,
  expectMoves,
  keyArgs,
  LIQUIDITY,
  NATIVE,
  poolIdOf,
  refuses,
  TIER,
} from "../../support/exchange";
import { binLegOf, LAST_DEADLINE, legOf, sizeOf, startOf, USED_BITS } from "../../support/packed";
import { anySize } from "../../support/sizes";

const AMOUNT = 10n ** 15n;
const OTHER_TIER = { fee: 10n ** 9n, tickSpacing: 1 };

/** An exact step from a price of 1, at the usual liquidity. */
const trade = (xToY: boolean, amount: bigint, exactIn: boolean, fee = TIER.fee) =>
  step(S, xToY ? S / 2n : S * 2n, LIQUIDITY, amount, xToY, exactIn, fee);
const output = (xToY: boolean, amount: bigint, fee = TIER.fee) => trade(xToY, amount, true, fee).amountOut;
function input(xToY: boolean, amount: bigint) {
  const { amountIn, fee } = trade(xToY, amount, false);
  return amountIn + fee;
}

describeOnBoth("A packed swap", (load) => {
  /** Every pair of X, Y and Z has a pool. */
  async function withPools() {
    const exchange = await load();
    const { asBob, X, Y, Z, key, createPool, open } = exchange;
    const keys = { xy: key, yz: await createPool(Y, Z), xz: await createPool(X, Z) };
    for (const each of Object.values(keys)) await open(-1_000, 1_000, LIQUIDITY, each);

    const [x, y, z] = [X, Y, Z].map(({ target }) => String(target));
    /** One leg, through each entry point. */
    const entries = [
      asBob.swapOne,
      (start, size, leg, overrides = {}) => asBob.swapPath(start, size, [leg], overrides),
    ];
    return { ...exchange, keys, x, y, z, entries };
  }

  for (const xToY of [true, false]) {
    it(`sells ${xToY ? "X" : "Y"} by exact input or exact output, up to its limit [I4]`, async () => {
      for (const exactIn of [true, false]) {
        const { asBob, bob, x, y, entries } = await withPools();
        const [tokenIn, tokenOut] = xToY ? [x, y] : [y, x];
        const start = startOf(tokenIn, LAST_DEADLINE, !exactIn);
        const leg = legOf(tokenOut, TIER);
        const otherEnd = exactIn ? output(xToY, AMOUNT) : input(xToY, AMOUNT);
        const [tooTight, error] = exactIn
          ? [otherEnd + 1n, "AmountUnderMinimumAmountOut"]
          : [otherEnd - 1n, "AmountOverMaximumAmountIn"];

        for (const send of entries)
          await refuses(send(start, sizeOf(AMOUNT, tooTight), leg), error, otherEnd, tooTight);
        expect(await asBob.swapOne.staticCall(start, sizeOf(AMOUNT, otherEnd), leg)).to.equal(otherEnd);
        await expectMoves(asBob.swapOne(start, sizeOf(AMOUNT, otherEnd), leg), bob, [
          [tokenIn, exactIn ? -AMOUNT : -otherEnd],
          [tokenOut, exactIn ? otherEnd : AMOUNT],
        ]);
      }
    });
  }

  it("runs an exact input forward and an exact output backward, and moves tokens only at the ends [I4]", async () => {
    for (const exactIn of [true, false]) {
      const { asBob, bob, Z, x, y, z, keys } = await withPools();
      const otherEnd = exactIn ? output(false, output(true, AMOUNT)) : input(true, input(false, AMOUNT));
      const args = [
        startOf(x, LAST_DEADLINE, !exactIn),
        sizeOf(AMOUNT, otherEnd),
        [z, y].map((to) => legOf(to, TIER)),
      ] as const;

      expect(await asBob.swapPath.staticCall(...args)).to.equal(otherEnd);
      const sent = asBob.swapPath(...args);
      await expectMoves(sent, bob, [
        [x, exactIn ? -AMOUNT : -otherEnd],
        [y, exactIn ? otherEnd : AMOUNT],
      ]);
      await expect(sent).not.to.emit(Z, "Transfer");
      const pools = exactIn ? [keys.xz, keys.yz] : [keys.yz, keys.xz];
      expect((await eventsOf(sent, "Swap")).map(({ poolId }) => poolId)).to.deep.equal(pools.map(poolIdOf));
    }
  });

  it("crosses ticks as its quote does [I4]", async () => {
    for (const [xToY, exactIn] of [
      [true, true],
      [true, false],
      [false, true],
      [false, false],
    ]) {
      const { asBob, bob, key, poolId, x, y, open, pool } = await withPools();
      for (const width of [10, 30]) await open(-width, width);
      const quote = await asBob.quote(key, xToY, 10n * AMOUNT, exactIn, xToY ? 0n : MAX_UINT128);
      const [tokenIn, tokenOut] = xToY ? [x, y] : [y, x];

      const size = sizeOf(10n * AMOUNT, exactIn ? quote.amountOut : quote.amountIn);
      const sent = asBob.swapOne(startOf(tokenIn, LAST_DEADLINE, !exactIn), size, legOf(tokenOut, TIER));
      await expect(sent)
        .to.emit(asBob, "TicksCrossed")
        .withArgs(poolId, bob, xToY ? [-10, -30] : [10, 30]);
      await expectMoves(sent, bob, [
        [tokenIn, -quote.amountIn],
        [tokenOut, quote.amountOut],
      ]);
      expect((await pool()).sqrtPrice).to.equal(quote.targetSqrtPrice);
    }
  });

  it("keeps a fee that just fills its field apart from the other token's, and one that does not fit [I1]", async () => {
    // At a fee of 50%, and a price that hardly moves, the fee is the larger half of the input.
    const tier = { fee: 5n * 10n ** 11n, tickSpacing: 10 };
    for (const xToY of [true, false]) {
      for (const fee of [2n ** 64n - 1n, 2n ** 64n]) {
        const { asAdmin, asBob, X, Y, x, y, createPool, open, pool } = await withPools();
        await asAdmin.changeProtocolFee(10n ** 12n);
        const key = await createPool(X, Y, tier);
        await open(-1_000, 1_000, 10n ** 28n, key);
        const [tokenIn, tokenOut] = xToY ? [x, y] : [y, x];

        const [swap] = await eventsOf(
          asBob.swapOne(startOf(tokenIn), sizeOf(2n * fee, 0n), legOf(tokenOut, tier)),
          "Swap",
        );
        expect(swap.fee).to.equal(fee);
        const { feeProtocolTokenX, feeProtocolTokenY } = await pool(key);
        expect([feeProtocolTokenX, feeProtocolTokenY]).to.deep.equal(xToY ? [fee, 0n] : [0n, fee]);
      }
    }
  });

  it("checks the deadline, stray bits, the amount, the length, a repeat, each pool and the limit, in that order", async () => {
    const { asBob, key, x, y } = await withPools();
    const unknown = { ...key, feeTier: OTHER_TIER };
    const [there, back] = [y, x].map((token) => legOf(token, OTHER_TIER));
    const nothing = sizeOf(0n, MAX_UINT128);
    const greedy = sizeOf(AMOUNT, MAX_UINT128);
    const stray = 1n << 255n;

    await refuses(asBob.swapPath(startOf(x, 1) | stray, nothing, []), "DeadlinePassed");
    await refuses(asBob.swapPath(startOf(x) | stray, nothing, []), "StrayBits", startOf(x) | stray);
    await refuses(asBob.swapPath(startOf(x), nothing, []), "AmountIsZero");
    await refuses(asBob.swapOne(startOf(x), nothing, there), "AmountIsZero");
    for (const length of [0, 17]) {
      await refuses(asBob.swapPath(startOf(x), greedy, Array(length).fill(there)), "InvalidRouteLength", length, 16);
    }
    await refuses(asBob.swapPath(startOf(x), greedy, [there, back]), "RouteRepeatsPool", 1, poolIdOf(unknown));
    await refuses(asBob.swapPath(startOf(x), greedy, [there]), "PoolNotFound", keyArgs(unknown));
    await refuses(asBob.swapOne(startOf(y), greedy, back), "PoolNotFound", keyArgs(unknown));
    await refuses(asBob.swapOne(startOf(x), greedy, legOf(x, TIER)), "PoolNotFound", keyArgs({ ...key, tokenY: x }));
  });

  it("may be mined in its deadline's second, and not after", async () => {
    const { x, y, entries } = await withPools();
    for (const send of entries) {
      const deadline = (await time.latest()) + 100;
      const args = [startOf(x, deadline), sizeOf(AMOUNT, 0n), legOf(y, TIER)] as const;
      await time.setNextBlockTimestamp(deadline);
      await send(...args);
      await time.setNextBlockTimestamp(deadline + 1);
      await refuses(send(...args), "DeadlinePassed", deadline, deadline + 1);
    }
  });

  it("refuses every bit that belongs to no field", async () => {
    const { key, x, y, entries } = await withPools();
    const start = startOf(x);
    const size = sizeOf(AMOUNT, 0n);
    const leg = legOf(y, TIER);
    const noPool = keyArgs({ ...key, feeTier: { ...TIER, tickSpacing: 65_535 } });
    for (const send of entries) {
      for (let bit = BigInt(USED_BITS.start); bit < 256n; bit++) {
        await refuses(send(start | (1n << bit), size, leg), "StrayBits", start | (1n << bit));
      }
      for (let bit = BigInt(USED_BITS.leg); bit < 256n; bit++) {
        await refuses(send(start, size, leg | (1n << bit)), "PoolNotFound", noPool);
      }
    }
  });

  it("cannot tell a deadline in milliseconds from an exact output, which is why the packers refuse one", async () => {
    const { asBob, x, y } = await withPools();
    const start = BigInt(x) | (1_800_000_000_000n << 160n);
    const otherEnd = await asBob.swapOne.staticCall(start, sizeOf(AMOUNT, MAX_UINT128), legOf(y, TIER));
    expect(otherEnd).to.equal(input(true, AMOUNT));
  });

  it("may return to a token through another pool, but never uses a pool twice", async () => {
    const { asBob, bob, X, Y, x, y, z, keys, createPool, open } = await withPools();
    const path = (...tokens: string[]) =>
      asBob.swapPath(
        startOf(x),
        sizeOf(AMOUNT, 0n),
        tokens.map((to) => legOf(to, TIER)),
      );
    await refuses(path(y, z, y), "RouteRepeatsPool", 2, poolIdOf(keys.yz));
    await refuses(path(y, z, x, y), "RouteRepeatsPool", 3, poolIdOf(keys.xy));

    await open(-1_000, 1_000, LIQUIDITY, await createPool(X, Y, OTHER_TIER));
    const back = output(false, output(true, AMOUNT), OTHER_TIER.fee);
    const sent = asBob.swapPath(startOf(x), sizeOf(AMOUNT, back), [legOf(y, TIER), legOf(x, OTHER_TIER)]);
    await expectMoves(sent, bob, [[x, back - AMOUNT]]);
  });

  it("takes the coin once over a batch, refunds the rest, and pays it out [I14]", async () => {
    const { asBob, bob, X, x, createPool, open, entries } = await withPools();
    await open(-1_000, 1_000, LIQUIDITY, await createPool(NATIVE, X));
    const sale = [startOf(NATIVE), sizeOf(AMOUNT, 0n), legOf(x, TIER)] as const;
    const twice = Array(2).fill(abi.encodeFunctionData("swapOne", sale));
    await refuses(
      asBob.multicall(twice, { value: 2n * AMOUNT - 1n }),
      "InsufficientNative",
      2n * AMOUNT,
      2n * AMOUNT - 1n,
    );

    for (const send of entries) {
      await expectMoves(send(...sale, { value: E18 }), bob, [[NATIVE, -AMOUNT]]);
      const purchase = send(startOf(x, LAST_DEADLINE, true), sizeOf(AMOUNT, MAX_UINT128), legOf(NATIVE, TIER));
      await expectMoves(purchase, bob, [[NATIVE, AMOUNT]]);
    }
  });

  it("refuses a payment that arrives short [I10]", async () => {
    const exchange = await withPools();
    const { odd, key } = await awkwardPool(exchange);
    await odd.setQuirk(Quirk.Taxes);
    for (const send of exchange.entries) {
      await refuses(send(startOf(key.tokenX), sizeOf(AMOUNT, 0n), legOf(key.tokenY, TIER)), "TransferShortfall");
    }
  });
});

describe("A contract that calls a packed swap", () => {
  it("can pack the words with their own libraries", async () => {
    const harness = await ethers.deployContract("PackingHarness");
    const bits = (count: bigint) => anySize(0n, 2n ** count - 1n);
    const address = bits(160n).map((value) => getAddress(toBeHex(value, 20)));
    const tier = fc.record({ fee: bits(64n), tickSpacing: bits(16n).map(Number) });
    const fields = fc.tuple(address, bits(40n), fc.boolean(), bits(128n), bits(128n), address, tier);

    const property = fc.asyncProperty(fields, async (values) => {
      const [tokenIn, deadline, exactOutput, amount, limit, tokenOut, feeTier] = values;
      const expected = [
        startOf(tokenIn, deadline, exactOutput),
        sizeOf(amount, limit),
        legOf(tokenOut, feeTier),
        binLegOf(tokenIn, exactOutput, deadline),
      ];
      expect(await harness.pack(...values)).to.deep.equal(expected);
    });
    await fc.assert(property, { seed: 19, numRuns: 60 });
  });
});
