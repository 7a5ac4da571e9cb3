import { expect } from "chai";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { readPoolList } from "../../sdk/client/pool-list";
import { choosePool, POOL_OPTIONS } from "../../sdk/pools/choosing";
import { surveyOf } from "../../sdk/pools/survey";
import { group, parseOptions } from "../../sdk/values/options";
import { ANY_PRICE, E18, eventsOf, FAR_FUTURE, NATIVE, poolIdOf } from "../support/exchange";
import { BASIS_POINT, deployHook, loadHooked, REVERTS } from "../support/sdk/hooked";
import { rejects } from "../support/sdk/refusals";
import { act, entryOf, ETH_USDC, openView } from "../support/sdk/world";
import { callTo } from "../support/tabs";

const SALE = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1", gasPrice: 0n };
const PURCHASE = { tokenIn: "ETH", tokenOut: "USDC", amountOut: "3000", gasPrice: 0n };

const poolsOf = ({ route }: sdk.SwapQuote) => route.hops.map(({ pool }) => pool.id);
const hopThrough = (poolKey: sdk.PoolKey) => [{ poolKey, xToY: true }];

describe("Hooked pools", () => {
  describe("in lists", () => {
    it("come last, with their hook and their cap, and those of listed hooks first", async () => {
      const { as, asAlice, bob, plain, address } = await loadHooked();
      const second = await deployHook(asAlice, plain.key);
      await second.create(0n);
      const pools = await sdk.listPools(await as(bob, { hooks: [second.hook] }));
      expect(pools.map(({ fees, hook }: never) => [fees[0], hook])).to.deep.equal([
        ["0.3%", undefined],
        ["0.01%", undefined],
        ["0.3%", undefined],
        ["0%", { address: second.address, isListed: true }],
        ["0.1%", { address, isListed: false }],
        ["1%", { address, isListed: false }],
      ]);
    });

    it("are in a snapshot and a survey only if their hook is listed", async () => {
      const { as, asBob, bob, address, cheap, dear } = await loadHooked();
      const hookedIn = ({ pools }: sdk.Snapshot) => pools.filter((pool) => "hook" in pool);
      expect(hookedIn(await sdk.readSnapshot(asBob))).to.deep.equal([]);

      const exchange = await as(bob, { hooks: [address.toLowerCase()] });
      const snapshot = await sdk.readSnapshot(exchange);
      expect(hookedIn(snapshot).map(({ key, hook }: never) => [key, hook])).to.deep.equal([
        [cheap, address],
        [dear, address],
      ]);
      const view = await openView(exchange);
      const [survey, listed] = await Promise.all([surveyOf(view), readPoolList(view)]);
      await survey.tryToRead(listed, 32);
      expect(survey.snapshotsOf(listed)).to.deep.equal(snapshot.pools);
    });

    it("are refused as an option unless each is an address, a contract or a listing", async () => {
      const { as, bob, address } = await loadHooked();
      for (const [hooks, cause] of [
        [address, "hooks must be a list of hooks' addresses or contracts"],
        [["0x12"], "hooks.0 must be an address"],
        [[null], "hooks.0 must be an object"],
        [[{ trusted: true }], "hooks.0.address must be an address"],
        [[{ address, trusted: "yes" }], "hooks.0.trusted must be true or false"],
        [[{ address, isTrusted: true }], 'There is no option "hooks.0.isTrusted"'],
      ] as const) {
        await rejects(as(bob, { hooks }), "InvalidOption", cause);
      }
    });
  });

  describe("are chosen", () => {
    /** The pool that an action on one pool would take. */
    const chosen = async (exchange: sdk.Exchange, options = {}) => {
      const parsed = parseOptions(group(POOL_OPTIONS), { ...ETH_USDC, ...options });
      return poolIdOf((await choosePool(await openView(exchange), "range", parsed)).entry.key);
    };

    it("never in place of a plain pool, even with the same fee", async () => {
      const { as, asBob, bob, hook, plain, create } = await loadHooked();
      await create(30n * BASIS_POINT);
      for (const exchange of [asBob, await as(bob, { hooks: [hook] })]) {
        expect([await chosen(exchange), await chosen(exchange, { fee: "0.3%" })]).to.deep.equal([plain.id, plain.id]);
      }
      expect(await sdk.createRangePool(asBob, { ...ETH_USDC, price: "3000", fee: "1%" })).to.include({ isNew: true });
    });

    it("by their cap if their hook is listed, and otherwise only by their id", async () => {
      const { as, asBob, bob, hook, dear } = await loadHooked();
      expect(await chosen(await as(bob, { hooks: [hook] }), { fee: "1%" })).to.equal(poolIdOf(dear));
      expect(await chosen(asBob, { pool: poolIdOf(dear) })).to.equal(poolIdOf(dear));
      await rejects(
        chosen(asBob, { fee: "1%" }),
        "UnknownPool",
        "A pool with a hook counts only if that is named in hooks.",
      );
    });
  });

  describe("on a route", () => {
    it("are left out unless their hook is listed, and naming one says what to do", async () => {
      const { asBob, refuses, plain, cheap, address } = await loadHooked();
      expect(poolsOf(await sdk.quoteSwap(asBob, SALE))).to.deep.equal([plain.id]);
      const named = () => sdk.swap(asBob, { ...SALE, pools: [poolIdOf(cheap)] });
      const { remedy } = await refuses(named, "UnlistedHook", `has the hook ${address}, which is not listed`);
      expect(remedy).to.include("name it in hooks");
    });

    it("are priced at the cap, and the outcome has what the hook really charged", async () => {
      const { as, bob, hook, cheap, protocol } = await loadHooked();
      const exchange = await as(bob, { hooks: [hook] });
      const atCap = await protocol.clamm.quoteRouteAtCap(hopThrough(cheap), E18, true);
      const free = await protocol.clamm.quoteRoute(E18, hopThrough(cheap));
      const snapshot = await sdk.readSnapshot(exchange);
      const order = { tokenIn: NATIVE, tokenOut: cheap.tokenY, amountIn: E18 };
      expect(sdk.findRoute(snapshot, order).amountOut).to.equal(atCap);

      const preview = await sdk.swap(exchange, { ...SALE, slippage: "0%", preview: true });
      expect([poolsOf(preview), preview.limit.units]).to.deep.equal([[poolIdOf(cheap)], atCap]);
      expect(entryOf(exchange, preview.calls[0])).to.equal("swapOne");
      expect((await preview.send()).amountOut.units)
        .to.equal(free)
        .and.be.above(atCap);
    });

    for (const order of [SALE, PURCHASE]) {
      it(`are priced by the node if their hook is trusted, and held to that: ${Object.keys(order)[2]}`, async () => {
        const { as, bob, hook, plain, dear } = await loadHooked();
        const exchange = await as(bob, { hooks: [{ address: hook, trusted: true }] });
        const options = { ...order, pools: [plain, poolIdOf(dear)], slippage: "0%" };
        await hook.setAnswer(40n * BASIS_POINT, 0);
        expect(poolsOf(await sdk.swap(exchange, { ...options, preview: true }))).to.deep.equal([plain.id]);

        await hook.setAnswer(7n * BASIS_POINT, 1);
        const sent = await act(sdk.swap, exchange, options);
        expect(poolsOf(sent)).to.deep.equal([poolIdOf(dear)]);
        // The fee of an exact output comes on top of what the curve takes.
        const charged = sent.amountIn.units - (order === SALE ? 0n : sent.fees[0].units);
        expect(Number(sent.fees[0].units) / Number(charged)).to.be.closeTo(0.0007, 1e-8);

        const preview = await sdk.swap(exchange, { ...options, pools: [poolIdOf(dear)], preview: true });
        await hook.setAnswer(8n * BASIS_POINT, 1);
        await rejects(preview.send(), order === SALE ? "AmountUnderMinimumAmountOut" : "AmountOverMaximumAmountIn");
      });
    }

    for (const fixed of [{ amountIn: "1" }, { amountOut: "1000" }]) {
      it(`can lie between other pools, by way of the router: ${Object.keys(fixed)}`, async () => {
        const { as, bob, hook } = await loadHooked();
        await hook.setAnswer(3n * BASIS_POINT, 1);
        const exchange = await as(bob, { hooks: [{ address: hook, trusted: true }] });
        const sent = await act(sdk.swap, exchange, { tokenIn: "ETH", tokenOut: "FINE", ...fixed, slippage: "0%" });
        expect(sent.route.hops.map(({ pool }) => pool.hook)).to.deep.equal([hook.target, undefined, undefined]);
        expect(sent.receipts.at(-1).to).to.equal(exchange.addresses.router);
      });
    }

    it("give way to other pools if their hook refuses, with its reason if there is no other", async () => {
      const { as, asBob, bob, hook, plain, cheap, warnings } = await loadHooked();
      const reason = new ethers.Interface([]).encodeErrorResult("Error(string)", ["Closed\nfor lunch"]);
      await hook.setQuirk(REVERTS, reason);
      for (const trusted of [false, true]) {
        const exchange = await as(bob, { hooks: [{ address: hook, trusted }] });
        expect(await sdk.quoteSwap(exchange, SALE)).to.deep.equal(await sdk.quoteSwap(asBob, SALE));
        expect(warnings.splice(0)[0]).to.include(`Pool ${poolIdOf(cheap)} is left out. The pool's hook`);
        await rejects(
          sdk.quoteSwap(exchange, { ...SALE, pools: [poolIdOf(cheap)] }),
          "HookRefused",
          '"Closed\\nfor lunch"',
        );
        expect(poolsOf(await sdk.swap(exchange, SALE))).to.deep.equal([plain.id]);
        warnings.length = 0;
      }
    });

    it("never set the price that another route's impact or gas is measured by", async () => {
      const { as, asAlice, asBob, bob, hook, plain } = await loadHooked();
      // About twice the price, for too little to fill the order, which the hook then lets nobody take.
      const { clamm } = asAlice.contracts;
      const { tokenX, tokenY, feeTier } = plain.key;
      const creation = [tokenX, tokenY, { ...feeTier, fee: 0n }, await clamm.getSqrtPriceAtTick(-189_000), -189_000];
      await hook.run([callTo(clamm, "createHookedPool", creation)]);
      const [[bait]] = await clamm.getHookedPoolKeys(1, 2);
      const key = { tokenX, tokenY, feeTier: { ...feeTier, fee: bait.feeTier.fee } };
      await clamm.mintNft(key, [-189_030, -189_000, 0, 500_000_000, ...ANY_PRICE] as never, bob);
      await hook.setQuirk(REVERTS, "0x");

      const order = { ...SALE, gasPrice: 10n ** 10n };
      const quote = await sdk.quoteSwap(await as(bob, { hooks: [hook] }), order);
      expect(quote).to.deep.equal(await sdk.quoteSwap(asBob, order));
    });
  });

  describe("and the periphery:", () => {
    it("the router takes a hop that names a hooked tier, for what the quoter says", async () => {
      const { protocol, bob, usdc, hook, dear } = await loadHooked();
      await hook.setAnswer(25n * BASIS_POINT, 1);
      const hops = [sdk.rangeHop(dear.feeTier, usdc)];
      const quoted = await protocol.quoter.quoteExactInput(NATIVE, hops, E18);
      const router = protocol.router.connect(bob);
      const sent = await router.swapExactInput(NATIVE, hops, E18, quoted, bob, FAR_FUTURE, { value: E18 });
      const [{ account, amountOut, feeRate }] = await eventsOf(sent, "HookedSwap");
      expect([account, amountOut, feeRate]).to.deep.equal([router.target, quoted, 25n * BASIS_POINT]);

      await hook.setQuirk(REVERTS, "0x");
      await expect(router.swapExactInput(NATIVE, hops, E18, 0, bob, FAR_FUTURE, { value: E18 }))
        .to.be.revertedWithCustomError(protocol.clamm, "HookRefused")
        .withArgs(hook, "0x");
    });

    it("the quoter lists none of them, and surveys them without their hook", async () => {
      const { protocol, hook } = await loadHooked();
      const survey = (index: number) => protocol.quoter.surveyPools(ethers.toBeHex(2 ** 31 + index, 4), 4);
      const before = await survey(0);
      await hook.setQuirk(REVERTS, "0x");
      expect((await protocol.quoter.listPools(0, 0, 9)).total).to.equal(2n);
      expect([await survey(0), await survey(2)]).to.deep.equal([before, "0x00"]);
      expect(before).to.not.equal("0x00");
    });

    it("sweepFees takes the protocol's share from them, listed or not, and whatever the hook says", async () => {
      const { asBob, bob, protocol, hook, dear } = await loadHooked();
      await hook.setAnswer(50n * BASIS_POINT, 0);
      await protocol.clamm.connect(bob).swap(dear, true, E18, true, 0, { value: E18 });
      await hook.setQuirk(REVERTS, "0x");
      // A tenth of 0.5% of one coin.
      expect((await sdk.sweepFees(asBob)).recorded.map(String)).to.deep.equal(["0.0005 ETH"]);
      expect((await sdk.sweepFees(asBob)).receipts).to.deep.equal([]);
    });
  });

  it("are replayed at the fees that were charged, and those of unlisted hooks are kept from routes", async () => {
    const { as, asBob, bob, protocol, hook, cheap, dear } = await loadHooked();
    for (const [fee, key] of [
      [0n, dear],
      [33n * BASIS_POINT, dear],
      [33n * BASIS_POINT, cheap],
    ] as const) {
      await hook.setAnswer(fee, 1);
      await protocol.clamm.connect(bob).swap(key, true, E18, true, 0, { value: E18 });
    }
    const exchange = await as(bob, { hooks: [hook] });
    const { pools } = await sdk.readSnapshot(exchange);
    expect(await sdk.replayLogs(exchange)).to.deep.include({ pools, unlistedPools: [] });
    expect(await sdk.replayLogs(asBob)).to.deep.include({ pools: pools.slice(0, 3), unlistedPools: pools.slice(3) });
  });
});
