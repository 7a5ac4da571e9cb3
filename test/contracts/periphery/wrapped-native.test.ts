import { expect } from "chai";
import { ethers } from "hardhat";
import { signerFor } from "../../support/bins/market";
import { expectMoves, NATIVE } from "../../support/exchange";

describe("The wrapped coin", () => {
  it("wraps a deposit or a plain payment, and unwraps no more than the caller has", async () => {
    const [user] = await ethers.getSigners();
    const wrapped = await ethers.deployContract("WrappedNative");
    await expectMoves(wrapped.deposit({ value: 3 }), user, [[wrapped, 3n]]);
    await expectMoves(user.sendTransaction({ to: wrapped, value: 4 }), user, [[wrapped, 4n]]);
    await expect(wrapped.withdraw(8)).to.be.revertedWithCustomError(wrapped, "ERC20InsufficientBalance");
    await expectMoves(wrapped.withdraw(7), user, [
      [wrapped, -7n],
      [NATIVE, 7n],
    ]);
  });

  it("lets a contract unwrap nothing", async () => {
    const wallet = await ethers.deployContract("Wallet");
    const wrapped = (await ethers.deployContract("WrappedNative")).connect(await signerFor(wallet));
    await wrapped.deposit({ value: 1 });
    await expectMoves(wrapped.withdraw(0), wallet, [[wrapped, 0n]]);
  });

  it("does not burn tokens for coin that the caller refuses", async () => {
    const wallet = await ethers.deployContract("Wallet");
    const wrapped = (await ethers.deployContract("WrappedNative")).connect(await signerFor(wallet));
    await wrapped.deposit({ value: 1 });
    await wallet.setRefusesCoin(true);
    await expect(wrapped.withdraw(1)).to.be.revertedWithCustomError(wrapped, "CoinRefused");
  });
});
