import { expect } from "chai";
import { ZeroAddress } from "ethers";
import * as sdk from "../../sdk";
import { rejects } from "../support/sdk/refusals";
import { loadWorld, messagesOf } from "../support/sdk/world";

async function loadParts() {
  const world = await loadWorld();
  const { escrow, clamm, factory, wrappedNative } = world.protocol;
  const asAdmin = await world.as(world.admin);
  const listOwner = async () => (await sdk.getAdministration(asAdmin)).farmList.owner;
  return { ...world, asAdmin, listOwner, parts: { escrow, clamm, factory, wrappedNative } };
}

describe("deployIncentives", () => {
  it("takes contracts or addresses, and gives the list to the signer or to whoever is named", async () => {
    const { alice, bob, parts } = await loadParts();
    const addresses = Object.fromEntries(Object.entries(parts).map(([name, { target }]) => [name, target]));
    for (const [options, owner] of [
      [parts, alice],
      [{ ...addresses, owner: bob }, bob],
    ] as const) {
      const { rewards, binFarms } = await sdk.deployIncentives(alice, { ...parts, ...options, onWarning: expect.fail });
      const links = [rewards.escrow(), rewards.clamm(), binFarms.factory(), binFarms.wrappedNative()];
      expect(await Promise.all(links)).to.deep.equal(Object.values(addresses));
      expect([await rewards.binFarms(), await rewards.owner()]).to.deep.equal([binFarms.target, owner.address]);
    }
  });

  it("refuses a bad option by name, before it sends anything", async () => {
    const { alice, bob, usdc, parts, refuses } = await loadParts();
    for (const [change, code, text] of [
      [{ escrow: undefined }, "InvalidOption", "escrow must be a contract or its address, but is missing."],
      [{ clamm: bob }, "InvalidOption", "clamm must be a contract, but there is no code"],
      [{ escrow: parts.clamm }, "InvalidOption", "escrow must be a voting escrow"],
      [{ clamm: parts.escrow }, "InvalidOption", "clamm must be the range pools"],
      [{ wrappedNative: usdc }, "InvalidOption", "takes no deposit"],
      [{ owner: "0x12" }, "InvalidOption", "owner must be an address"],
      [{ owner: ZeroAddress }, "OwnableInvalidOwner", "cannot be address zero"],
      [{ admin: bob }, "InvalidOption", 'There is no option "admin"'],
    ] as const) {
      await refuses(() => sdk.deployIncentives(alice, { ...parts, ...change }), code, text);
    }
  });
});

describe("An exchange's incentives", () => {
  it("must be those of its own pools and escrow", async () => {
    const { admin, protocol, parts } = await loadParts();
    const others = {
      clamm: await sdk.deployClamm(admin, { protocolFee: 0n }),
      factory: await sdk.deployBinFactory(admin),
      escrow: await sdk.deployVotingEscrow(admin, { baseToken: protocol.baseToken, name: "Other", symbol: "veOTHER" }),
    };
    for (const [name, other] of Object.entries(others)) {
      const foreign = await sdk.deployIncentives(admin, { ...parts, [name]: other });
      await rejects(
        sdk.connectExchange(admin, { ...protocol, ...foreign }),
        "NoDeployment",
        `${name} at ${other.target}`,
      );
    }
    const swapped = { ...protocol, rewards: protocol.binFarms, binFarms: protocol.rewards };
    await rejects(sdk.connectExchange(admin, swapped), "NoDeployment");
  });

  it("are given no money and no role, since nobody could get it back", async () => {
    const { asAdmin, protocol } = await loadParts();
    for (const recipient of [protocol.rewards, protocol.binFarms]) {
      await rejects(sdk.setFeeReceiver(asAdmin, { receiver: recipient }), "InvalidRecipient");
      await rejects(sdk.transferAdmin(asAdmin, { recipient }), "InvalidAdmin");
    }
  });
});

describe("The list of farms", () => {
  it("changes hands with the range pools, and not with the bin pools", async () => {
    const { asAdmin, admin, alice, listOwner } = await loadParts();
    expect(await sdk.transferAdmin(asAdmin, { recipient: alice, engine: "bins" })).to.not.have.property("farmList");
    expect(await listOwner()).to.equal(admin.address);
    const sent = await sdk.transferAdmin(asAdmin, { recipient: alice, engine: "range" });
    expect([sent.engines, sent.farmList, await listOwner()]).to.deep.equal([["range"], true, alice.address]);
    expect(messagesOf(sent).at(-1)).to.include("the admin of the range pools, and the owner of the list of farms");
  });

  it("stays behind after an offer, with a warning, until it is sent on", async () => {
    const { asAdmin, asAlice, admin, alice, listOwner, warnings } = await loadParts();
    await sdk.offerAdmin(asAdmin, { recipient: alice });
    await sdk.acceptAdmin(asAlice);
    expect(warnings.join()).to.include("The list of farms cannot be offered");
    expect(await listOwner()).to.equal(admin.address);
    const { engines, receipts } = await sdk.transferAdmin(asAdmin, { recipient: alice });
    expect([engines, receipts.length, await listOwner()]).to.deep.equal([[], 1, alice.address]);
  });

  it("does not hold up a hand-over if it is somebody else's", async () => {
    const { asAdmin, alice, bob, protocol, listOwner, warnings } = await loadParts();
    await protocol.rewards.transferOwnership(bob);
    expect((await sdk.transferAdmin(asAdmin, { recipient: alice })).engines).to.deep.equal(["range", "bins"]);
    expect(warnings).to.deep.equal([`The list of farms stays with its owner, ${bob.address}.`]);
    expect(await listOwner()).to.equal(bob.address);
  });

  it("goes to the timelock only once the proposals are reviewed, even alone", async () => {
    const { asAdmin, protocol } = await loadParts();
    await protocol.clamm.changeAdmin(protocol.timelock);
    const miscounted = { recipient: protocol.timelock, engine: "range", reviewedProposals: 1 } as const;
    await rejects(sdk.transferAdmin(asAdmin, miscounted), "UnreviewedProposals");
  });
});
