import { expect } from "chai";
import { keccak256 } from "ethers";
import { ethers } from "hardhat";
import { deployBinPool } from "../../../sdk";
import { BinPool__factory } from "../../../typechain-types";
import { loadMarket, USUAL } from "../../support/bins/market";

const POOL_CODE = BinPool__factory.bytecode;

async function loadStaged() {
  const market = await loadMarket();
  const staged = await ethers.deployContract("StagedBinFactory", [keccak256(POOL_CODE)]);
  const newPool = (factory) =>
    deployBinPool(market.admin, factory, { tokenA: market.A, tokenB: market.B, ...USUAL, activeTick: 7 });
  return { ...market, staged, newPool };
}

describe("The staged factory", () => {
  it("creates no pool before it has the pools' code", async () => {
    const { staged, A, B } = await loadStaged();
    await expect(staged["create(uint64,uint16,uint32,address,address,int32,uint8)"](1, 10, 600, A, B, 0, 15))
      .to.be.revertedWithCustomError(staged, "NotAContract")
      .withArgs(await staged.poolImplementation());
  });

  it("takes that code from anyone and any number of times, and no other code, before or after [I17]", async () => {
    const { staged, bob, carol } = await loadStaged();
    for (const sender of [bob, carol]) {
      for (const other of ["0x", `${POOL_CODE}00`]) {
        await expect(staged.deployPoolCode(other))
          .to.be.revertedWithCustomError(staged, "FactoryWrongPoolCode")
          .withArgs(keccak256(other));
      }
      await staged.connect(sender).deployPoolCode(POOL_CODE);
      expect(await ethers.provider.getCode(await staged.poolImplementation())).not.to.equal("0x");
    }
  });

  it("makes pools that obey it, as the factory of one transaction does", async () => {
    const { staged, admin, bob, newPool } = await loadStaged();
    await staged.connect(bob).deployPoolCode(POOL_CODE);
    for (const factory of [staged, await ethers.deployContract("BinFactory")]) {
      const pool = await newPool(factory);
      await factory.setProtocolFeeRatio(40);
      await factory.updateProtocolFeeRatioForPool(pool);
      const { activeTick, protocolFeeRatioD3 } = await pool.getState();
      expect([await pool.factory(), activeTick, protocolFeeRatioD3]).to.deep.equal([factory.target, 7, 40]);
      expect(await factory.owner()).to.equal(admin);
    }
  });
});
