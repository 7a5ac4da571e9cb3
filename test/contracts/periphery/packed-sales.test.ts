import { anyValue } from "@nomicfoundation/hardhat-chai-matchers/withArgs";
import { setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress, zeroPadValue } from "ethers";
import { ethers } from "hardhat";
import { deployBinFactory, deployBinPool } from "../../../sdk";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { errorAbi, refuses, USUAL } from "../../support/bins/market";
import { loadRoutes } from "../../support/bins/routes";
import { byAddress, E18, expectMoves, FAR_FUTURE, NATIVE } from "../../support/exchange";
import { binLegOf, LAST_DEADLINE, sizeOf } from "../../support/packed";
import { signPermit } from "../../support/permits";

const ONE_TOKEN = sizeOf(E18, 0n);

const legWord = (pool, aIn: boolean, deadline?) => binLegOf(pool.target ?? pool, aIn, deadline);

/** The words of a route of bin pools, such as "A=B=C". */
function legsOf({ routeOf }, text: string, deadline = LAST_DEADLINE): bigint[] {
  return routeOf(text).steps.map(({ pool, taken, given }, hop) =>
    legWord(pool, byAddress(taken, given) < 0, hop === 0 ? deadline : 0),
  );
}

for (const name of ["sellInBins", "sellAlongBins"]) {
  const argsOf = (leg: bigint, size = ONE_TOKEN) => [name === "sellInBins" ? leg : [leg], size];
  const encode = ({ router }, leg: bigint, size = ONE_TOKEN) =>
    router.interface.encodeFunctionData(name, argsOf(leg, size));
  const sell = ({ router }, leg: bigint, size = ONE_TOKEN, value = 0n) => router[name](...argsOf(leg, size), { value });

  describe(`The router's ${name}, in one pool,`, () => {
    for (const text of ["A=B", "B=A", "N=A", "W=A", "A=W"]) {
      it(`trades ${text} as its pool says, to a limit that holds to the wei, and keeps nothing [I14, I15]`, async () => {
        const market = await loadRoutes();
        const { tokenIn, tokenOut } = market.routeOf(text);
        const [leg] = legsOf(market, text);
        const amount = 12n * E18;
        const value = tokenIn === NATIVE ? amount : 0n;
        const due = await market.poolByPool(text, amount, false);

        await refuses(sell(market, leg, sizeOf(amount, due + 1n), value), "AmountUnderMinimumAmountOut", due, due + 1n);
        expect(await market.router[name].staticCall(...argsOf(leg, sizeOf(amount, due)), { value })).to.equal(due);
        await expectMoves(sell(market, leg, sizeOf(amount, due), value), market.bob, [
          [tokenIn, -amount],
          [tokenOut, due],
          [tokenIn === NATIVE ? market.wrapped : NATIVE, 0n],
        ]);
        await market.expectRouterEmpty();
      });
    }

    it("keeps its deadline to the second, before it looks at the pool", async () => {
      const market = await loadRoutes();
      const now = BigInt(await time.latest()) + 10n;
      await time.setNextBlockTimestamp(now);
      await sell(market, legWord(market.pool, true, now));
      await time.setNextBlockTimestamp(now + 1n);
      await refuses(sell(market, legWord(ZeroAddress, true, now) + 2n ** 201n), "DeadlinePassed", now, now + 1n);
      await refuses(sell(market, legWord(market.pool, true)), "DeadlinePassed", 0, anyValue);
    });

    it("refuses each bit above the deadline [I24]", async () => {
      const market = await loadRoutes();
      const [leg] = legsOf(market, "A=B");
      for (let bit = 201n; bit < 256n; bit++)
        await refuses(sell(market, leg + 2n ** bit), "StrayBits", leg + 2n ** bit);
    });

    it("takes no pool but the factory's [I16]", async () => {
      const market = await loadRoutes();
      const { A, B, admin, wrapped, factory } = market;
      const foreign = await deployBinPool(admin, await deployBinFactory(admin), { tokenA: A, tokenB: B, ...USUAL });
      for (const pool of [foreign.target, ZeroAddress, A.target, wrapped.target, await factory.poolImplementation()]) {
        await refuses(sell(market, legWord(pool, true, LAST_DEADLINE)), "NotAFactoryPool", pool);
      }
    });

    it("refuses an amount of zero, and one that the pool cannot fill or the caller cannot pay [I15, I24]", async () => {
      const market = await loadRoutes();
      const { router, A, pool, carol } = market;
      const [leg] = legsOf(market, "A=B");
      await refuses(sell(market, leg, sizeOf(0n, 0n)), "PoolInvalidInput");
      for (const amount of [45n * E18, 2n ** 128n - 1n]) {
        await refuses(
          sell(market, leg, sizeOf(amount, 0n)),
          "RouteNotFilled",
          0,
          amount,
          (filled) => filled < 41n * E18,
        );
      }
      await refuses(sell({ router: router.connect(carol) }, leg), "TransferError", A, carol, pool, E18, anyValue);
    });

    it("takes coin only for the wrapped coin, and only the amount exactly [I14]", async () => {
      const market = await loadRoutes();
      const { bob, router } = market;
      const [leg] = legsOf(market, "N=A");
      await setBalance(router.target, 5n * E18);
      await refuses(sell(market, leg, ONE_TOKEN, E18 - 1n), "InsufficientNative", E18, E18 - 1n);
      await refuses(sell(market, leg, ONE_TOKEN, E18 + 1n), "UnexpectedNative", bob, E18 + 1n);
      await refuses(sell(market, leg, sizeOf(0n, 0n), 1n), "UnexpectedNative", bob, 1n);
      for (const other of [...legsOf(market, "A=B"), ...legsOf(market, "A=W")]) {
        for (const value of [1n, E18])
          await refuses(sell(market, other, ONE_TOKEN, value), "UnexpectedNative", bob, value);
      }
      await expectMoves(sell(market, leg, ONE_TOKEN, E18), router, [[NATIVE, 0n]]);
    });

    it("charges the whole amount, and leaves alone what was lying in the pool or the router [I14]", async () => {
      const market = await loadRoutes();
      const { A, B, alice, bob, pool, router } = market;
      for (const holder of [pool, router]) await A.connect(alice).transfer(holder, 3n * E18);
      const due = await market.poolByPool("A=B", E18, false);
      await expectMoves(sell(market, legsOf(market, "A=B")[0]), bob, [
        [A, -E18],
        [B, due],
      ]);
      expect((await A.balanceOf(pool)) - (await pool.getState()).reserveA).to.equal(3n * E18);
      expect(await A.balanceOf(router)).to.equal(3n * E18);
    });

    it("follows a permit in a batch, which takes no coin [I3, I14]", async () => {
      const market = await loadRoutes();
      const { router, D, A, bob, carol } = market;
      await D.mint(carol, E18);
      const { v, r, s } = await signPermit(D, carol, router, E18);
      const permit = router.interface.encodeFunctionData("applyPermit", [D.target, E18, FAR_FUTURE, v, r, s]);
      const due = await market.poolByPool("D=A", E18, false);
      await expectMoves(router.connect(carol).multicall([permit, encode(market, legsOf(market, "D=A")[0])]), carol, [
        [D, -E18],
        [A, due],
      ]);

      const twice = Array(2).fill(encode(market, legsOf(market, "N=A")[0]));
      const data = router.interface.encodeFunctionData("multicall", [twice]);
      await expect(bob.sendTransaction({ to: router, data, value: E18 })).to.be.revertedWithoutReason();
      await expectMoves(router.multicall(twice), bob, [[market.wrapped, -2n * E18]]);
    });

    it("refuses to be entered from a token's hook, and refuses a token that taxes its payment [I10, I16]", async () => {
      const market = await loadRoutes();
      const { router, A, bob } = market;
      const odd = await market.supply(await ethers.deployContract("AwkwardToken"));
      const pool = await market.seededPool({}, [A, odd]);
      const [payOdd, getOdd] = [true, false].map((paid) =>
        legWord(pool, byAddress(odd, A) < 0 === paid, LAST_DEADLINE),
      );
      const calls = [
        encode(market, legWord(market.pool, true)),
        router.interface.encodeFunctionData("swapExactInputSingle", [pool.target, true, 1, 0, bob.address, FAR_FUTURE]),
        router.interface.encodeFunctionData("maverickV2SwapCallback", [A.target, 1n, 1n, "0x"]),
      ];
      for (const leg of [payOdd, getOdd]) {
        await odd.arm(router, calls);
        expect(await scriptOutcomes(sell(market, leg), errorAbi)).to.deep.equal([
          "Locked",
          "Locked",
          "UnexpectedCallback",
        ]);
      }
      await odd.setQuirk(Quirk.Taxes);
      await refuses(sell(market, payOdd), "PoolTokenNotSolvent");
    });
  });
}

