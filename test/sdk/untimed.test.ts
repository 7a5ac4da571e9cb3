import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ethers } from "hardhat";
import { IMPLEMENTATION_SLOT } from "../../checks/compat/releases/upgrade";
import * as sdk from "../../sdk";
import { describeInFullRun } from "../support/full-run";
import { withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, loadWorld, messagesOf } from "../support/sdk/world";
import { relayTo } from "../support/servers";

const QUARTER = { fee: "0.25%", tickSpacing: 25 };
const UNTIMED_POOL = { ...ETH_USDC, fee: "0.25%" };

const clocksOf = async (exchange: sdk.Exchange, pair = ETH_USDC) =>
  (await sdk.listDepths(exchange, pair)).map(({ keepsTime }) => keepsTime);

describe("An untimed tier", () => {
  /** ETH and USDC have a timed range pool, an untimed one with two positions, and a bin pool. */
  async function load() {
    const world = await loadWorld();
    const { asAlice } = world;
    const asAdmin = await world.as(world.admin);
    const added = await act(sdk.addFeeTier, asAdmin, { fee: "0.25%", untimed: true });
    await sdk.createRangePool(asAlice, { ...ETH_USDC, price: "3000" });
    const { pool } = await sdk.createRangePool(asAlice, { ...UNTIMED_POOL, price: "3000" });
    await sdk.createBinPool(asAlice, { ...ETH_USDC, price: "3000" });
    for (const range of [{}, { minPrice: "2950", maxPrice: "3050" }]) {
      await sdk.openRangePosition(asAlice, {
        ...UNTIMED_POOL,
        ...range,
        amounts: { ETH: range.minPrice ? "1" : "100" },
      });
    }
    return { ...world, asAdmin, added, pool, clamm: world.protocol.clamm };
  }

  it("is added on request, and shows in the overview and in its pools' details", async () => {
    const { asAdmin, added, pool, clamm } = await load();
    expect(messagesOf(added)).to.deep.equal(["Add the untimed tier of 0.25% at spacing 25."]);
    expect(await clamm.isUntimedFeeTier(pool.key.feeTier)).to.equal(true);
    await sdk.addFeeTier(asAdmin, { fee: "0.5%" });
    const { tiers, untimedTiers } = (await sdk.getAdministration(asAdmin)).range;
    expect([tiers.length, untimedTiers]).to.deep.equal([8, [QUARTER]]);
    expect(await clocksOf(asAdmin)).to.deep.equal([true, false, undefined]);
  });

  it("is converted by removing it and adding it again, as the refusal says", async () => {
    const { asAdmin, asBob } = await load();
    const convert = "To convert it, remove it with removeFeeTier, and add it again";
    await rejects(sdk.addFeeTier(asAdmin, QUARTER), "FeeTierAlreadyExist", `and is untimed. ${convert}`);
    const usual = { fee: "0.3%", untimed: true };
    await rejects(sdk.addFeeTier(asAdmin, usual), "FeeTierAlreadyExist", `and is timed. ${convert}`);
    await rejects(sdk.addFeeTier(asBob, usual), "NotAdmin");
    await rejects(sdk.addFeeTier(asAdmin, { ...QUARTER, untimed: true }), "FeeTierAlreadyExist", "Use it as it is");

    await sdk.removeFeeTier(asAdmin, (await sdk.getAdministration(asAdmin)).range.untimedTiers[0]);
    await sdk.addFeeTier(asAdmin, QUARTER);
    await sdk.removeFeeTier(asAdmin, usual);
    await sdk.addFeeTier(asAdmin, usual);
    expect((await sdk.getAdministration(asAdmin)).range.untimedTiers).to.deep.equal([{ fee: "0.3%", tickSpacing: 30 }]);
    expect(await clocksOf(asAdmin)).to.deep.equal([true, false, undefined]);
  });

  it("has a pool's clock started by the admin alone, once, and after a warning", async () => {
    const { admin, as, asAdmin, asBob, clamm, pool, refuses, warnings } = await load();
    await refuses(() => sdk.startClock(asBob, UNTIMED_POOL), "NotAdmin");
    await rejects(sdk.startClock(asAdmin, ETH_USDC), "AmbiguousPool");
    const bins = (await sdk.listPools(asAdmin)).find(({ engine }) => engine === "bins");
    await rejects(sdk.startClock(asAdmin, { ...ETH_USDC, pool: bins }), "UnknownPool", `${bins.id} is a bin pool`);
    const wary = await as(admin, { onWarning: () => expect.fail() });
    await rejects(sdk.startClock(wary, UNTIMED_POOL), "Declined", "never be stopped");
    expect(await clamm.keepsTime(pool.key)).to.equal(false);

    const started = await act(sdk.startClock, asAdmin, { ...ETH_USDC, pool });
    expect([started.wasUntimed, await clamm.keepsTime(pool.key)]).to.deep.equal([true, true]);
    expect(warnings.at(-1)).to.include("cost more gas");
    const again = await sdk.startClock(wary, UNTIMED_POOL);
    expect([again.wasUntimed, again.receipts]).to.deep.equal([false, []]);
    expect(messagesOf(again)).to.deep.equal(["The ETH/USDC range pool with a fee of 0.25% keeps time already."]);
  });

  it("has its pools' refusal to record seconds explained", async () => {
    const { alice, clamm, pool } = await load();
    const recording = clamm.connect(alice).updatePositionSecondsPerLiquidity(0);
    await rejects(
      recording.catch((error) => Promise.reject(sdk.explainError(error))),
      "ClockNotStarted",
      `Pool ${pool.id} is untimed`,
    );
  });

  it("has its pools replayed from packed swaps, before and after their clocks start", async () => {
    const { asAdmin, asBob, pool } = await load();
    const crossBothWays = async () => {
      for (const order of [
        { tokenIn: "ETH", tokenOut: "USDC", amountIn: "3" },
        { tokenIn: "USDC", tokenOut: "ETH", amountOut: "3" },
      ]) {
        await time.increase(100);
        const { route } = await act(sdk.swap, asBob, { ...order, pools: [pool] });
        expect(route.hops[0].ticksCrossed).to.equal(1);
        expect((await sdk.replayLogs(asBob)).pools).to.deep.equal((await sdk.readSnapshot(asBob)).pools);
      }
    };
    await crossBothWays();
    await sdk.startClock(asAdmin, UNTIMED_POOL);
    await crossBothWays();
  });

  it("is what a deployment's six are with the option, and not without it", async () => {
    const [admin] = await ethers.getSigners();
    for (const untimed of [true, undefined]) {
      const { clamm } = await sdk.deployProtocol(admin, { untimed });
      const kinds = await Promise.all(sdk.STANDARD_FEE_TIERS.map((tier) => clamm.isUntimedFeeTier(tier)));
      expect(kinds).to.deep.equal(Array(6).fill(untimed ?? false));
    }
  });
});

