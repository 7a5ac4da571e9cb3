import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { deployBinFactory } from "../../../sdk";
import { refuses } from "../../support/bins/market";

async function offeredToAlice() {
  const [owner, alice, bob] = await ethers.getSigners();
  const factory = await deployBinFactory(owner);
  const offer = await factory.offerOwnership(alice);
  const roles = async () => [await factory.owner(), await factory.pendingOwner()];
  return { factory, owner, alice, bob, offer, roles };
}

describe("An offer of the bin factory", () => {
  it("moves no power until it is accepted, and then all of it [I3]", async () => {
    const { factory, owner, alice, offer, roles } = await loadFixture(offeredToAlice);
    await expect(offer).to.emit(factory, "OwnershipOffered").withArgs(owner, alice);
    expect(await roles()).to.deep.equal([owner.address, alice.address]);
    await refuses(factory.connect(alice).setProtocolFeeRatio(1), "OwnableUnauthorizedAccount", alice);

    await expect(factory.connect(alice).acceptOwnership())
      .to.emit(factory, "OwnershipTransferred")
      .withArgs(owner, alice);
    expect(await roles()).to.deep.equal([alice.address, ZeroAddress]);
    await factory.connect(alice).setProtocolFeeRatio(1);
    await refuses(factory.setProtocolFeeRatio(2), "OwnableUnauthorizedAccount", owner);
  });

  it("is made only by the owner, and accepted only by the account that it names [I3]", async () => {
    const { factory, owner, alice, bob } = await loadFixture(offeredToAlice);
    await refuses(factory.connect(alice).offerOwnership(bob), "OwnableUnauthorizedAccount", alice);
    for (const other of [owner, bob]) {
      await refuses(factory.connect(other).acceptOwnership(), "FactoryNotPendingOwner", other, alice);
    }
  });

  for (const [how, end, rolesAfter] of [
    ["another offer", (factory, bob) => factory.offerOwnership(bob), (owner, bob) => [owner, bob]],
    ["an offer to nobody", (factory) => factory.offerOwnership(ZeroAddress), (owner) => [owner, ZeroAddress]],
    ["a transfer", (factory, bob) => factory.transferOwnership(bob), (_, bob) => [bob, ZeroAddress]],
    ["renouncing", (factory) => factory.renounceOwnership(), () => [ZeroAddress, ZeroAddress]],
  ] as const) {
    it(`is ended by ${how} [I3]`, async () => {
      const { factory, owner, alice, bob, roles } = await loadFixture(offeredToAlice);
      await end(factory, bob);
      const expected = rolesAfter(owner.address, bob.address);
      expect(await roles()).to.deep.equal(expected);
      await refuses(factory.connect(alice).acceptOwnership(), "FactoryNotPendingOwner", alice, expected[1]);
    });
  }
});
