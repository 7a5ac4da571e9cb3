import { expect } from "chai";
import { ZeroAddress } from "ethers";
import * as sdk from "../../sdk";
import { rejects } from "../support/sdk/refusals";
import { loadMarkets } from "../support/sdk/world";

async function loadAdmin() {
  const world = await loadMarkets();
  const asAdmin = await world.as(world.admin);
  return { ...world, asAdmin, overview: () => sdk.getAdministration(asAdmin) };
}

describe("An admin's action", () => {
  it("sets the share for new pools, and for old ones only if asked", async () => {
    const { asAdmin, asBob, protocol, overview } = await loadAdmin();
    const shares = async () => {
      const { pools } = await sdk.readSnapshot(asBob);
      const inRange = async ({ tokenX, tokenY, feeTier }) =>
        Number((await protocol.clamm.getPool(tokenX, tokenY, feeTier)).protocolFee) / 1e9;
      return Promise.all(pools.map((pool) => (pool.engine === "range" ? inRange(pool.key) : pool.protocolFeeRatio)));
    };
    await sdk.setProtocolFee(asAdmin, { share: "20%" });
    expect(await overview()).to.nested.include({ "range.protocolFee": "20%", "bins.protocolFee": "20%" });
    expect(await shares()).to.deep.equal([100, 100, 100]);
    await sdk.setProtocolFee(asAdmin, { share: "20%", updatePools: true });
    expect(await shares()).to.deep.equal([200, 200, 200]);

    await rejects(sdk.setProtocolFee(asAdmin, { share: "0.05%" }), "InvalidOption", "Bin pools cannot take");
    await sdk.setProtocolFee(asAdmin, { share: "50%", engine: "range", updatePools: true });
    expect(await shares()).to.deep.equal([500, 500, 200]);
  });

  it("changes neither engine unless the sender is admin of both", async () => {
    const { asAdmin, asAlice, admin, alice, carol, refuses } = await loadAdmin();
    await sdk.transferAdmin(asAdmin, { recipient: alice, engine: "range" });
    await refuses(() => sdk.setProtocolFee(asAlice, { share: "1%" }), "NotAdmin", admin.address);
    await refuses(() => sdk.setFeeReceiver(asAlice, { receiver: carol }), "NotAdmin", admin.address);
    await refuses(() => sdk.transferAdmin(asAlice, { recipient: carol }), "NotAdmin", admin.address);
  });

  it("gives no role and no fees to an address that could never use them", async () => {
    const { asAdmin, protocol, usdc, overview } = await loadAdmin();
    const before = await overview();
    for (const address of [ZeroAddress, protocol.router, protocol.clamm, usdc]) {
      await rejects(sdk.transferAdmin(asAdmin, { recipient: address }), "InvalidAdmin");
      await rejects(sdk.setFeeReceiver(asAdmin, { receiver: address }), "InvalidRecipient");
    }
    expect(await overview()).to.deep.equal(before);
  });

  it("removes a tier only if the options say which", async () => {
    const { asAdmin, overview } = await loadAdmin();
    await sdk.addFeeTier(asAdmin, { fee: "30bps", tickSpacing: 60 });
    await rejects(sdk.removeFeeTier(asAdmin, { fee: "0.3%" }), "InvalidOption", "More than one active tier");
    await sdk.removeFeeTier(asAdmin, { fee: "0.3%", tickSpacing: 30 });
    expect((await overview()).range.tiers.filter(({ fee }) => fee === "0.3%")).to.deep.equal([
      { fee: "0.3%", tickSpacing: 60 },
    ]);
  });
});
