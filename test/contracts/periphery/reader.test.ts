import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { dataLength, toBeHex } from "ethers";
import { ethers } from "hardhat";
import { Quirk, refusal } from "../../support/awkward";
import { itInFullRun } from "../../support/full-run";

async function deployReader() {
  const [reader, token, talker] = await Promise.all(
    ["BatchReader", "AwkwardToken", "OddSymbolToken"].map((name) => ethers.deployContract(name)),
  );
  await token.mint(reader, 7n);
  const call =
    (contract, name: string, ...args) =>
    (gasLimit: number) => ({
      target: contract.target,
      gasLimit,
      data: contract.interface.encodeFunctionData(name, args),
    });
  const read = async (calls) => (await reader.read(calls)).map(([success, data]) => ({ success, data }));
  return {
    token,
    talker,
    read,
    balance: call(token, "balanceOf", reader.target),
    supply: call(token, "totalSupply"),
    symbol: call(talker, "symbol"),
    mint: call(token, "mint", reader.target, 1n),
  };
}

const SEVEN = { success: true, data: toBeHex(7, 32) };

describe("The batch reader", () => {
  it("answers views in order, and lets none change anything", async () => {
    const { read, balance, supply, mint } = await loadFixture(deployReader);
    expect(await read([balance(0), mint(100_000), supply(100_000)])).to.deep.equal([
      SEVEN,
      { success: false, data: "0x" },
      SEVEN,
    ]);
    expect(await read([])).to.deep.equal([]);
  });

  it("gives a trusted call's failure only if that call came first", async () => {
    const { token, read, balance, supply } = await loadFixture(deployReader);
    await token.setQuirk(Quirk.BalanceReverts);
    expect(await read([supply(0), balance(0), supply(0)])).to.deep.equal([SEVEN]);
    expect(await read([balance(0), supply(0)])).to.deep.equal([{ success: false, data: refusal("balance") }, SEVEN]);
  });

  itInFullRun("ends the page before a call that cannot have all its gas, however much the others burn", async () => {
    const { token, read, balance, supply } = await loadFixture(deployReader);
    await token.setQuirk(Quirk.BalanceBurnsGas);
    // Of a call's 16.7 million gas, three are kept back.
    const answers = await read(
      Array(20)
        .fill([supply(1e6), balance(1e6)])
        .flat(),
    );
    expect(answers).to.deep.equal([
      ...Array(13)
        .fill([SEVEN, { success: false, data: "0x" }])
        .flat(),
      SEVEN,
    ]);
    expect(await read([balance(0), supply(0)])).to.deep.equal([{ success: false, data: "0x" }]);
  });

  itInFullRun("cuts an untrusted answer to 1,024 bytes, and ends the page at 256 KiB", async () => {
    const { talker, read, symbol } = await loadFixture(deployReader);
    await talker.setSymbolAnswer(`0x${"01".repeat(16_384)}`);
    const sizesOf = async (calls) => (await read(calls)).map(({ data }) => dataLength(data));
    expect(await sizesOf([symbol(2e6), symbol(0)])).to.deep.equal([1_024, 16_384]);
    expect(await sizesOf(Array(20).fill(symbol(0)))).to.deep.equal(Array(16).fill(16_384));
  });
});
