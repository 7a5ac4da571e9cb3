import { anyValue } from "@nomicfoundation/hardhat-chai-matchers/withArgs";
import { setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { binHop, deployBinPool, deployBinFactory, rangeHop } from "../../../sdk";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { errorAbi, refuses, signerFor, USUAL } from "../../support/bins/market";
import { loadRoutes } from "../../support/bins/routes";
import {
  abi as clammAbi,
  ANY_PRICE,
  E18,
  expectMoves,
  FAR_FUTURE,
  NATIVE,
  poolIdOf,
  TIER,
} from "../../support/exchange";
import { signPermit } from "../../support/permits";

const MODES = [false, true];

/** Bob trades 1e18 along a route, for himself, with no limit and enough coin. */
function trade(market, text: string, exactOutput: boolean, changes = {}) {
  const { tokenIn, hops, amount, limit, recipient, deadline, value } = {
    ...market.routeOf(text),
    amount: E18,
    limit: exactOutput ? MaxUint256 : 0n,
    recipient: market.bob,
    deadline: FAR_FUTURE,
    value: text[0] === "N" ? 2n * E18 : 0n,
    ...changes,
  };
  return market.router[exactOutput ? "swapExactOutput" : "swapExactInput"](
    tokenIn,
    hops,
    amount,
    limit,
    recipient,
    deadline,
    { value },
  );
}

describe("The router", () => {
  const ROUTES = [
    ...["A=B", "B=A", "A-B", "A=B=C", "A=B-C", "C-B=A", "A-B-C=D", "D=C-B-A", "B-C=D-A=W", "B=C=D=A=W", "B-C-D-A-N"],
    ...["N=A", "A=N", "N-A", "A-N", "N=A=B", "A=N=B", "A=N-B", "A-N=B", "A-N-B", "A-W=B", "N-A=B-C"],
    ...[
      "N~W-A",
      "A-W~N",
      "W~N-A",
      "A-N~W",
      "A-W~N-B",
      "B-N~W-A",
      "N~W-A-B=C",
      "C=B-A-N~W",
      "A=W~N-B",
      "B-N~W=A",
      "N~W",
      "W~N",
      "A-W~W",
      "A-N~N=B",
    ],
  ];
  for (const text of ROUTES) {
    it(`trades ${text} in both modes as its pools and the quoter say, and keeps nothing [I4, I14, I15]`, async () => {
      for (const exactOutput of MODES) {
        const market = await loadRoutes();
        const { quoter, router, bob, carol } = market;
        const { tokenIn, tokenOut, hops } = market.routeOf(text);
        const otherEnd = await market.poolByPool(text, 12n * E18, exactOutput);
        expect(await quoter[exactOutput ? "quoteExactOutput" : "quoteExactInput"](tokenIn, hops, 12n * E18)).to.equal(
          otherEnd,
        );

        // Coin is sent whether or not the route needs any, and whatever is spare must come back.
        const args = [tokenIn, hops, 12n * E18, otherEnd, carol, FAR_FUTURE, { value: 20n * E18 }];
        const swap = router[exactOutput ? "swapExactOutput" : "swapExactInput"];
        expect(await swap.staticCall(...args)).to.equal(otherEnd);
        const sent = await swap(...args);
        const [amountIn, amountOut] = exactOutput ? [otherEnd, 12n * E18] : [12n * E18, otherEnd];
        await expectMoves(sent, bob, [[tokenIn, -amountIn], ...(tokenIn === NATIVE ? [] : [[NATIVE, 0n]])]);
        await expectMoves(sent, carol, [[tokenOut, amountOut]]);
        await market.expectRouterEmpty();
      }
    });
  }

  it("trades in a circle through both engines' pools of one pair", async () => {
    const market = await loadRoutes();
    const back = await market.poolByPool("A=B-A", E18, false);
    await expectMoves(trade(market, "A=B-A", false), market.bob, [[market.A, back - E18]]);
  });

  it("may wrap twice, as a circle from the coin through its wrapped form needs", async () => {
    const market = await loadRoutes();
    const back = await market.poolByPool("N~W-A=W~N", E18, false);
    await expectMoves(trade(market, "N~W-A=W~N", false), market.bob, [[NATIVE, back - E18]]);
    await market.expectRouterEmpty();
  });

  for (const text of ["A=B", "A-B=C", "N=A-B", "N~W-A", "A-N~W"]) {
    it(`holds ${text} to its limit, to the wei [I15]`, async () => {
      const market = await loadRoutes();
      const output = await market.poolByPool(text, E18, false);
      const input = await market.poolByPool(text, E18, true);
      await refuses(
        trade(market, text, false, { limit: output + 1n }),
        "AmountUnderMinimumAmountOut",
        output,
        output + 1n,
      );
      await refuses(trade(market, text, true, { limit: input - 1n }), "AmountOverMaximumAmountIn", input, input - 1n);
    });
  }

  it("reverts where a bin pool would fill in part, as the quoter does [I15]", async () => {
    const market = await loadRoutes();
    const { quoter, routeOf, binPools, B, C } = market;
    const amount = 45n * E18;
    await refuses(trade(market, "A=B", true, { amount }), "RouteNotFilled", 0, amount, await B.balanceOf(binPools.AB));
    for (const [text, hop] of [
      ["A=B-C", 0],
      ["A-B=C", 1],
    ] as const) {
      const { tokenIn, hops } = routeOf(text);
      const calls = [
        ...MODES.map((exactOutput) => () => trade(market, text, exactOutput, { amount })),
        ...["quoteExactInput", "quoteExactOutput"].map((name) => () => quoter[name](tokenIn, hops, amount)),
      ];
      for (const call of calls)
        await refuses(
          call(),
          "RouteNotFilled",
          hop,
          (wanted) => wanted > 40n * E18,
          (filled) => filled < 41n * E18,
        );
    }
    expect(await C.balanceOf(market.router)).to.equal(0n);
  });

  it("keeps its deadline to the second", async () => {
    const market = await loadRoutes();
    for (const exactOutput of MODES) {
      const now = (await time.latest()) + 10;
      await time.setNextBlockTimestamp(now);
      await trade(market, "A=B", exactOutput, { deadline: now });
      await time.setNextBlockTimestamp(now + 1);
      await refuses(trade(market, "A=B", exactOutput, { deadline: now }), "DeadlinePassed", now, now + 1);
    }
  });

  for (const exactOutput of MODES) {
    it(`refuses each kind of bad exact ${exactOutput ? "output" : "input"} by name, as the quoter does [I7, I24]`, async () => {
      const market = await loadRoutes();
      const { pool, A, B, C, router, wrapped, carol, quoter, exchange, routeOf } = market;
      const refusedRoute = async (text: string, changes, error: string, ...args: unknown[]) => {
        const { tokenIn, hops, amount } = { ...routeOf(text), amount: E18, ...changes };
        await refuses(trade(market, text, exactOutput, changes), error, ...args);
        await refuses(
          quoter[exactOutput ? "quoteExactOutput" : "quoteExactInput"](tokenIn, hops, amount),
          error,
          ...args,
        );
      };
      await refusedRoute("A=B", { hops: [] }, "InvalidRouteLength", 0, 4);
      await refusedRoute("A=B=C=D=A-B", {}, "InvalidRouteLength", 5, 4);
      await refusedRoute("A=B=A", {}, "RouteRepeatsPool", 1, ethers.zeroPadValue(pool.target, 32));
      await refusedRoute("A-B=A-B", {}, "RouteRepeatsPool", 2, poolIdOf(exchange.key));
      await refusedRoute("A=B", { hops: [binHop(pool, C)] }, "RouteTokensMismatch", 0, A, C);
      await refusedRoute("A=B", { hops: [binHop(pool, A)] }, "RouteTokensMismatch", 0, A, A);
      await refusedRoute("A=B", { tokenIn: C }, "RouteTokensMismatch", 0, C, B);
      await refusedRoute("A~N", {}, "RouteTokensMismatch", 0, A, wrapped);
      await refusedRoute("A-W~B", {}, "RouteTokensMismatch", 1, wrapped, B);
      await refusedRoute("N~W-A-B-C-D", {}, "InvalidRouteLength", 5, 4);
      await refusedRoute("A-B", { hops: [rangeHop({ ...TIER, fee: 1n }, B)] }, "PoolNotFound");
      await refusedRoute("A=B", { amount: 0n }, "PoolInvalidInput");
      await refusedRoute("A-B", { amount: 0n }, "AmountIsZero");
      await refusedRoute("A=B", { amount: 2n ** 128n }, "PoolValueExceedsBits", 2n ** 128n, 128);
      await refusedRoute("A-B", { amount: 2n ** 128n }, "AmountOverflow", 2n ** 128n);
      for (const amount of [2n ** 255n, MaxUint256]) {
        // An exact input is taken before any pool sees it, and nobody has so much.
        await refuses(
          trade(market, "A=B", exactOutput, { amount }),
          exactOutput ? "PoolValueExceedsBits" : "TransferError",
        );
        await refuses(trade(market, "A-B", exactOutput, { amount }), exactOutput ? "AmountOverflow" : "TransferError");
      }

      for (const recipient of [ZeroAddress, router, wrapped]) {
        await refuses(trade(market, "A=N", exactOutput, { recipient }), "InvalidRecipient", recipient);
      }
      for (const text of ["N=A", "N-A", "N~W-A"]) {
        const needed = exactOutput ? await market.poolByPool(text, E18, true) : E18;
        await refuses(
          trade(market, text, exactOutput, { value: needed - 1n }),
          "InsufficientNative",
          needed,
          needed - 1n,
        );
      }
      await refuses(trade({ ...market, router: router.connect(carol) }, "A=B", exactOutput), "TransferError");
    });
  }

  it("takes no pool but the factory's, however like one it looks [I16]", async () => {
    const market = await loadRoutes();
    const { pool, A, B, admin, carol, factory } = market;
    const foreign = await deployBinPool(admin, await deployBinFactory(admin), { tokenA: A, tokenB: B, ...USUAL });
    const copy = `0x${"12".repeat(20)}`;
    await ethers.provider.send("hardhat_setCode", [copy, await ethers.provider.getCode(pool)]);
    for (const impostor of [foreign.target, copy, carol.address, A.target, await factory.poolImplementation()]) {
      for (const exactOutput of MODES) {
        await refuses(trade(market, "A=B", exactOutput, { hops: [binHop(impostor, B)] }), "NotAFactoryPool", impostor);
      }
    }
  });

  it("takes a callback only from the pool that it has just called [I3, I16]", async () => {
    const market = await loadRoutes();
    const { router, pool, A, bob, client } = market;
    const purchase = ethers.AbiCoder.defaultAbiCoder().encode(
      ["(address,address,uint256,uint256)", "uint256[]"],
      [[bob.address, A.target, MaxUint256, 0n], []],
    );
    const args = [A.target, E18, 0n, purchase];
    await refuses(router.maverickV2SwapCallback(...args), "UnexpectedCallback", bob);
    const asPool = await signerFor(pool);
    await refuses(router.connect(asPool).maverickV2SwapCallback(...args), "UnexpectedCallback", pool);

    // Later in the same transaction as a swap, the next swap works and a stranger's callback does not.
    const buy = router.interface.encodeFunctionData("swapExactOutput", [
      A.target,
      [binHop(pool.target, market.B.target)],
      E18,
      MaxUint256,
      bob.address,
      FAR_FUTURE,
    ]);
    const calls = [
      [A, A.interface.encodeFunctionData("approve", [router.target, MaxUint256])],
      [router, buy],
      [router, buy],
      [router, router.interface.encodeFunctionData("maverickV2SwapCallback", args)],
    ].map(([target, data]) => ({ target, value: 0n, data }));
    await expectMoves(client.run(calls.slice(0, 3)), bob, [[market.B, 2n * E18]]);
    await refuses(client.run(calls), "UnexpectedCallback", client);
  });

  it("refuses coin outside a call, and a trade whose coin its recipient or its caller refuses [I15]", async () => {
    const market = await loadRoutes();
    const { router, bob, client, asClient } = market;
    await refuses(bob.sendTransaction({ to: router, value: 1n }), "UnexpectedNative", bob, 1n);
    await client.setRefusesCoin(true);
    await refuses(trade(market, "A=N", false, { recipient: client }), "TransferError");
    await refuses(trade({ ...market, router: router.connect(asClient) }, "N=A", false), "TransferError");
  });

  it("counts each call's own coin when one transaction makes several [I14, I16]", async () => {
    const { router, routeOf, poolByPool, client, carol, expectRouterEmpty } = await loadRoutes();
    const call = (text: string, exactOutput: boolean, value: bigint) => {
      const { tokenIn, hops } = routeOf(text);
      const args = [tokenIn, hops, E18, exactOutput ? MaxUint256 : 0n, carol.address, FAR_FUTURE];
      const data = router.interface.encodeFunctionData(exactOutput ? "swapExactOutput" : "swapExactInput", args);
      return { target: router, value, data };
    };
    const cost = (await poolByPool("N=A", E18, true)) + E18 + (await poolByPool("N-B", E18, true));
    const calls = [call("N=A", true, 5n * E18), call("N-A", false, 3n * E18), call("N-B", true, 2n * E18)];
    await expectMoves(client.run(calls), client, [[NATIVE, -cost]]);
    await expectRouterEmpty();
    await refuses(client.run([calls[0], call("N-A", false, 0n)]), "InsufficientNative", E18, 0n);
  });

  it("refuses to be entered by whoever gets its coin, as an output or as a refund [I16]", async () => {
    const market = await loadRoutes();
    const { router, routeOf, client, asClient } = market;
    const { tokenIn, hops } = routeOf("N=B");
    const swap = router.interface.encodeFunctionData("swapExactInput", [
      tokenIn,
      hops,
      1n,
      0n,
      client.target,
      FAR_FUTURE,
    ]);
    const trades = [
      ...["A=N", "A-N"].map((text) => () => trade(market, text, false, { recipient: client })),
      () => trade({ ...market, router: router.connect(asClient) }, "N=A", true),
    ];
    for (const send of trades) {
      await client.arm(router, [swap, router.interface.encodeFunctionData("multicall", [[swap]])]);
      expect(await scriptOutcomes(send(), errorAbi)).to.deep.equal(["Locked", "Locked"]);
    }
  });

  it("neither spends nor hands out what was left in it by mistake [I14]", async () => {
    const market = await loadRoutes();
    const { router, A, alice, bob } = market;
    await setBalance(router.target, 5n * E18);
    await A.connect(alice).transfer(router, 5n * E18);
    await refuses(trade(market, "N=A", false, { value: 0n }), "InsufficientNative", E18, 0n);
    await expectMoves(trade(market, "N=A-B", false), bob, [[NATIVE, -E18]]);
    expect([await ethers.provider.getBalance(router), await A.balanceOf(router)]).to.deep.equal([5n * E18, 5n * E18]);
  });

  it("takes a permit and a swap in one batch, even if a stranger has submitted the permit first", async () => {
    for (const frontRun of [false, true]) {
      const { router, D, A, carol, alice, binPools, poolByPool } = await loadRoutes();
      await D.mint(carol, E18);
      const { v, r, s } = await signPermit(D, carol, router, E18);
      if (frontRun) await D.connect(alice).permit(carol, router, E18, FAR_FUTURE, v, r, s);
      const encode = (name, args) => router.interface.encodeFunctionData(name, args);
      const swap = encode("swapExactInput", [
        D.target,
        [binHop(binPools.AD.target, A.target)],
        E18,
        0n,
        carol.address,
        FAR_FUTURE,
      ]);
      const batch = (amount: bigint) =>
        router.connect(carol).multicall([encode("applyPermit", [D.target, amount, FAR_FUTURE, v, r, s]), swap]);

      await refuses(batch(E18 + 1n), "PermitFailed");
      const due = await poolByPool("D=A", E18, false);
      await expectMoves(batch(E18), carol, [
        [D, -E18],
        [A, due],
      ]);
    }
  });

  it("spends only the caller's allowance, in a batch within a batch too [I3]", async () => {
    const { router, routeOf, poolByPool, A, bob, carol } = await loadRoutes();
    const encode = (name, args) => router.interface.encodeFunctionData(name, args);
    const { tokenIn, hops } = routeOf("A=B-C");
    const buy = encode("swapExactOutput", [tokenIn, hops, E18, MaxUint256, bob.address, FAR_FUTURE]);
    const batch = [encode("multicall", [[buy]])];

    // Bob, the recipient, has approved the router, and carol has not.
    await refuses(router.connect(carol).multicall(batch), "TransferError", A, carol, anyValue, anyValue, anyValue);
    const cost = await poolByPool("A=B-C", E18, true);
    await expectMoves(router.multicall(batch), bob, [[A, -cost]]);
  });

  it("takes no coin with a batch, whose steps would each count it [I14]", async () => {
    const { router, bob, A, binPools } = await loadRoutes();
    const step = router.interface.encodeFunctionData("swapExactInput", [
      NATIVE,
      [binHop(binPools.AW.target, A.target)],
      E18,
      0n,
      bob.address,
      FAR_FUTURE,
    ]);
    const data = router.interface.encodeFunctionData("multicall", [[step, step]]);
    await expect(bob.sendTransaction({ to: router, data, value: E18 })).to.be.revertedWithoutReason();
    await refuses(bob.sendTransaction({ to: router, data }), "InsufficientNative", E18, 0n);
  });

  it("names its contracts, and must be given real ones", async () => {
    const { router, quoter, positions, factory, wrapped, exchange, carol } = await loadRoutes();
    const wiring = [factory.target, wrapped.target, exchange.clamm.target];
    for (const contract of [router, quoter]) {
      expect([await contract.factory(), await contract.wrappedNative(), await contract.clamm()]).to.deep.equal(wiring);
    }
    expect([await positions.factory(), await positions.wrappedNative()]).to.deep.equal(wiring.slice(0, 2));
    for (const name of ["Router", "BinPositions"]) {
      for (const i of wiring.keys())
        await refuses(ethers.deployContract(name, wiring.with(i, carol.address)), "NotAContract", carol);
    }
  });
});

describe("The router, with an awkward token between a bin pool and a range pool,", () => {
  async function awkwardRoute() {
    const market = await loadRoutes();
    const { A, B, exchange, router, bob } = market;
    const odd = await market.supply(await ethers.deployContract("AwkwardToken"));
    const pool = await market.seededPool({}, [A, odd]);
    const key = await exchange.createPool(odd, B);
    await exchange.clamm.createPosition(key, -1000, 1000, 10n ** 27n, ...ANY_PRICE);
    const hops = [binHop(pool.target, odd.target), rangeHop(TIER, B.target)];
    const send = (exactOutput: boolean) => trade(market, "A=B", exactOutput, { hops });
    return { ...market, odd, key, hops, send, router, bob };
  }

  it("works if it returns nothing, and reverts if it taxes transfers [I12, I15]", async () => {
    const { odd, send, router } = await awkwardRoute();
    await odd.setQuirk(Quirk.ReturnsNothing);
    for (const exactOutput of MODES) await send(exactOutput);
    expect(await odd.balanceOf(router)).to.equal(0n);
    await odd.setQuirk(Quirk.Taxes);
    for (const exactOutput of MODES) await refuses(send(exactOutput), "TransferError");
  });

  it("refuses to be entered from its hook [I16]", async () => {
    const { odd, send, router, hops, A, bob } = await awkwardRoute();
    const calls = [
      ["swapExactInput", [A.target, hops, 1n, 0n, bob.address, FAR_FUTURE]],
      ["swapExactOutput", [A.target, hops, 1n, 0n, bob.address, FAR_FUTURE]],
      ["applyPermit", [A.target, 0n, 0n, 0, ethers.ZeroHash, ethers.ZeroHash]],
      ["maverickV2SwapCallback", [A.target, 1n, 1n, "0x"]],
    ].map(([name, args]) => router.interface.encodeFunctionData(name, args));
    for (const exactOutput of MODES) {
      await odd.arm(router, calls);
      expect(await scriptOutcomes(send(exactOutput), errorAbi)).to.deep.equal([
        "Locked",
        "Locked",
        "Locked",
        "UnexpectedCallback",
      ]);
    }
  });

  it("reverts rather than keep the difference, if its hook makes the range pool cheaper after the quote [I15]", async () => {
    const { odd, key, send, B, exchange } = await awkwardRoute();
    await B.mint(odd, E18);
    await B.connect(await signerFor(odd)).approve(exchange.clamm, E18);
    const sellsX = key.tokenX === B.target;
    await odd.arm(exchange.clamm, [
      clammAbi.encodeFunctionData("swap", [key, sellsX, E18, true, ANY_PRICE[Number(!sellsX)]]),
    ]);
    await refuses(
      send(true),
      "RouteNotFilled",
      1,
      (quoted) => quoted > E18,
      (spent) => spent > E18,
    );
  });
});
