import { expect } from "chai";
import { JsonRpcProvider, Wallet } from "ethers";
import { ethers } from "hardhat";
import { deployClamm, STANDARD_FEE_TIERS } from "../../sdk";
import { NODE_KEY, useNode } from "../support/processes";

describe("deployClamm", () => {
  for (const upgradeable of [undefined, true]) {
    it(`makes the signer admin of an ${upgradeable ? "upgradeable" : "immutable"} exchange without tiers`, async () => {
      const [, signer] = await ethers.getSigners();
      const clamm = await deployClamm(signer, { protocolFee: 7n, upgradeable });
      expect([await clamm.getAdmin(), await clamm.getProtocolFee(), await clamm.getFeeTiers()]).to.deep.equal([
        signer.address,
        7n,
        [],
      ]);
      expect(await clamm.queryFilter(clamm.filters.Upgraded())).to.have.lengthOf(upgradeable ? 1 : 0);
    });
  }

  it("refuses bad options with their cause, before sending anything", async () => {
    const [signer] = await ethers.getSigners();
    const nonce = await signer.getNonce();
    const cases = [
      [undefined, "protocolFee must be a bigint, such as 0n or 10n ** 11n for 10%, but is undefined."],
      [{ protocolFee: 0.1 }, "protocolFee must be a bigint, such as 0n or 10n ** 11n for 10%, but is number."],
      [{ protocolFee: -1n }, "protocolFee must be from 0 to 1000000000000 (100%), but is -1."],
      [{ protocolFee: 10n ** 12n + 1n }, "protocolFee must be from 0 to 1000000000000 (100%), but is 1000000000001."],
      [{ protocolFee: 0n, upgradeable: "false" }, "upgradeable must be true or false, but is string."],
    ] as const;
    for (const [options, message] of cases)
      await expect(deployClamm(signer, options as never)).to.be.rejectedWith(message);
    expect(await signer.getNonce()).to.equal(nonce);
  });

  describe("over HTTP", () => {
    const node = useNode();

    it("works with a plain wallet, straight after another transaction and straight before one", async () => {
      const provider = new JsonRpcProvider(node.url);
      const wallet = new Wallet(NODE_KEY, provider);
      await wallet.sendTransaction({ to: wallet.address });
      const clamm = await deployClamm(wallet, { protocolFee: 0n, upgradeable: true });
      await clamm.addFeeTier(STANDARD_FEE_TIERS[0]);
      expect(await clamm.getFeeTiers()).to.deep.equal([[10n ** 8n, 1n]]);
      provider.destroy();
    });
  });
});
