import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ceilDiv, MAX_UINT128, PERCENT_100, S, step } from "../../support/exact";
import {
  describeOnBoth,
  eventsOf,
  expectMoves,
  FAR_FUTURE,
  LIQUIDITY,
  poolIdOf,
  refuses,
  TIER,
} from "../../support/exchange";

const AMOUNT = 10n ** 15n;

describeOnBoth("A route", (load) => {
  /** X to Z and then Z to Y: down through one pool, and up through a shallower one. */
  async function withRoute() {
    const exchange = await load();
    const { X, Y, Z, createPool, open } = exchange;
    const route = [
      { poolKey: await createPool(X, Z), xToY: true },
      { poolKey: await createPool(Y, Z), xToY: false },
    ];
    await open(-1_000, 1_000, 2n * LIQUIDITY, route[0].poolKey);
    await open(-1_000, 1_000, LIQUIDITY, route[1].poolKey);

    const first = (amount: bigint, exactIn: boolean) =>
      step(S, S / 2n, 2n * LIQUIDITY, amount, true, exactIn, TIER.fee);
    const second = (amount: bigint, exactIn: boolean) => step(S, S * 2n, LIQUIDITY, amount, false, exactIn, TIER.fee);
    const gross = ({ amountIn, fee }) => amountIn + fee;
    const output = second(first(AMOUNT, true).amountOut, true).amountOut;
    const input = gross(first(gross(second(AMOUNT, false)), false));
    return { ...exchange, route, output, input };
  }

  it("feeds each hop's output to the next, and moves tokens only at its ends [I4]", async () => {
    const { asBob, bob, X, Y, Z, route, output } = await withRoute();
    expect(await asBob.quoteRoute(AMOUNT, route)).to.equal(output);
    expect(await asBob.swapRoute.staticCall(AMOUNT, output, 0n, route)).to.equal(output);
    const sent = asBob.swapRoute(AMOUNT, output, 0n, route);
    await expectMoves(sent, bob, [
      [X, -AMOUNT],
      [Y, output],
    ]);
    await expect(sent).not.to.emit(Z, "Transfer");
    const swaps = await eventsOf(sent, "Swap");
    expect(swaps.map(({ poolId }) => poolId)).to.deep.equal(route.map(({ poolKey }) => poolIdOf(poolKey)));
  });

  it("must deliver the expected amount less the slippage, rounded up", async () => {
    const { asBob, route, output } = await withRoute();
    const slippage = PERCENT_100 / 100n;
    const most = (output * 100n) / 99n;
    expect(ceilDiv((most + 1n) * 99n, 100n)).to.equal(output + 1n);
    await refuses(
      asBob.swapRoute(AMOUNT, most + 1n, slippage, route),
      "AmountUnderMinimumAmountOut",
      output,
      output + 1n,
    );
    expect(await asBob.swapRoute.staticCall(AMOUNT, most, slippage, route)).to.equal(output);
    expect(await asBob.swapRoute.staticCall(AMOUNT, MAX_UINT128, PERCENT_100, route)).to.equal(output);
    await refuses(asBob.swapRoute(AMOUNT, 0n, PERCENT_100 + 1n, route), "InvalidSlippage", PERCENT_100 + 1n);
  });

  it("pays a recipient for an exact input, down to a minimum", async () => {
    const { asBob, bob, carol, X, Y, route, output } = await withRoute();
    const order = (minimum: bigint) => [route, AMOUNT, true, minimum, carol, FAR_FUTURE] as const;
    await refuses(asBob.swapRouteTo(...order(output + 1n)), "AmountUnderMinimumAmountOut", output, output + 1n);
    expect(await asBob.swapRouteTo.staticCall(...order(output))).to.deep.equal([AMOUNT, output]);
    const sent = asBob.swapRouteTo(...order(output));
    await expectMoves(sent, bob, [
      [X, -AMOUNT],
      [Y, 0n],
    ]);
    await expectMoves(sent, carol, [[Y, output]]);
  });

  it("buys an exact output, up to a maximum [I4]", async () => {
    const { asBob, bob, X, Y, route, input } = await withRoute();
    const order = (maximum: bigint) => [route, AMOUNT, false, maximum, bob, FAR_FUTURE] as const;
    expect(await asBob.quoteRouteByAmountOut(AMOUNT, route)).to.equal(input);
    await refuses(asBob.swapRouteTo(...order(input - 1n)), "AmountOverMaximumAmountIn", input, input - 1n);
    expect(await asBob.swapRouteTo.staticCall(...order(input))).to.deep.equal([input, AMOUNT]);
    await expectMoves(asBob.swapRouteTo(...order(input)), bob, [
      [X, -input],
      [Y, AMOUNT],
    ]);
  });

  it("works in its deadline's second, and not after", async () => {
    const { asBob, bob, route } = await withRoute();
    const deadline = (await time.latest()) + 100;
    await time.setNextBlockTimestamp(deadline);
    await asBob.swapRouteTo(route, AMOUNT, true, 0n, bob, deadline);
    await time.setNextBlockTimestamp(deadline + 1);
    await refuses(asBob.swapRouteTo(route, AMOUNT, true, 0n, bob, deadline), "DeadlinePassed", deadline, deadline + 1);
  });

  it("refuses to pay nobody, or the exchange [I24]", async () => {
    const { asBob, route } = await withRoute();
    for (const to of [ZeroAddress, asBob.target]) {
      await refuses(asBob.swapRouteTo(route, AMOUNT, true, 0n, to, FAR_FUTURE), "InvalidRecipient", to);
    }
  });

  it("may come back to its first token, through different pools, for up to 16 hops", async () => {
    const { asBob, bob, X, Y, createPool, open } = await load();
    const route = [];
    let output = AMOUNT;
    for (let hop = 0; hop < 16; hop++) {
      const poolKey = await createPool(X, Y, { fee: BigInt(hop), tickSpacing: 10 });
      const xToY = hop % 2 === 0;
      await open(-1_000, 1_000, LIQUIDITY, poolKey);
      route.push({ poolKey, xToY });
      output = step(S, xToY ? S / 2n : S * 2n, LIQUIDITY, output, xToY, true, BigInt(hop)).amountOut;
    }
    await expectMoves(asBob.swapRoute(AMOUNT, output, 0n, route), bob, [
      [X, output - AMOUNT],
      [Y, 0n],
    ]);
  });

  it("is refused alike by every swap and quote when it is empty, too long, broken or repeats a pool", async () => {
    const { asBob, bob, key, X, Z, route } = await withRoute();
    const [first, second] = route;
    const back = { poolKey: key, xToY: false };
    const cases = [
      [[], "InvalidRouteLength", 0, 16],
      [Array(17).fill(first), "InvalidRouteLength", 17, 16],
      [[first, { poolKey: key, xToY: true }], "RouteNotConnected", 1, Z, X],
      [[first, { ...first, xToY: false }], "RouteRepeatsPool", 1, poolIdOf(first.poolKey)],
      [[first, second, back, first], "RouteRepeatsPool", 3, poolIdOf(first.poolKey)],
    ] as const;
    for (const [hops, name, ...args] of cases) {
      await refuses(asBob.swapRoute(AMOUNT, 0n, 0n, hops), name, ...args);
      await refuses(asBob.swapRouteTo(hops, AMOUNT, false, MAX_UINT128, bob, FAR_FUTURE), name, ...args);
      await refuses(asBob.quoteRoute(AMOUNT, hops), name, ...args);
      await refuses(asBob.quoteRouteByAmountOut(AMOUNT, hops), name, ...args);
    }
    await refuses(asBob.swapRoute(0n, 0n, 0n, route), "AmountIsZero");
  });
});