describe("The router's sellAlongBins, in several pools,", () => {
  for (const text of ["A=B=C", "C=B=A", "N=A=B", "A=W=B", "D=A=B=W", "B=C=D=A=W", "N=B=C=D=A"]) {
    it(`trades ${text} as its pools say, to a limit that holds to the wei, and keeps nothing [I14, I15]`, async () => {
      const market = await loadRoutes();
      const { tokenIn, tokenOut } = market.routeOf(text);
      const amount = 12n * E18;
      const value = tokenIn === NATIVE ? amount : 0n;
      const due = await market.poolByPool(text, amount, false);
      const sell = (limit: bigint) =>
        market.router.sellAlongBins(legsOf(market, text), sizeOf(amount, limit), { value });

      await refuses(sell(due + 1n), "AmountUnderMinimumAmountOut", due, due + 1n);
      await expectMoves(sell(due), market.bob, [
        [tokenIn, -amount],
        [tokenOut, due],
      ]);
      await market.expectRouterEmpty();
    });
  }

  it("checks the length before the deadline [I24]", async () => {
    const { router, pool } = await loadRoutes();
    for (const length of [0, 5]) {
      const legs = Array(length).fill(legWord(pool, true));
      await refuses(router.sellAlongBins(legs, ONE_TOKEN), "InvalidRouteLength", length, 4);
    }
  });

  it("refuses a pool that comes twice, whichever way and however far apart [I7]", async () => {
    const market = await loadRoutes();
    const { router, binPools } = market;
    const [first] = legsOf(market, "A=B");
    for (const [legs, hop, pool] of [
      [[first, first], 1, binPools.AB],
      [legsOf(market, "A=B=A"), 1, binPools.AB],
      [legsOf(market, "A=B=C=B"), 2, binPools.BC],
      [legsOf(market, "A=B=W=A=B"), 3, binPools.AB],
    ]) {
      await refuses(router.sellAlongBins(legs, ONE_TOKEN), "RouteRepeatsPool", hop, zeroPadValue(pool.target, 32));
    }
  });

  it("refuses a later leg that is not the factory's, or does not take what the one before gives [I16, I24]", async () => {
    const market = await loadRoutes();
    const { router, A, B, C, D, wrapped } = market;
    const sell = (text: string, last: bigint) => router.sellAlongBins([...legsOf(market, text), last], ONE_TOKEN);
    await refuses(sell("A=B", legWord(C, true, LAST_DEADLINE)), "NotAFactoryPool", C);
    await refuses(sell("A=B", legsOf(market, "C=B")[0]), "RouteTokensMismatch", 1, B, B);
    await refuses(sell("A=B", legsOf(market, "C=D", 0)[0]), "RouteTokensMismatch", 1, B, D);
    await refuses(sell("A=B=C=D", legsOf(market, "A=W", 0)[0]), "RouteTokensMismatch", 3, D, wrapped);
    await refuses(sell("B=C", legWord(A, true)), "NotAFactoryPool", A);
  });

  it("refuses each bit above a later leg's direction, and so a deadline there [I24]", async () => {
    const market = await loadRoutes();
    const legs = legsOf(market, "B=C=D=A=W");
    for (let bit = 161; bit < 256; bit++) {
      const hop = 1 + (bit % 3);
      const word = legs[hop] + 2n ** BigInt(bit);
      await refuses(market.router.sellAlongBins(legs.with(hop, word), ONE_TOKEN), "StrayBits", word);
    }
  });

  it("names the leg whose pool would fill in part [I15]", async () => {
    const market = await loadRoutes();
    const { router, binPools, C, D, sell } = market;
    await sell(binPools.CD, byAddress(C, D) < 0, 30n * E18);
    for (const [text, hop] of [
      ["C=D=A", 0],
      ["B=C=D=A", 1],
      ["A=B=C=D", 2],
    ] as const) {
      const wanted = hop === 0 ? 20n * E18 : await market.poolByPool(text.slice(0, 2 * hop + 1), 20n * E18, false);
      const sent = router.sellAlongBins(legsOf(market, text), sizeOf(20n * E18, 0n));
      await refuses(sent, "RouteNotFilled", hop, wanted, (filled) => filled < 11n * E18);
    }
  });

  it("refuses a token that taxes what one pool pays the next [I10]", async () => {
    const { router, A, B, supply, seededPool } = await loadRoutes();
    const odd = await supply(await ethers.deployContract("AwkwardToken"));
    const legs = [
      legWord(await seededPool({}, [A, odd]), byAddress(A, odd) < 0, LAST_DEADLINE),
      legWord(await seededPool({}, [odd, B]), byAddress(odd, B) < 0),
    ];
    await router.sellAlongBins(legs, ONE_TOKEN);
    await odd.setQuirk(Quirk.Taxes);
    await refuses(router.sellAlongBins(legs, ONE_TOKEN), "PoolTokenNotSolvent", anyValue, anyValue, odd);
  });
});
