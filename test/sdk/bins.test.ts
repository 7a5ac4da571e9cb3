import { expect } from "chai";
import { JsonRpcProvider, Wallet } from "ethers";
import { BinKind, deployBinPool, deployBinFactory, deployPeriphery } from "../../sdk";
import { TestToken__factory } from "../../typechain-types";
import { sendDeployment } from "../../sdk/rpc/transactions";
import { loadMarket, USUAL } from "../support/bins/market";
import { byAddress } from "../support/exchange";
import { NODE_KEY, useNode } from "../support/processes";
import { rejects } from "../support/sdk/refusals";

describe("deployBinFactory", () => {
  it("makes the signer the owner of a factory without pools", async () => {
    const { bob } = await loadMarket();
    const factory = await deployBinFactory(bob);
    expect([await factory.owner(), await factory.poolCount()]).to.deep.equal([bob.address, 0]);
  });
});

describe("deployPeriphery", () => {
  it("names the option that is missing or no contract, before sending anything", async () => {
    const { admin, factory, wrapped, exchange, carol } = await loadMarket();
    const options = { factory, wrappedNative: wrapped, clamm: exchange.clamm };
    const nonce = await admin.getNonce();
    for (const name of Object.keys(options)) {
      await expect(deployPeriphery(admin, { ...options, [name]: undefined })).to.be.rejectedWith(
        `${name} must be a contract or its address, but is missing.`,
      );
      await expect(deployPeriphery(admin, { ...options, [name]: carol })).to.be.rejectedWith(
        `${name} must be a contract, but there is no code at ${carol.address} on this chain.`,
      );
    }
    expect(await admin.getNonce()).to.equal(nonce);
  });
});

describe("deployBinPool", () => {
  it("takes a fee for each direction, and a list of kinds", async () => {
    const { newPool } = await loadMarket();
    const pool = await newPool({ fee: [5n, 7n], kinds: [BinKind.Both, BinKind.Static] });
    expect([await pool.fee(true), await pool.fee(false), await pool.kinds()]).to.deep.equal([5, 7, 9]);
  });

  it("refuses bad options with their cause, before sending anything", async () => {
    const { newPool, admin } = await loadMarket();
    const nonce = await admin.getNonce();
    for (const fee of [0.003, [1n], undefined]) {
      await expect(newPool({ fee })).to.be.rejectedWith(
        "fee must be a bigint with 18 decimals, such as 3n * 10n ** 15n for 0.3%, or a pair of them.",
      );
    }
    for (const kinds of [15, [32], ["Right"]]) {
      await expect(newPool({ kinds })).to.be.rejectedWith("kinds must be a list of BinKind values, from 0 to 3.");
    }
    await rejects(newPool({ lookback: 0 }), "FactoryInvalidLookback");
    expect(await admin.getNonce()).to.equal(nonce);
  });

  it("warns of a fee below 0.01% at a price far from 1, and of nothing else", async () => {
    const { newPool } = await loadMarket();
    const warningsFor = async (fee, activeTick: number) => {
      const warnings = [];
      await newPool({ fee, activeTick, lookback: Math.abs(activeTick), onWarning: (text) => warnings.push(text) });
      return warnings;
    };
    const warning = "With a fee below 0.01% at a price this far from 1, traders can gain from the pool's rounding.";
    expect(await warningsFor([10n ** 14n, 10n ** 14n - 1n], -2303)).to.deep.equal([warning]);
    expect(await warningsFor(0n, 2303)).to.deep.equal([warning]);
    expect([await warningsFor(0n, 2302), await warningsFor(10n ** 14n, 5000)]).to.deep.equal([[], []]);
  });

  describe("over HTTP", () => {
    const node = useNode();

    it("works with a plain wallet, and names the errors of the factory and of the pool", async () => {
      const provider = new JsonRpcProvider(node.url);
      const wallet = new Wallet(NODE_KEY, provider);
      const { data } = await new TestToken__factory().getDeployTransaction("T", 18);
      const token = () => sendDeployment(wallet, data);
      const [tokenA, tokenB] = [await token(), await token()].sort(byAddress);
      const factory = await deployBinFactory(wallet);
      const create = (changes) => deployBinPool(wallet, factory, { tokenA, tokenB, ...USUAL, ...changes });

      const pools = [await create({ lookback: 1 }), await create({ lookback: 2 })];
      expect(await Promise.all(pools.map((pool) => pool.lookback()))).to.deep.equal([1, 2]);
      await rejects(create({ tickSpacing: 0 }), "FactoryInvalidTickSpacing");
      await rejects(create({ activeTick: 9_999 }), "PoolTickMaxExceeded");
      provider.destroy();
    });
  });
});
