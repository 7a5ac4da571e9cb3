import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { BinKind, connectBinPool, deployBinPool } from "../../../sdk";
import { BinFactory__factory } from "../../../typechain-types";
import { payoutTo, span, USUAL } from "../../support/bins/market";
import { deployReleased } from "../../support/bins/released";
import { E18, FAR_FUTURE } from "../../support/exchange";
import { loadBinFarms, refuses, UNKNOWN_FARMS } from "../../support/incentives/fixtures";
import { RATE_ONE } from "../../support/incentives/layers";
import { farmIdOf } from "../../support/incentives/offers";

const LEAST_WEIGHT = 10n ** 12n;

describe("Creating a bin farm", () => {
  it("is open to anyone, once for each shape, and turns its weights into rates", async () => {
    const { farms, pool, carol } = await loadBinFarms();
    const shape = [pool, [2, 4, 7], [LEAST_WEIGHT, E18, E18 / 4n]] as const;
    const farm = farmIdOf(...shape);
    const { createFarm } = farms.connect(carol);
    expect(await createFarm.staticCall(...shape)).to.equal(farm);
    await expect(createFarm(...shape))
      .to.emit(farms, "FarmCreated")
      .withArgs(farm, ...shape);
    expect(await farms.getFarm(farm)).to.deep.equal([pool.target, [2, 4, 7], [10n ** 30n, RATE_ONE, RATE_ONE / 4n]]);
    expect([await farms.totalSupply(farm), await farms.getMeterEnd(farm)]).to.deep.equal([0n, 0n]);
    await refuses(farms.createFarm(...shape), "FarmAlreadyExists", farm);
  });

  it("needs a weight for each bin, from 10^12 up to the largest, which is 10^18", async () => {
    const { newFarm, pool } = await loadBinFarms();
    for (const weights of [[E18], [E18, E18, E18], [E18, LEAST_WEIGHT - 1n], [E18, E18 + 1n], [E18 - 1n, E18 - 1n]]) {
      await refuses(newFarm(pool, [1, 2], weights), "InvalidFarmShape");
    }
  });

  it("needs static bins that exist, in ascending ticks and whatever their ids, or one moving bin", async () => {
    const { newFarm, add, pool } = await loadBinFarms();
    await add(pool, [-9]);
    await add(pool, [-8, 9], E18, BinKind.Both);
    for (const binIds of [[], [0], [11], [3, 11], [2, 1], [2, 2], [1, 8], [9, 1], [1, 10], [9, 10]]) {
      await refuses(newFarm(pool, binIds), "InvalidFarmShape");
    }
    for (const binIds of [[8, 1], [9]]) await newFarm(pool, binIds);
  });

  it("refuses a moving bin that has been merged", async () => {
    const { newFarm, add, trend, pool } = await loadBinFarms();
    for (const tick of [0, -1]) await add(pool, [tick], E18, BinKind.Right);
    await trend(pool, [0, 1], true);
    expect((await pool.getBin(9)).mergeId).to.equal(8);
    await refuses(newFarm(pool, [9]), "InvalidFarmShape");
    await newFarm(pool, [8]);
  });

  it("takes up to 32 bins, which all fill and empty in one call [I2]", async () => {
    const { newFarm, newPool, add, deposit, withdraw, farms } = await loadBinFarms();
    const pool = await newPool({ lookback: 1 });
    await add(pool, span(-16, 16));
    await refuses(newFarm(pool, span(1, 33)), "InvalidFarmShape");
    const weights = span(1, 32).map((i) => (BigInt(i) * E18) / 32n);
    const farm = await newFarm(pool, span(1, 32), weights);
    const held = async () => (await pool.getShares(farms, farm, span(1, 33))).shares;
    await deposit(farm, E18);
    expect(await held()).to.deep.equal([...weights, 0n]);
    await withdraw(farm, E18);
    expect(await held()).to.deep.equal(Array(33).fill(0n));
  });

  it("needs a pool of the factory, which may reserve its swaps but not its liquidity", async () => {
    const { newFarm, deposit, withdraw, add, factory, client, asClient, carol, A, B } = await loadBinFarms();
    for (const other of [A, carol.address]) await refuses(newFarm(other, [1]), "NotAFactoryPool", other);

    async function reserving(liquidity: boolean) {
      const create =
        factory["createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)"];
      const settings = [0, 0, 10, 3_600, A, B, 0, 1, client, liquidity, !liquidity] as const;
      const pool = connectBinPool(await create.staticCall(...settings), asClient);
      await create(...settings);
      await add(pool, [0]);
      return pool;
    }
    await refuses(newFarm(await reserving(true), [1]), "InvalidFarmShape");
    const farm = await newFarm(await reserving(false), [1]);
    const { amountB } = await deposit(farm, E18);
    expect(amountB - (await withdraw(farm, E18)).amountB).to.be.within(0n, 2n);
  });
});

describe("The bin farms", () => {
  it("refuse every call about a farm that does not exist", async () => {
    const { farms, deposit, withdraw, alice } = await loadBinFarms();
    for (const farm of UNKNOWN_FARMS) {
      for (const call of [
        () => deposit(farm, 1n),
        () => withdraw(farm, 1n),
        () => farms.getFarm(farm),
        () => farms.getMeterEnd(farm),
        () => farms.extendMeter(farm, 0),
        () => farms.getSeconds(farm, alice, 0, 0, 0, 1),
        () => farms.getIdleSeconds(farm, 0, 1),
      ]) {
        await refuses(call(), "FarmNotFound", farm);
      }
    }
  });

  it("work in the pools of release 0.1.0, through a merge [I2]", async () => {
    const market = await loadBinFarms();
    const { admin, alice, A, B, wrapped, asClient, add, trend } = market;
    const factory = BinFactory__factory.connect(await deployReleased(market, "factory"), admin);
    const pool = (await deployBinPool(admin, factory, { tokenA: A, tokenB: B, ...USUAL })).connect(asClient);
    const farms = await ethers.deployContract("BinFarms", [factory, wrapped], alice);
    for (const token of [A, B]) await token.connect(alice).approve(farms, MaxUint256);
    await add(pool, span(-1, 2));
    for (const tick of [0, -1]) await add(pool, [tick], E18, BinKind.Right);

    const shapes = [[1, 2], [6]].map((binIds) => [pool, binIds, binIds.map(() => E18)] as const);
    const ids = shapes.map((shape) => farmIdOf(...shape));
    const depositInBoth = async () => {
      for (const farm of ids) await farms.deposit(farm, E18, MaxUint256, MaxUint256, alice, FAR_FUTURE);
    };
    for (const shape of shapes) await farms.createFarm(...shape);
    await depositInBoth();
    await trend(pool, [0, 1], true);
    await depositInBoth();
    expect((await farms.getFarm(ids[1])).binIds).to.deep.equal([5]);

    // Each share of tick -1 cost 0.997 A. One of tick 0 was sold for 1 A, and a fee of 0.3%.
    for (const [i, thousandths] of [4_000n, 1_994n].entries()) {
      const { amountA } = await farms.withdraw.staticCall(ids[i], 2n * E18, payoutTo(alice), FAR_FUTURE);
      expect(amountA / 10n ** 15n).to.equal(thousandths);
    }
  });
});
