import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { AbiCoder, getAddress, Interface, MaxUint256, toBeHex } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { ceilDiv } from "../../support/exact";
import { anySize } from "../../support/sizes";

const deployHarness = () => ethers.deployContract("ShortcutHarness");
const mathErrors = { interface: new Interface(["error FullMulDivFailed()"]) };

const bits = (count: number) => anySize(0n, 2n ** BigInt(count) - 1n);
const address = bits(160).map((value) => getAddress(toBeHex(value, 20)));
const feeTier = fc.tuple(bits(64), bits(16));
const settings = fc.tuple(bits(256), bits(256), bits(256));

describe("A shortcut agrees with the plain way", () => {
  async function expectAgreement(name: string, args: fc.Arbitrary<unknown[]>) {
    const harness = await loadFixture(deployHarness);
    const property = fc.asyncProperty(args, async (values) => {
      const { quick, plain } = await harness[name].staticCall(...values);
      expect(quick).to.deep.equal(plain);
    });
    await fc.assert(property, { seed: 7, numRuns: 60 });
  }

  it("in hashing a pool's key", () => expectAgreement("poolId", fc.tuple(fc.tuple(address, address, feeTier))));

  it("in hashing a leg", () => expectAgreement("legId", fc.tuple(address, address, feeTier)));

  it("in reading a clone's settings", () => expectAgreement("settings", fc.tuple(address, settings)));

  it("in predicting a clone's address", () => expectAgreement("cloneAddress", fc.tuple(address, settings)));

  it("in decoding a callback's hops", () => {
    const types = ["(address,address,uint256,uint256)", "(address,address,(uint64,uint16))[]"];
    const purchase = fc.tuple(address, address, bits(256), bits(256));
    const hops = fc.array(fc.tuple(address, address, feeTier), { maxLength: 3 });
    return expectAgreement(
      "hops",
      fc.tuple(purchase, hops).map((values) => [AbiCoder.defaultAbiCoder().encode(types, values)]),
    );
  });

  it("in reading a balance", async () => {
    const harness = await loadFixture(deployHarness);
    const token = await ethers.deployContract("TestToken", ["T", 18]);
    for (const [account, amount] of [
      [toBeHex(1n, 20), 0n],
      [toBeHex(2n ** 159n, 20), 1n],
      [toBeHex(2n ** 160n - 1n, 20), MaxUint256 - 1n],
    ] as const) {
      await token.mint(account, amount);
      expect(await harness.balance(token, account)).to.deep.equal([amount, amount]);
    }
  });

  it("in telling whether a call went through", async () => {
    const harness = await loadFixture(deployHarness);
    const token = await ethers.deployContract("TestToken", ["T", 18]);
    const transfer = (amount: bigint) => token.interface.encodeFunctionData("transfer", [token.target, amount]);
    expect(await harness.attempt.staticCall(token, transfer(0n))).to.deep.equal([true, true]);
    expect(await harness.attempt.staticCall(token, transfer(1n))).to.deep.equal([false, false]);
  });

  it("in dividing a product, whether or not it fits a word [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    const property = fc.asyncProperty(bits(256), bits(256), anySize(1n, MaxUint256), async (a, b, divisor) => {
      fc.pre(ceilDiv(a * b, divisor) <= MaxUint256);
      expect(await harness.mulDiv(a, b, divisor)).to.deep.equal([(a * b) / divisor, ceilDiv(a * b, divisor)]);
    });
    const half = 2n ** 128n;
    const examples: [bigint, bigint, bigint][] = [
      [0n, 5n, 3n],
      [5n, 0n, 3n],
      [half - 1n, half + 1n, 1n],
      [half - 1n, half + 1n, 2n],
      [half, half, 2n],
      [half, half, 3n],
    ];
    await fc.assert(property, { seed: 8, numRuns: 400, examples });
  });

  it("in giving a quotient of 2^256 - 1, and reverting when it or its rounding is more [I7]", async () => {
    const harness = await loadFixture(deployHarness);
    expect(await harness.mulDiv(MaxUint256, 3n, 3n)).to.deep.equal([MaxUint256, MaxUint256]);
    // The second product is 2^257 - 1, whose half fits a word only when rounded down.
    const factor = 535_006_138_814_359n;
    for (const [a, b] of [
      [2n ** 255n, 4n],
      [(2n ** 257n - 1n) / factor, factor],
    ]) {
      await expect(harness.mulDiv(a, b, 2n)).to.be.revertedWithCustomError(mathErrors, "FullMulDivFailed");
    }
  });
});