describeInFullRun("The range pools of release 0.1.0", () => {
  const PAIR = { base: "WETH", quote: "USDC" };

  it("read as timed, and take an untimed tier only once they are upgraded", () =>
    withReleased(async ({ chain, record, pool }) => {
      const relay = await relayTo(chain.provider._getConnection().url, { lag: 0.2, errors: 0.05, isPublic: true });
      const signer = chain.admin.connect(await sdk.connectNode(relay.url));
      const admin = await sdk.connectRecord(signer, record, { onWarning() {} });
      expect((await sdk.getAdministration(admin)).range.untimedTiers).to.deep.equal([]);
      expect(await clocksOf(admin, PAIR)).to.deep.equal([true, undefined]);
      const started = await sdk.startClock(admin, { ...PAIR, pool });
      expect(started.receipts).to.deep.equal([]);
      expect(messagesOf(started)[0]).to.include("release 0.1.0, which has no untimed ones");
      const tier = { fee: "0.75%", untimed: true };
      await rejects(sdk.addFeeTier(admin, tier), "InvalidOption", "0.1.0. Upgrade them first, with prepareUpgrade.");

      await (await sdk.prepareUpgrade(signer, { record, save() {}, onWarning() {}, confirmations: 1 })).send();
      await sdk.addFeeTier(admin, tier);
      await sdk.createRangePool(admin, { ...PAIR, fee: "0.75%", price: "3000" });
      expect(await clocksOf(admin, PAIR)).to.deep.equal([true, false, undefined]);
      await sdk.startClock(admin, { ...PAIR, fee: "0.75%" });
      expect(await clocksOf(admin, PAIR)).to.deep.equal([true, true, undefined]);
    }));

  it("say to deploy anew, if they are immutable", () =>
    withReleased(async ({ chain, admin }) => {
      // The fixture is a proxy. With its code in the proxy's place, it is as an immutable one is.
      const { clamm } = admin.addresses;
      const code = await chain.provider.getCode((await sdk.getAdministration(admin)).range.implementation);
      const slot = ethers.toBeHex(IMPLEMENTATION_SLOT);
      await chain.provider.send("anvil_setCode", [clamm, code]);
      await chain.provider.send("anvil_setStorageAt", [clamm, slot, ethers.ZeroHash]);
      await chain.provider.send("evm_mine", []);
      await rejects(sdk.addFeeTier(admin, { fee: "0.75%", untimed: true }), "InvalidOption", "or deploy anew.");
    }));

  it("are upgraded after a warning that there is no way back, and there is none", () =>
    withReleased(async ({ chain, admin, record }) => {
      const { implementation } = (await sdk.getAdministration(admin)).range;
      const nonce = await chain.admin.getNonce();
      const stop = { onWarning: () => expect.fail() };
      await rejects(sdk.prepareUpgrade(chain.admin, { record, save() {}, ...stop }), "Declined", "one-way");
      const wary = await sdk.connectRecord(chain.admin, record, stop);
      await rejects(sdk.upgradeRangePools(wary, { implementation }), "Declined", "one-way");
      expect(await chain.admin.getNonce()).to.equal(nonce);

      const warnings = [];
      const onWarning = (warning) => warnings.push(warning);
      await (await sdk.prepareUpgrade(chain.admin, { record, save() {}, onWarning })).send();
      expect(warnings).to.have.lengthOf(1);
      for (const target of [implementation, admin.account, admin.addresses.router]) {
        const words = `is of generation 4, and ${target} reports no generation`;
        await rejects(sdk.upgradeRangePools(admin, { implementation: target }), "SetCodeHashError", words);
      }
    }));
});
