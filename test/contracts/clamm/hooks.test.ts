import { takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { concat, dataSlice, MaxUint256, toBeHex, ZeroHash } from "ethers";
import { liquidityWithin, MAX_UINT128, S, step } from "../../support/exact";
import {
  abi,
  ANY_PRICE,
  describeOnBoth,
  encode,
  eventsOf,
  expectMoves,
  FAR_FUTURE,
  LIQUIDITY,
  noLimit,
  refuses,
  TIER,
  type Exchange,
} from "../../support/exchange";
import { CAPPED, hookedPool, HookQuirk } from "../../support/hooked";
import { ALL, depositOf, eventNames, worthOf } from "../../support/nfts";
import { placeOrder } from "../../support/orders";
import { legOf, sizeOf, startOf } from "../../support/packed";

const SALE = 10n ** 15n;
const CAP = CAPPED.fee;

const words = (...values: (bigint | number | string)[]) =>
  concat(values.map((value) => toBeHex(BigInt.asUintN(256, BigInt(value)), 32)));

/** The first trade of X for Y, on a liquidity of 10^18 at a price of 1. */
const firstTrade = (feeRate: bigint, byAmountIn = true) => step(S, S / 2n, LIQUIDITY, SALE, true, byAmountIn, feeRate);

/** An exchange whose `key` is a hooked pool's, in which alice has a position on ±1,000. */
async function withHook(plain: Exchange) {
  const { hook, key, poolId } = await hookedPool(plain);
  await plain.open(-1_000, 1_000, LIQUIDITY, key);
  const route = [{ poolKey: key, xToY: true }];
  const leg = legOf(key.tokenY, key.feeTier);

  /** Every way to trade `SALE` from X to Y, with no limit. */
  function swaps(byAmountIn: boolean) {
    const limit = byAmountIn ? 0n : MAX_UINT128;
    const packed = [startOf(key.tokenX, undefined, !byAmountIn), sizeOf(SALE, limit)];
    return [
      encode("swap", key, true, SALE, byAmountIn, 0n),
      encode("swapOne", ...packed, leg),
      encode("swapPath", ...packed, [leg]),
      encode("swapRouteTo", route, SALE, byAmountIn, limit, plain.carol.address, FAR_FUTURE),
      ...(byAmountIn ? [encode("swapRoute", SALE, 0n, 0n, route)] : []),
    ];
  }
  const quotes = (byAmountIn: boolean) => [
    encode("quote", key, true, SALE, byAmountIn, 0n),
    encode(byAmountIn ? "quoteRoute" : "quoteRouteByAmountOut", SALE, route),
  ];
  return {
    ...{ ...plain, hook, key, poolId, route, swaps, quotes, plainKey: plain.key },
    send: (data: string, from = plain.bob) => from.sendTransaction({ to: plain.clamm, data }),
    memo: async () => (await plain.clamm.getExtensions(key)).memo,
  };
}

describeOnBoth("A hook's say in a swap", (loadExchange) => {
  const load = async () => withHook(await loadExchange());

  it("is asked by every swap and quote, with the order, the caller and the pool as it stands [I4]", async () => {
    const { hook, bob, key, poolId, swaps, quotes, send, sell } = await load();
    await hook.setAnswer(0n, 77n);
    await sell(true, SALE, key);
    await hook.setQuirk(HookQuirk.Echoes, "0x");
    for (const byAmountIn of [true, false]) {
      const asked = words(poolId, bob.address, 1, SALE, Number(byAmountIn), firstTrade(0n).next, LIQUIDITY, 77);
      for (const data of [...swaps(byAmountIn), ...quotes(byAmountIn)])
        await refuses(send(data), "HookRefused", hook, asked);
    }
  });

  for (const byAmountIn of [true, false]) {
    it(`sets the fee of an exact ${byAmountIn ? "input" : "output"} up to the cap, by every entry point [I4, I38]`, async () => {
      const exchange = await load();
      const { asBob, hook, bob, poolId, key, route, swaps, send } = exchange;
      const ready = await takeSnapshot();
      const atCap = firstTrade(CAP, byAmountIn);
      for (const answer of [0n, CAP - 1n, CAP + 1n, 2n ** 64n, MaxUint256]) {
        const feeRate = answer < CAP ? answer : CAP;
        const { next, amountIn, amountOut, fee } = firstTrade(feeRate, byAmountIn);
        for (const data of swaps(byAmountIn)) {
          await ready.restore();
          await hook.setAnswer(answer, 0n);
          const sent = await send(data);
          expect(await eventNames(sent, exchange)).to.deep.equal(["HookedSwap"]);
          expect(await eventsOf(sent, "HookedSwap")).to.deep.equal([
            [poolId, bob.address, true, amountIn + fee, amountOut, fee, S, next, feeRate],
          ]);
        }

        await ready.restore();
        await hook.setAnswer(answer, 0n);
        expect((await asBob.quote(key, true, SALE, byAmountIn, 0n)).slice(0, 3)).to.deep.equal([
          amountIn + fee,
          amountOut,
          next,
        ]);
        const routed = await asBob[byAmountIn ? "quoteRoute" : "quoteRouteByAmountOut"](SALE, route);
        expect(routed).to.equal(byAmountIn ? amountOut : amountIn + fee);
        const bound = byAmountIn ? atCap.amountOut : atCap.amountIn + atCap.fee;
        expect(await asBob.quoteRouteAtCap(route, SALE, byAmountIn)).to.equal(bound);
      }
    });
  }

  it("cannot make a swap that pays out nothing", async () => {
    const { hook, key, sell } = await load();
    await hook.setAnswer(CAP, 0n);
    await refuses(sell(true, 2n, key), "NoGainSwap", 2n);
  });

  it("gives the hook none of the fee", async () => {
    const { clamm, hook, key, X, sell, pool } = await load();
    await hook.setAnswer(TIER.fee, 0n);
    await expectMoves(sell(true, SALE, key), hook, [[X, 0n]]);
    const [earned] = await clamm.claimFee.staticCall(0);
    expect([earned, (await pool(key)).feeProtocolTokenX]).to.deep.equal([27n * 10n ** 11n, 3n * 10n ** 11n]);
  });

  it("stores a new memo once for each swap, whatever it crosses, and for no quote [I37]", async () => {
    const exchange = await load();
    const { clamm, hook, key, swaps, quotes, send, memo, open, sell } = exchange;
    await hook.setAnswer(0n, 1n);
    for (const data of quotes(true)) await send(data);
    expect(await memo()).to.equal(0n);
    for (const data of [...swaps(true), ...swaps(false)]) await send(data);
    expect(await memo()).to.equal(9n);

    await open(-150, -130, LIQUIDITY, key);
    await open(-600, -400, LIQUIDITY, key);
    await hook.setAnswer(0n, 2n ** 96n - 10n);
    expect(await eventNames(sell(true, 40n * SALE, key), exchange)).to.deep.equal(["TicksCrossed", "HookedSwap"]);
    expect(await clamm.getExtensions(key)).to.deep.equal([hook.target, 2n ** 96n - 1n, 0n, false]);
  });

  it("is bounded over a route by `quoteRouteAtCap`, which asks no hook and charges a plain pool its fee [I38]", async () => {
    const { clamm, hook, key, plainKey, open } = await load();
    await open(-1_000, 1_000);
    const route = [
      { poolKey: key, xToY: true },
      { poolKey: plainKey, xToY: false },
    ];
    await hook.setQuirk(HookQuirk.Reverts, "0x");
    const back = (amount: bigint, byAmountIn: boolean) =>
      step(S, 2n * S, LIQUIDITY, amount, false, byAmountIn, TIER.fee);
    expect(await clamm.quoteRouteAtCap(route, SALE, true)).to.equal(back(firstTrade(CAP).amountOut, true).amountOut);
    const last = back(SALE, false);
    const first = step(S, S / 2n, LIQUIDITY, last.amountIn + last.fee, true, false, CAP);
    expect(await clamm.quoteRouteAtCap(route, SALE, false)).to.equal(first.amountIn + first.fee);
    await refuses(clamm.quoteRouteAtCap([], SALE, true), "InvalidRouteLength");
    await refuses(clamm.quoteRouteAtCap(route, 0n, true), "AmountIsZero");
  });

  it("can raise the fee after a quote, which an amount limit notices and a price limit does not [I38]", async () => {
    const { asBob, bob, hook, key, route } = await load();
    const { amountOut, targetSqrtPrice } = await asBob.quote(key, true, SALE, true, 0n);
    await hook.setAnswer(CAP, 0n);
    const worse = firstTrade(CAP).amountOut;
    const limited = asBob.swapRouteTo(route, SALE, true, amountOut, bob, FAR_FUTURE);
    await refuses(limited, "AmountUnderMinimumAmountOut", worse, amountOut);
    expect((await asBob.swap.staticCall(key, true, SALE, true, targetSqrtPrice)).amountOut).to.equal(worse);
  });

  it("can rest on the pool's mean tick, and on no other view of it [I18]", async () => {
    const { asAdmin, hook, key, poolId, sell } = await load();
    await asAdmin.extendOracle(key, 1_800);
    await time.setNextBlockTimestamp(60 * Math.ceil((await time.latest()) / 60) + 600);
    await hook.setQuirk(HookQuirk.Asks, encode("getMeanTick", poolId, 60));
    await time.setNextBlockTimestamp((await time.latest()) + 7);
    await refuses(sell(true, SALE, key), "HookRefused", hook, words(0, 67));

    for (const view of [encode("getPool", key.tokenX, key.tokenY, key.feeTier), encode("getExtensions", key)]) {
      await hook.setQuirk(HookQuirk.Asks, view);
      await refuses(sell(true, SALE, key), "HookRefused", hook, abi.encodeErrorResult("Locked"));
    }
  });
});

describeOnBoth("A hook's say in a deposit", (loadExchange) => {
  const load = async () => withHook(await loadExchange());

  it("is asked by every function that adds liquidity, with the caller, the owner and what is added [I37]", async () => {
    const { clamm, hook, alice, bob, carol, key, poolId, send, priceAt } = await load();
    const { id, liquidity: held } = await clamm.mintNft.staticCall(key, depositOf(10, 30, SALE, 0n), alice);
    await clamm.mintNft(key, depositOf(10, 30, SALE, 0n), alice);
    await clamm.approve(bob, id);
    const bought = async (lower: number, upper: number, x: bigint) =>
      liquidityWithin(S, await priceAt(lower), await priceAt(upper), [x, x]);
    const [freed] = worthOf(await clamm.getNft(id));
    expect(held).to.equal(await bought(10, 30, SALE));

    await hook.setQuirk(HookQuirk.Echoes, "0x");
    const [near, wide] = await Promise.all([bought(10, 30, 7n), bought(-1_000, 1_000, 7n)]);
    for (const [data, sender, owner, ...range] of [
      [encode("createPosition", key, -20, 10, 5n, ...ANY_PRICE), bob, bob, -20, 10, 5n],
      [encode("createPositionByAmounts", key, depositOf(10, 30, 7n, 0n)), bob, bob, 10, 30, near],
      [encode("changeLiquidity", 0, 5n, true, ...ANY_PRICE), alice, alice, -1_000, 1_000, 5n],
      [encode("addLiquidityByAmounts", 0, 7n, 7n, ...ANY_PRICE), alice, alice, -1_000, 1_000, wide],
      [encode("mintNft", key, depositOf(10, 30, 7n, 0n), carol.address), bob, carol, 10, 30, near],
      [encode("reinvestNft", id, depositOf(10, 30, 7n, 0n), carol.address), bob, alice, 10, 30, near],
      [
        encode("reinvestNft", id, depositOf(20, 30, 0n, 0n), carol.address),
        bob,
        alice,
        20,
        30,
        await bought(20, 30, freed),
      ],
      [encode("placeOrder", key, false, 7n, S, carol.address), bob, carol, -10, 0, await bought(-10, 0, 7n)],
    ] as const) {
      await refuses(send(data, sender), "HookRefused", hook, words(poolId, sender.address, owner.address, ...range));
    }
  });

  it("is asked of an order that joins a book, and only after the order's own checks", async () => {
    const exchange = await load();
    const { clamm, hook, alice, key, poolId, priceAt } = exchange;
    const { liquidity } = await placeOrder(exchange, true, SALE, 10);
    await hook.setQuirk(HookQuirk.Echoes, "0x");
    const asked = words(poolId, alice.address, alice.address, 10, 20, liquidity);
    await refuses(placeOrder(exchange, true, SALE, 10), "HookRefused", hook, asked);
    await refuses(clamm.placeOrder(key, true, 1n, await priceAt(-10), alice), "PriceLimitReached");
    await refuses(clamm.placeOrder(key, false, 0n, S, alice), "AmountIsZero");
  });

  it("must be true, and nothing else that is not zero", async () => {
    const { hook, key, open } = await load();
    for (const answer of [words(0), words(2), words(2n ** 255n + 1n), dataSlice(words(1), 1)]) {
      await hook.setQuirk(HookQuirk.Returns, answer);
      await refuses(open(-10, 10, LIQUIDITY, key), "HookRefused", hook, answer);
    }
    await hook.setQuirk(HookQuirk.Returns, words(1, 9));
    await open(-10, 10, LIQUIDITY, key);
  });

  it("is not asked when a swap fills an order [I37]", async () => {
    const exchange = await load();
    const { clamm, hook, key, sell } = exchange;
    const { id } = await placeOrder(exchange, false, SALE, 0);
    // To a swap this is a fee and a memo of zero, and to a deposit it is false.
    await hook.setQuirk(HookQuirk.Returns, words(0, 0));
    await sell(true, 2n * SALE, key);
    expect((await clamm.getNft(id)).filled).to.equal(true);
  });
});

describeOnBoth("A hook that fails", (loadExchange) => {
  const load = async () => withHook(await loadExchange());

  const LONG = concat([words(1, 2, 3, 4, 5, 6, 7, 8), "0x09"]);
  const FAILURES: Record<string, [quirk: HookQuirk, payload: string, reason: string]> = {
    reverts: [HookQuirk.Reverts, LONG, dataSlice(LONG, 0, 256)],
    "reverts with what would be a good answer": [HookQuirk.Reverts, words(1, 0), words(1, 0)],
    writes: [HookQuirk.Writes, "0x", "0x"],
    "burns its gas": [HookQuirk.BurnsGas, "0x", "0x"],
    "says nothing": [HookQuirk.Returns, "0x", "0x"],
    floods: [HookQuirk.Floods, "0x", concat(Array(8).fill(ZeroHash))],
  };

  for (const [failing, [quirk, payload, reason]] of Object.entries(FAILURES)) {
    it(`as it ${failing} stops swaps and deposits, and no way out [I2, I37]`, async () => {
      const exchange = await load();
      const { clamm, asAdmin, hook, alice, carol, key, X, Y, swaps, quotes, send, open, sell } = exchange;
      for (let i = 0; i < 3; i++) await open(-100, 100, LIQUIDITY, key);
      const orders = [await placeOrder(exchange, false, SALE, 0), await placeOrder(exchange, true, SALE, 10)];
      await hook.setAnswer(CAP, 0n);
      await sell(true, 4n * SALE, key);
      await hook.setQuirk(quirk, payload);

      for (const data of [swaps(true)[0], swaps(true)[1], quotes(true)[0]]) {
        await refuses(send(data), "HookRefused", hook, reason);
      }
      await refuses(open(-10, 10, LIQUIDITY, key), "HookRefused", hook, reason);

      const { id } = await clamm.getPosition(alice, 3);
      await clamm.multicall([
        encode("wrapPosition", 3, id),
        ...[0n, LIQUIDITY / 2n].map((part) => encode("withdrawNft", id, part, 0n, 0n, alice.address)),
        encode("transferFrom", alice.address, carol.address, id),
        ...orders.map((order) => encode("closeOrder", order.id, 0n, 0n, alice.address)),
        encode("transferPosition", 2, carol.address),
        encode("claimFee", 1),
        encode("changeLiquidity", 1, LIQUIDITY / 2n, false, ...ANY_PRICE),
        ...[encode("removePositionToCredit", 1, false, false), encode("removePosition", 0), encode("settlePool", key)],
      ]);
      await clamm
        .connect(carol)
        .multicall([encode("removePosition", 0), encode("withdrawNft", id, ALL, 0n, 0n, carol.address)]);
      await asAdmin.withdrawProtocolFee(key);
      for (const token of [X, Y]) expect(await token.balanceOf(clamm)).to.be.below(20n);
    });
  }

  it("to give two whole words is refused, and one that gives too much is not", async () => {
    const { hook, key, sell, memo } = await load();
    const short = dataSlice(words(0, 0), 1);
    await hook.setQuirk(HookQuirk.Returns, short);
    await refuses(sell(true, SALE, key), "HookRefused", hook, short);
    // Bits above the memo's 96 are dropped, and so is a third word.
    await hook.setQuirk(HookQuirk.Returns, words(0, 2n ** 96n + 5n, 6));
    await sell(true, SALE, key);
    expect(await memo()).to.equal(5n);
  });

  it("has had 500,000 gas, however much the caller brought [I37]", async () => {
    const { clamm, hook, key } = await load();
    await hook.setQuirk(HookQuirk.ReportsGas, "0x");
    const hasHadItsGas = (reason: string) => BigInt(reason) < 500_000n && BigInt(reason) > 490_000n;
    const ample = { gasLimit: 10_000_000 };
    await refuses(clamm.swap(key, true, SALE, true, noLimit(true), ample), "HookRefused", hook, hasHadItsGas);
    await refuses(clamm.createPosition(key, -10, 10, 1n, ...ANY_PRICE, ample), "HookRefused", hook, hasHadItsGas);
  });
});
