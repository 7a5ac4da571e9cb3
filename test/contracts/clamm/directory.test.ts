import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { dataSlice, Interface, ZeroAddress } from "ethers";
import { artifacts, ethers } from "hardhat";
import { connectClamm } from "../../../sdk";
import { ModuleDirectory__factory } from "../../../typechain-types";
import { everyCall, prepareEveryCall, workingCalls } from "../../support/calls";
import { DAY } from "../../support/escrow/votes";
import {
  deployImplementation,
  deployModules,
  deployParts,
  encode,
  loadExchange,
  MODULES,
  modulesOf,
  refusalsOf,
  refuses,
  SHARE,
  type Exchange,
} from "../../support/exchange";
import { runningFarm } from "../../support/incentives/range-farm";
import { placeOrder } from "../../support/orders";

/** The constructor's arguments as the first release took them. */
const bare = ({ positions, admin, views }: Record<string, string>) => ({ positions, admin, views });

/** Puts another front's code at the exchange's address, so that it has the fixture's pool and allowances. */
async function replaceFront({ clamm }: Exchange, modules) {
  const front = await ethers.deployContract("Clamm", [modules, SHARE]);
  await setCode(await clamm.getAddress(), await front.getDeployedCode());
}

describe("A module directory", () => {
  it("gives back its seven addresses in their order, and refuses any without code", async () => {
    const addresses = [];
    for (let i = 0; i < 7; i++) addresses.push((await ethers.deployContract("UnnumberedCode")).target);
    expect(await (await ethers.deployContract("ModuleDirectory", addresses)).getModules()).to.deep.equal(addresses);

    const [{ address: person }] = await ethers.getSigners();
    for (const i of addresses.keys()) {
      const empty = i % 2 === 0 ? ZeroAddress : person;
      await refuses(ethers.deployContract("ModuleDirectory", addresses.with(i, empty)), "NotAContract", empty);
    }
  });

  it("refuses any other module in the place of the crossings module [I31]", async () => {
    const { crossings, ...others } = await deployParts();
    const refusesAsDirectory = refusalsOf(ModuleDirectory__factory.createInterface());
    await modulesOf({ ...others, crossings });
    for (const other of Object.values(others)) {
      await refusesAsDirectory(modulesOf({ ...others, crossings: other }), "NotACrossingsModule", other);
    }
  });

  it("is read when a front is built, and by no call after that [I31]", async () => {
    const exchange = await loadExchange();
    const modules = await deployModules();
    await replaceFront(exchange, modules);
    await setCode(modules.views, "0xfe");
    expect(await exchange.clamm.getTab(exchange.X)).to.deep.equal([ZeroAddress, 0n]);
  });
});

describe("A front that was given a bare views module", () => {
  it("answers every function of its three modules, and names any other as unknown [I31]", async () => {
    const exchange = await loadExchange();
    await prepareEveryCall(exchange);
    await replaceFront(exchange, bare(await deployParts()));
    const { admin, clamm } = exchange;

    const present = [];
    for (const name of ["Clamm", ...Object.values(bare(MODULES))]) {
      new Interface((await artifacts.readArtifact(name)).abi).forEachFunction(({ selector }) => present.push(selector));
    }
    const isPresent = (data: string) => present.includes(dataSlice(data, 0, 4));
    for (const { data } of workingCalls(exchange)) if (isPresent(data)) await admin.call({ to: clamm, data });

    const calls = Object.entries(everyCall(exchange)).map(([name, args]) => encode(name, ...args));
    const missing = calls.filter((data) => !isPresent(data));
    expect(missing).to.include(encode("multicallNet", []));
    for (const data of missing)
      await refuses(admin.call({ to: clamm, data }), "UnknownFunction", dataSlice(data, 0, 4));
  });

  it("stops a swap, rather than leave an order unfilled [I31, I34]", async () => {
    const exchange = await loadExchange();
    await exchange.open(-1_000, 1_000);
    await placeOrder(exchange, true, 10n ** 15n, 0);
    await replaceFront(exchange, bare(await deployParts()));
    await exchange.sell(false, 10n ** 15n);
    await refuses(exchange.sell(false, 10n ** 15n), "UnknownFunction");
  });

  it("stops a swap, rather than hide a crossing from a meter [I31, I39]", async () => {
    const exchange = await loadExchange();
    const farm = await runningFarm(exchange);
    await farm.open(1, [-1_000, 1_000]);
    await farm.open(2, [10, 20]);
    await replaceFront(exchange, bare(await deployParts()));
    await farm.tradeTo(DAY, 5);
    await refuses(farm.tradeTo(2 * DAY, 15), "UnknownFunction");
  });

  it("can be upgraded to one with a directory, and never the other way [I17, I31]", async () => {
    const [admin] = await ethers.getSigners();
    const lesser = await ethers.deployContract("ClammUpgradeable", [bare(await deployParts())]);
    const initialization = lesser.interface.encodeFunctionData("initialize", [admin.address, 0n]);
    const proxy = await ethers.deployContract("ClammProxy", [lesser, initialization]);
    const clamm = connectClamm(await proxy.getAddress(), admin);
    expect(await clamm.generation()).to.equal(2n);
    await clamm.setCode(lesser);

    await clamm.setCode(await deployImplementation());
    expect(await clamm.generation()).to.equal(4n);
    await clamm.multicallNet([]);
    await refuses(clamm.setCode(lesser), "SetCodeHashError", lesser);
  });
});
