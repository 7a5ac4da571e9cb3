import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { deployBinFactory, deployBinPool } from "../../../sdk";
import { Quirk, scriptOutcomes } from "../../support/awkward";
import { errorAbi, refuses, USUAL } from "../../support/bins/market";
import { loadRoutes } from "../../support/bins/routes";
import { byAddress, E18, expectMoves, FAR_FUTURE } from "../../support/exchange";

for (const exactOutput of [false, true]) {
  const name = exactOutput ? "swapExactOutputSingle" : "swapExactInputSingle";

  /** Bob trades 1e18 in the usual pool, paying A, for himself and with no limit. */
  function argsOf({ pool, bob }, changes = {}) {
    const limit = exactOutput ? MaxUint256 : 0n;
    const usual = { pool: pool.target, aIn: true, amount: E18, limit, recipient: bob.address, deadline: FAR_FUTURE };
    return Object.values({ ...usual, ...changes });
  }

  const trade = (market, changes = {}) => market.router[name](...argsOf(market, changes));

  describe(`The router's ${name}`, () => {
    for (const [text, aIn] of [
      ["A=B", true],
      ["B=A", false],
    ] as const) {
      it(`trades ${text} as its pool says, to a limit that holds to the wei, and keeps nothing [I15]`, async () => {
        const market = await loadRoutes();
        const { router, bob, carol } = market;
        const { tokenIn, tokenOut } = market.routeOf(text);
        const amount = 12n * E18;
        const limit = await market.poolByPool(text, amount, exactOutput);
        const changes = { aIn, amount, limit, recipient: carol.address };

        const tighter = exactOutput ? limit - 1n : limit + 1n;
        const error = exactOutput ? "AmountOverMaximumAmountIn" : "AmountUnderMinimumAmountOut";
        await refuses(trade(market, { ...changes, limit: tighter }), error, limit, tighter);

        expect(await router[name].staticCall(...argsOf(market, changes))).to.equal(limit);
        const sent = await trade(market, changes);
        await expectMoves(sent, bob, [[tokenIn, exactOutput ? -limit : -amount]]);
        await expectMoves(sent, carol, [[tokenOut, exactOutput ? amount : limit]]);
        await market.expectRouterEmpty();
      });
    }

    it("reverts where the pool would fill in part [I15]", async () => {
      const amount = 45n * E18;
      const sent = trade(await loadRoutes(), { amount });
      await refuses(sent, "RouteNotFilled", 0, amount, (filled) => filled < 41n * E18);
    });

    it("refuses each kind of bad call by name [I14, I24]", async () => {
      const market = await loadRoutes();
      const { router, wrapped, carol, bob } = market;
      await refuses(trade(market, { amount: 0n }), "PoolInvalidInput");
      for (const recipient of [ZeroAddress, router, wrapped]) {
        await refuses(trade(market, { recipient }), "InvalidRecipient", recipient);
      }
      await refuses(trade({ ...market, router: router.connect(carol) }), "TransferError");

      const now = (await time.latest()) + 10;
      await time.setNextBlockTimestamp(now);
      await refuses(trade(market, { deadline: now - 1 }), "DeadlinePassed", now - 1, now);

      const data = router.interface.encodeFunctionData(name, argsOf(market));
      await expect(bob.sendTransaction({ to: router, data, value: 1n })).to.be.revertedWithoutReason();
    });

    it("takes no pool but the factory's [I16]", async () => {
      const market = await loadRoutes();
      const { A, B, admin } = market;
      const foreign = await deployBinPool(admin, await deployBinFactory(admin), { tokenA: A, tokenB: B, ...USUAL });
      for (const pool of [foreign.target, ZeroAddress, A.target]) {
        await refuses(trade(market, { pool }), "NotAFactoryPool", pool);
      }
    });

    it("refuses to be entered from a token's hook, and refuses a token that taxes its payment [I10, I16]", async () => {
      const market = await loadRoutes();
      const odd = await market.supply(await ethers.deployContract("AwkwardToken"));
      const pool = await market.seededPool({}, [market.A, odd]);
      const payOdd = () => trade(market, { pool, aIn: byAddress(odd, market.A) < 0 });

      await odd.arm(market.router, [market.router.interface.encodeFunctionData(name, argsOf(market))]);
      expect(await scriptOutcomes(payOdd(), errorAbi)).to.deep.equal(["Locked"]);
      await odd.setQuirk(Quirk.Taxes);
      await refuses(payOdd(), "PoolTokenNotSolvent");
    });
  });
}
