import { getStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { dataSlice, getAddress, Interface, ZeroAddress } from "ethers";
import { artifacts, ethers } from "hardhat";
import { connectClamm } from "../../../sdk";
import { awkwardPool, scriptOutcomes } from "../../support/awkward";
import { everyCall, prepareEveryCall, workingCalls } from "../../support/calls";
import { PERCENT_100 } from "../../support/exact";
import {
  abi,
  deployImplementation,
  deployModules,
  deployParts,
  describeOnBoth,
  encode,
  loadExchange,
  MODULES,
  modulesOf,
  refuses,
} from "../../support/exchange";
import { hookedPool } from "../../support/hooked";
import { deployBorrower } from "../../support/tabs";

/** From ERC-1967. */
const IMPLEMENTATION_SLOT = "0x360894a13ba1a3210667c828492db98dca3e2076cc3735a920a3ca505d382bbc";

const implementationOf = async (proxy) =>
  getAddress(dataSlice(await getStorageAt(proxy.target, IMPLEMENTATION_SLOT), 12));

describeOnBoth("The exchange's one address", (load) => {
  it("answers every function of the interface [I31]", async () => {
    const exchange = await load();
    await prepareEveryCall(exchange);
    const { admin, asAdmin, X } = exchange;
    const selectors = [];
    abi.forEachFunction(({ selector }) => selectors.push(selector));
    expect(Object.keys(everyCall(exchange)).map((name) => abi.getFunction(name).selector)).to.have.members(selectors);

    for (const { data, needsTab } of workingCalls(exchange)) {
      await admin.call({ to: asAdmin, data: needsTab ? encode("multicallNet", [data]) : data });
    }
    await refuses(asAdmin.setCode(X), "SetCodeHashError", X);
    await (await deployBorrower(exchange, [])).flash([]);
    await hookedPool(exchange);
  });

  it("names a selector that it does not know", async () => {
    const { clamm, alice } = await load();
    for (const value of [0n, 1n]) {
      await refuses(alice.sendTransaction({ to: clamm, data: "0x12345678", value }), "UnknownFunction", "0x12345678");
    }
  });
});

describe("The exchange's parts", () => {
  it("raise no error and emit no event that the interface lacks", async () => {
    for (const part of ["Clamm", ...Object.values(MODULES)]) {
      const parts = new Interface((await artifacts.readArtifact(part)).abi);
      parts.forEachError((error) => expect(abi.getError(error.selector), error.name).not.to.equal(null));
      parts.forEachEvent((event) => expect(abi.getEvent(event.topicHash), event.name).not.to.equal(null));
    }
  });

  it("refuse a module without code, and a share above 100%", async () => {
    const modules = await deployModules();
    for (const name of Object.keys(modules)) {
      await refuses(
        ethers.deployContract("Clamm", [{ ...modules, [name]: ZeroAddress }, 0n]),
        "NotAContract",
        ZeroAddress,
      );
    }
    await refuses(ethers.deployContract("Clamm", [modules, PERCENT_100 + 1n]), "InvalidProtocolFee", PERCENT_100 + 1n);
  });

  it("must all be of one generation, which for an immutable exchange may be an earlier one", async () => {
    const parts = await deployParts();
    const older = await (await ethers.deployContract("UnnumberedCode")).getAddress();
    for (const name of Object.keys(parts)) {
      const mix = await modulesOf({ ...parts, [name]: older });
      await refuses(
        ethers.deployContract("Clamm", [mix, 0n]),
        "WrongGeneration",
        name === "positions" ? parts.admin : older,
      );
    }
    const allOlder = [older, older, older];
    await expect((await ethers.deployContract("Clamm", [allOlder, 0n])).deploymentTransaction()).not.to.be.reverted;
    await refuses(ethers.deployContract("ClammUpgradeable", [allOlder]), "WrongGeneration", older);
  });

  it("have no admin, pool or position when called directly [I17]", async () => {
    const { admin, alice, key, X, open } = await loadExchange();
    await open(-10, 10);
    const modules = await deployParts();
    const implementation = await ethers.deployContract("ClammUpgradeable", [await modulesOf(modules)]);
    const direct = (address) => connectClamm(address, admin);

    await expect(implementation.initialize(admin, 0n)).to.be.revertedWithCustomError(
      implementation,
      "InvalidInitialization",
    );
    await refuses(direct(implementation.target).setCode(implementation), "NotAdmin", admin, ZeroAddress);
    await refuses(direct(modules.admin).changeAdmin(admin), "NotAdmin", admin, ZeroAddress);
    await refuses(direct(modules.admin).settlePool(key), "PoolNotFound");
    await refuses(direct(modules.positions).connect(alice).removePosition(0), "PositionNotFound");
    for (const module of Object.values(modules)) {
      await expect(direct(module).setCode(X)).to.be.reverted;
      await expect(admin.sendTransaction({ to: module, value: 1n })).to.be.reverted;
      await expect(implementation.attach(module).initialize(admin, 0n)).to.be.reverted;
    }
  });
});

describe("Upgrading", () => {
  it("is refused by the immutable deployment, even to a sound implementation [I17]", async () => {
    const { asAdmin } = await loadExchange(false);
    const implementation = await deployImplementation();
    await refuses(asAdmin.setCode(implementation), "SetCodeHashError", implementation);
  });

  it("keeps pools, positions and unsettled fees [I17]", async () => {
    const { clamm, asAdmin, alice, X, open, sell } = await loadExchange(true);
    await open(-100, 100);
    await sell(true, 10n ** 15n);
    const positions = await clamm.getAllPositions(alice);
    const [x] = await clamm.removePosition.staticCall(0);

    const implementation = await deployImplementation();
    await expect(asAdmin.setCode(implementation)).to.emit(clamm, "Upgraded").withArgs(implementation);
    expect(await implementationOf(clamm)).to.equal(implementation);
    expect(await clamm.getAllPositions(alice)).to.deep.equal(positions);
    await expect(clamm.removePosition(0)).to.changeTokenBalance(X, alice, x);
  });

  it("works in a batch that carries coin", async () => {
    const { asAdmin, admin } = await loadExchange(true);
    const implementation = await deployImplementation();
    const upgrade = abi.encodeFunctionData("setCode", [implementation.target]);
    await expect(asAdmin.multicall([upgrade], { value: 5n })).to.changeEtherBalance(admin, 0n);
    expect(await implementationOf(asAdmin)).to.equal(implementation);
  });

  it("refuses a target from which there would be no way back [I17]", async () => {
    const { asAdmin, carol, X } = await loadExchange(true);
    const parts = await deployParts();
    const modules = await modulesOf(parts);
    const immutable = await ethers.deployContract("Clamm", [modules, 0n]);
    for (const target of [ZeroAddress, carol, X, asAdmin, immutable, modules.views, ...Object.values(parts)]) {
      await refuses(asAdmin.setCode(target), "SetCodeHashError", target);
    }
  });

  it("goes to the same generation or a later one, and never back [I17]", async () => {
    const { asAdmin } = await loadExchange(true);
    expect(await asAdmin.generation()).to.equal(4n);
    const older = [await ethers.deployContract("UnnumberedCode"), await ethers.deployContract("NumberedCode", [3])];
    for (const code of older) await refuses(asAdmin.setCode(code), "SetCodeHashError", code);

    for (const code of [await deployImplementation(), await ethers.deployContract("NumberedCode", [5])]) {
      await asAdmin.setCode(code);
      expect(await implementationOf(asAdmin)).to.equal(code);
    }
  });

  it("cannot bring older code in as a module of new code [I17]", async () => {
    const parts = await deployParts();
    const others = await Promise.all([3, 5].map((generation) => ethers.deployContract("NumberedCode", [generation])));
    for (const other of [await ethers.deployContract("UnnumberedCode"), ...others]) {
      for (const name of Object.keys(parts)) {
        const mix = await modulesOf({ ...parts, [name]: await other.getAddress() });
        await refuses(ethers.deployContract("ClammUpgradeable", [mix]), "WrongGeneration", other);
      }
    }
  });

  it("cannot happen from inside another call, even for the admin", async () => {
    const exchange = await loadExchange(true);
    const { odd, key } = await awkwardPool(exchange);
    await exchange.asAdmin.changeAdmin(odd);
    await odd.arm(exchange.clamm, [abi.encodeFunctionData("setCode", [(await deployImplementation()).target])]);
    expect(await scriptOutcomes(exchange.sell(true, 1_000n, key))).to.deep.equal(["Locked"]);
  });

  it("leaves no proxy without an admin for a stranger to claim [I17]", async () => {
    const implementation = await deployImplementation();
    const proxies = await ethers.getContractFactory("ClammProxy");
    await expect(proxies.deploy(implementation, "0x")).to.be.revertedWithCustomError(
      proxies,
      "ERC1967ProxyUninitialized",
    );
    const initialization = implementation.interface.encodeFunctionData("initialize", [ZeroAddress, 0n]);
    await refuses(proxies.deploy(implementation, initialization), "InvalidAdmin", ZeroAddress);
  });

  it("does not let anyone initialise the proxy again [I17]", async () => {
    const { clamm, alice } = await loadExchange(true);
    const proxy = await ethers.getContractAt("ClammUpgradeable", clamm.target, alice);
    await expect(proxy.initialize(alice, 0n)).to.be.revertedWithCustomError(proxy, "InvalidInitialization");
  });
});
