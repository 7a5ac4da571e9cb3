import { loadFixture, setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { scriptOutcomes } from "../../support/awkward";
import { E18, encode, expectMoves, loadExchange, NATIVE, refuses } from "../../support/exchange";
import { ALL, depositOf, SAFE_TRANSFER, SAFE_TRANSFER_WITH_DATA, worthOf } from "../../support/nfts";
import { balancesRead, callTo, deployBorrower } from "../../support/tabs";

const DEPOSIT = depositOf(-100, 100, E18, E18);

/** Alice has the tokens 1 to 4. */
async function fourTokens() {
  const exchange = await loadExchange();
  const { clamm, alice, key } = exchange;
  for (let i = 0; i < 4; i++) await clamm.mintNft(key, DEPOSIT, alice);

  /** An owner's ids, on which all three views of its list agree. */
  async function listOf(owner) {
    const [nfts, total] = await clamm.getNfts(owner, MaxUint256, 0);
    const ids = await Promise.all(nfts.map((_, i) => clamm.tokenOfOwnerByIndex(owner, i)));
    expect([nfts.map(({ id }) => id), total, await clamm.balanceOf(owner)]).to.deep.equal([ids, ids.length, total]);
    for (const id of ids) expect(await clamm.ownerOf(id)).to.equal(owner);
    return ids;
  }
  return { ...exchange, listOf, holder: await ethers.deployContract("TokenHolder") };
}
const load = () => loadFixture(fourTokens);

describe("The exchange as an ERC-721", () => {
  it("has its name and symbol, and claims metadata but not enumeration", async () => {
    const { clamm } = await load();
    expect([await clamm.name(), await clamm.symbol()]).to.deep.equal(["Tickwork Range Position", "TICK-RANGE"]);
    const claims = {
      "0x01ffc9a7": true,
      "0x80ac58cd": true,
      "0x5b5e139f": true,
      "0x780e9d63": false,
      "0xffffffff": false,
    };
    for (const [id, isClaimed] of Object.entries(claims))
      expect(await clamm.supportsInterface(id), id).to.equal(isClaimed);
  });

  it("describes a token by the art that its registry was built with, which must have code", async () => {
    const { clamm, pool } = await load();
    const art = await ethers.deployContract("RangePositionArt");
    const nft = (await clamm.getNft(1)).toObject(true);
    expect(await clamm.tokenURI(1)).to.equal(await art.describe(nft, (await pool()).sqrtPrice));
    await refuses(ethers.deployContract("RegistryModule", [ZeroAddress]), "NotAContract", ZeroAddress);
  });

  it("refuses by the standard's names a token that never was or is burnt, and zero as an owner or operator", async () => {
    const { clamm, alice, bob } = await load();
    await clamm.approve(bob, 1);
    await clamm.withdrawNft(1, ALL, 0n, 0n, alice);
    // The last of these is token 2, if an id were cut to its 80 bits.
    for (const id of [0n, 1n, 5n, 2n ** 80n + 2n]) {
      for (const view of ["ownerOf", "getApproved", "getNft", "tokenURI"]) {
        await refuses(clamm[view](id), "ERC721NonexistentToken", id);
      }
      await refuses(clamm.approve(bob, id), "ERC721NonexistentToken", id);
      await refuses(clamm.connect(bob).transferFrom(alice, bob, id), "ERC721NonexistentToken", id);
    }
    await refuses(clamm.balanceOf(ZeroAddress), "ERC721InvalidOwner", ZeroAddress);
    await refuses(clamm.setApprovalForAll(ZeroAddress, true), "ERC721InvalidOperator", ZeroAddress);
  });

  it("keeps each owner's list dense, as tokens leave from its start, middle and end [I32]", async () => {
    const { clamm, asBob, alice, bob, listOf } = await load();
    for (const [change, lists] of [
      [() => clamm.transferFrom(alice, bob, 1), [[4, 2, 3], [1]]],
      [() => clamm.transferFrom(alice, alice, 4), [[3, 2, 4], [1]]],
      [() => clamm.withdrawNft(2, ALL, 0n, 0n, alice), [[3, 4], [1]]],
      [() => clamm.transferFrom(alice, bob, 4), [[3], [1, 4]]],
      [() => asBob.withdrawNft(1, ALL, 0n, 0n, bob), [[3], [4]]],
      [() => asBob.transferFrom(bob, alice, 4), [[3, 4], []]],
    ] as const) {
      await change();
      expect([await listOf(alice), await listOf(bob)]).to.deep.equal(lists);
    }
    for (const index of [2n, MaxUint256]) {
      await refuses(clamm.tokenOfOwnerByIndex(alice, index), "PositionNotFound", alice, index);
    }
  });

  it("gives any page of a list, and an empty one past its end", async () => {
    const { clamm, alice } = await load();
    for (const [size, offset, ids] of [
      [2, 1, [2, 3]],
      [9, 3, [4]],
      [0, 0, []],
      [1, 4, []],
      [MaxUint256, MaxUint256, []],
    ] as const) {
      const [nfts, total] = await clamm.getNfts(alice, size, offset);
      expect([nfts, total]).to.deep.equal([await Promise.all(ids.map((id) => clamm.getNft(id))), 4n]);
    }
  });
});

describe("The right to handle a token", () => {
  const usesOf = (clamm, from, to, id: number) => [
    () => clamm.withdrawNft.staticCall(id, ALL, 0n, 0n, to),
    () => clamm.reinvestNft.staticCall(id, DEPOSIT, to),
    () => clamm.transferFrom.staticCall(from, to, id),
    () => clamm[SAFE_TRANSFER].staticCall(from, to, id),
    () => clamm[SAFE_TRANSFER_WITH_DATA].staticCall(from, to, id, "0x01"),
  ];

  /** Asserts that bob may use one of `owner`'s tokens in every way, or in none. */
  async function expectRight({ asBob, bob, admin }, owner, id: number, hasRight: boolean) {
    for (const use of usesOf(asBob, owner, admin, id)) {
      await (hasRight ? use() : refuses(use(), "ERC721InsufficientApproval", bob, id));
    }
  }

  it("goes to the approved address for that token alone, until it is withdrawn or the token moves [I3]", async () => {
    const exchange = await load();
    const { clamm, asBob, alice, bob, carol } = exchange;
    await expect(clamm.approve(bob, 1)).to.emit(clamm, "Approval").withArgs(alice, bob, 1);
    expect(await clamm.getApproved(1)).to.equal(bob);
    await expectRight(exchange, alice, 1, true);
    await expectRight(exchange, alice, 2, false);
    await refuses(asBob.approve(carol, 1), "ERC721InvalidApprover", bob);

    await clamm.approve(ZeroAddress, 1);
    await expectRight(exchange, alice, 1, false);
    await clamm.approve(bob, 1);
    await clamm.transferFrom(alice, carol, 1);
    expect(await clamm.getApproved(1)).to.equal(ZeroAddress);
    await expectRight(exchange, carol, 1, false);
  });

  it("goes to an operator for all of one owner's tokens, with the right to approve [I3]", async () => {
    const exchange = await load();
    const { clamm, asBob, alice, bob, carol } = exchange;
    await asBob.setApprovalForAll(alice, true);
    await expectRight(exchange, alice, 1, false);
    await expect(clamm.setApprovalForAll(bob, true)).to.emit(clamm, "ApprovalForAll").withArgs(alice, bob, true);
    await expectRight(exchange, alice, 1, true);
    await expect(asBob.approve(carol, 2)).to.emit(clamm, "Approval").withArgs(alice, carol, 2);

    await asBob.transferFrom(alice, carol, 1);
    await expectRight(exchange, carol, 1, false);
    await clamm.setApprovalForAll(bob, false);
    await expectRight(exchange, alice, 2, false);
    expect([await clamm.isApprovedForAll(alice, bob), await clamm.isApprovedForAll(bob, alice)]).to.deep.equal([
      false,
      true,
    ]);
  });

  it("lets a seller empty it just before a sale, which `getNft` then shows", async () => {
    const { clamm, alice, bob } = await load();
    const { liquidity } = await clamm.getNft(1);
    await clamm.multicall([
      encode("withdrawNft", 1, liquidity - 1n, 0n, 0n, alice.address),
      encode("transferFrom", alice.address, bob.address, 1),
    ]);
    expect(worthOf(await clamm.getNft(1))).to.deep.equal([0n, 0n]);
  });
});

describe("Transferring a token", () => {
  it("takes its unclaimed fees along, and logs nothing but `Transfer` [I32]", async () => {
    const { clamm, alice, bob, sell } = await load();
    await sell(true, E18);
    const before = await clamm.getNft(1);
    expect(before.feeX).to.be.above(0n);
    const sent = await clamm.transferFrom(alice, bob, 1);
    await expect(sent).to.emit(clamm, "Transfer").withArgs(alice, bob, 1);
    expect((await sent.wait()).logs).to.have.lengthOf(1);
    expect((await clamm.getNft(1)).slice(2)).to.deep.equal(before.slice(2));
  });

  it("is refused from anyone but its owner, and to zero or the exchange [I3, I24]", async () => {
    const { clamm, alice, bob, carol } = await load();
    for (const name of ["transferFrom", SAFE_TRANSFER]) {
      await refuses(clamm[name](bob, carol, 1), "ERC721IncorrectOwner", bob, 1, alice);
      for (const to of [ZeroAddress, clamm]) await refuses(clamm[name](alice, to, 1), "InvalidRecipient", to);
    }
  });

  it("safely is refused by a contract that does not accept it", async () => {
    const { clamm, alice, X } = await load();
    // This code returns 32 zero bytes.
    const mute = `0x${"ab".repeat(20)}`;
    await setCode(mute, "0x60205ff3");
    for (const to of [X.target, ethers.getAddress(mute)]) {
      await refuses(clamm[SAFE_TRANSFER](alice, to, 1), "ERC721InvalidReceiver", to);
      await refuses(clamm[SAFE_TRANSFER_WITH_DATA](alice, to, 1, "0x01"), "ERC721InvalidReceiver", to);
      await clamm.transferFrom.staticCall(alice, to, 1);
    }
  });

  it("safely tells the receiver the operator, the sender, the id and the data", async () => {
    const { clamm, asBob, alice, bob, holder } = await load();
    await clamm.approve(bob, 2);
    await expect(asBob[SAFE_TRANSFER_WITH_DATA](alice, holder, 2, "0xc0de"))
      .to.emit(holder, "TokenReceived")
      .withArgs(bob, alice, 2, "0xc0de");
  });

  it("safely lets the receiver use it at once, and none of the call's coin [I14, I18]", async () => {
    const { clamm, alice, carol, holder, X, createPool } = await load();
    const coinKey = await createPool(NATIVE, X);
    await holder.arm(clamm, [
      encode("withdrawNft", 1, ALL, 0n, 0n, carol.address),
      encode("mintNft", coinKey, depositOf(10, 20, 1_000n, 0n), carol.address),
    ]);
    const sent = clamm[SAFE_TRANSFER](alice, holder, 1, { value: E18 });
    expect(await scriptOutcomes(sent)).to.deep.equal(["ok", "InsufficientNative"]);
    await expectMoves(sent, alice, [[NATIVE, 0n]]);
  });

  it("safely is refused in any batch, and under a tab leaves the receiver a stranger [I14, I30]", async () => {
    const exchange = await load();
    const { clamm, alice, holder, X } = exchange;
    for (const batch of [clamm.multicall, clamm.multicallNet]) {
      await refuses(batch([encode(SAFE_TRANSFER, alice.address, holder.target, 1)]), "NestedBatch");
      await refuses(batch([encode(SAFE_TRANSFER_WITH_DATA, alice.address, holder.target, 1, "0x")]), "NestedBatch");
    }

    const { borrower, flash } = await deployBorrower(exchange, []);
    await clamm.approve(borrower, 1);
    await holder.arm(clamm, [encode("withdrawNft", 1, ALL, 0n, 0n, holder.target)]);
    const sent = flash([
      callTo(clamm, SAFE_TRANSFER, [alice.address, holder.target, 1], 5n),
      ...[X.target, NATIVE].map((token) => callTo(clamm, "getTab", [token])),
    ]);
    expect(await balancesRead(sent, -2, -1)).to.deep.equal([0n, 5n]);
    await expectMoves(sent, holder, [[X, E18 - 1n]]);
  });
});
