import { expect } from "chai";
import { ZeroAddress } from "ethers";
import * as sdk from "../../sdk";
import { withReleased } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { loadWorld } from "../support/sdk/world";

const BOTH = ["range", "bins"];

async function loadRoles() {
  const world = await loadWorld();
  const asAdmin = await world.as(world.admin);
  /** The admin of each engine, and to whom its role is offered. */
  async function roles() {
    const { range, bins } = await sdk.getAdministration(asAdmin);
    return [range, bins].map(({ admin, pendingAdmin }) => [admin, pendingAdmin]);
  }
  return { ...world, asAdmin, roles };
}

describe("An offer of the admin's roles", () => {
  it("is shown until it is accepted, and each step can be repeated", async () => {
    const { asAdmin, asAlice, admin, alice, protocol, roles } = await loadRoles();
    expect((await sdk.offerAdmin(asAdmin, { recipient: alice })).engines).to.deep.equal(BOTH);
    expect((await sdk.offerAdmin(asAdmin, { recipient: alice })).receipts).to.deep.equal([]);
    expect(await roles()).to.deep.equal(BOTH.map(() => [admin.address, alice.address]));

    expect((await sdk.acceptAdmin(asAlice, { engine: "bins" })).engines).to.deep.equal(["bins"]);
    expect((await sdk.acceptAdmin(asAlice)).engines).to.deep.equal(["range"]);
    expect((await sdk.acceptAdmin(asAlice)).receipts).to.deep.equal([]);
    expect(await roles()).to.deep.equal(BOTH.map(() => [alice.address, undefined]));
    expect([await protocol.clamm.getAdmin(), await protocol.factory.owner()]).to.deep.equal([
      alice.address,
      alice.address,
    ]);
    await rejects(sdk.withdrawAdminOffer(asAdmin), "NotAdmin", alice.address);
  });

  it("can be of one engine, and is accepted only by its recipient", async () => {
    const { asAdmin, asAlice, asBob, alice, refuses } = await loadRoles();
    await refuses(() => sdk.acceptAdmin(asAlice), "NotPendingAdmin", "is not on offer");
    await refuses(() => sdk.offerAdmin(asBob, { recipient: alice }), "NotAdmin");
    await sdk.offerAdmin(asAdmin, { recipient: alice, engine: "bins" });
    await refuses(() => sdk.acceptAdmin(asBob), "NotPendingAdmin", `is offered to ${alice.address}`);
    await refuses(() => sdk.acceptAdmin(asAlice, { engine: "range" }), "NotPendingAdmin");
    expect((await sdk.acceptAdmin(asAlice)).engines).to.deep.equal(["bins"]);
  });

  it("ends when it is withdrawn, or the roles are handed over at once", async () => {
    const { asAdmin, asAlice, admin, alice, bob, roles, refuses } = await loadRoles();
    for (const [end, holder] of [
      [() => sdk.withdrawAdminOffer(asAdmin), admin],
      [() => sdk.transferAdmin(asAdmin, { recipient: bob }), bob],
    ] as const) {
      await sdk.offerAdmin(asAdmin, { recipient: alice });
      const late = await sdk.acceptAdmin(asAlice, { preview: true });
      await end();
      expect(await roles()).to.deep.equal(BOTH.map(() => [holder.address, undefined]));
      await refuses(late.send, "NotPendingAdmin");
    }
  });

  it("is not made to an address that could never accept, or to a timelock with unread proposals", async () => {
    const { asAdmin, protocol, usdc } = await loadRoles();
    for (const recipient of [ZeroAddress, protocol.router, usdc]) {
      await rejects(sdk.offerAdmin(asAdmin, { recipient }), "InvalidAdmin");
    }
    const miscounted = { recipient: protocol.timelock, reviewedProposals: 1 };
    await rejects(sdk.offerAdmin(asAdmin, miscounted), "UnreviewedProposals");
  });

  it("is refused with its cause by the first release's contracts, until they are upgraded", () =>
    withReleased(async ({ admin, trader, record }) => {
      const offer = { recipient: trader.account };
      const cause = "the range and bin pools are of a release that cannot offer the admin's role.";
      await rejects(sdk.offerAdmin(admin, offer), "InvalidOption", cause);
      await rejects(sdk.withdrawAdminOffer(admin), "InvalidOption", cause);
      await rejects(sdk.acceptAdmin(trader), "InvalidOption", cause);

      await (await sdk.prepareUpgrade(admin.signer, { record, save() {}, onWarning() {} })).send();
      await rejects(sdk.offerAdmin(admin, offer), "InvalidOption", "the bin pools are of a release");
      await sdk.offerAdmin(admin, { ...offer, engine: "range" });
      expect((await sdk.acceptAdmin(trader)).engines).to.deep.equal(["range"]);
    }));
});
