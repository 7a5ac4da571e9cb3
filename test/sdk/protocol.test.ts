import { expect } from "chai";
import { JsonRpcProvider, Wallet } from "ethers";
import { ethers } from "hardhat";
import { deployProtocol, deployVotingEscrow, handToTimelock, type Protocol } from "../../sdk";
import { loadMarket } from "../support/bins/market";
import { deployEscrow } from "../support/escrow/fixtures";
import { DAY, WEEK } from "../support/escrow/votes";
import { STEP_COUNTS } from "../support/deployments";
import { E18 } from "../support/exchange";
import { describeInFullRun } from "../support/full-run";
import { NODE_KEY, useAnvil, useNode } from "../support/processes";

const adminsOf = async ({ clamm, factory }: Protocol) => [await clamm.getAdmin(), await factory.owner()];

const rulesOf = async ({ governor, timelock }: Protocol) => [
  ...[await governor.votingDelay(), await governor.votingPeriod(), await timelock.getMinDelay()],
  ...[await governor.proposalThreshold(), await governor["quorumNumerator()"]()],
];

/** Asserts each message, and that nothing was sent. */
async function refusesEach(deploy, cases: [unknown, string][]) {
  const [signer] = await ethers.getSigners();
  const nonce = await signer.getNonce();
  for (const [options, message] of cases) await expect(deploy(signer, options)).to.be.rejectedWith(message);
  expect(await signer.getNonce()).to.equal(nonce);
}

describe("deployVotingEscrow", () => {
  it("takes names of up to 31 bytes, without the spaces around them", async () => {
    const { admin, token } = await deployEscrow();
    const name = `${"é".repeat(15)}x`;
    const escrow = await deployVotingEscrow(admin, { baseToken: token.target, name, symbol: " ve \r\n" });
    expect([await escrow.name(), await escrow.symbol()]).to.deep.equal([name, "ve"]);
  });

  it("refuses bad options with their cause, before sending anything", async () => {
    const { positions, factory, carol } = await loadMarket();
    const { token, escrow } = await deployEscrow();
    const sound = { baseToken: token, name: "Votes", symbol: "ve" };
    const mistyped = "0x5FbDB2315678afecb367f032d93F642f64180aA3";
    await refusesEach(deployVotingEscrow, [
      [undefined, "name must be a string, but is undefined."],
      [{ ...sound, baseToken: undefined }, "baseToken must be a contract or its address, but is missing."],
      [{ ...sound, baseToken: mistyped }, `with a valid checksum, but is "${mistyped}".`],
      [{ ...sound, baseToken: NODE_KEY }, "with a valid checksum, but is a long run of hex digits."],
      [{ ...sound, baseToken: {} }, "with a valid checksum, but is an object of another kind."],
      [{ ...sound, baseToken: carol }, `baseToken must be a contract, but there is no code at ${carol.address}`],
      ...[factory, positions, escrow].map((baseToken): [unknown, string] => [
        { ...sound, baseToken },
        `baseToken must be an ERC-20, but ${baseToken.target} does not answer as one.`,
      ]),
      [{ ...sound, name: "é".repeat(16) }, "name must be 1 to 31 bytes long"],
      [{ ...sound, name: "x".repeat(1e6) }, `but is "${"x".repeat(66)}…".`],
      [{ ...sound, symbol: "  " }, 'symbol must be 1 to 31 bytes long, but is "".'],
      [{ ...sound, symbol: "v\u001b[2Je" }, 'symbol must be printable text, but is "v\\u001b[2Je".'],
    ]);
  });
});

describe("deployProtocol", () => {
  it("by default gives the signer a new token and both admin roles, and wires the rest", async () => {
    const [, signer] = await ethers.getSigners();
    const protocol = await deployProtocol(signer);
    const { clamm, factory, baseToken, escrow, governor, distributor } = protocol;

    expect(await adminsOf(protocol)).to.deep.equal([signer.address, signer.address]);
    expect(await clamm.queryFilter(clamm.filters.Upgraded())).to.deep.equal([]);
    expect(await clamm.getFeeTiers()).to.deep.equal([1n, 2n, 5n, 10n, 30n, 100n].map((n) => [n * 10n ** 8n, n]));
    expect([await clamm.getProtocolFee(), await factory.protocolFeeRatioD3()]).to.deep.equal([0, 0]);
    expect([await baseToken.balanceOf(signer), await baseToken.totalSupply()]).to.deep.equal([10n ** 24n, 10n ** 24n]);
    expect([await baseToken.symbol(), await escrow.symbol()]).to.deep.equal(["TICK", "veTICK"]);
    expect(await rulesOf(protocol)).to.deep.equal([DAY, WEEK, 2 * DAY, 1_000n * E18, 4]);

    const links = [
      [clamm.getDefaultFeeReceiver, distributor],
      [factory.protocolFeeReceiver, distributor],
      [distributor.clamm, clamm],
      [distributor.binFactory, factory],
      [distributor.escrow, escrow],
      [governor.token, escrow],
      [escrow.baseToken, baseToken],
      [protocol.router.clamm, clamm],
      [protocol.positions.factory, factory],
      [protocol.quoter.wrappedNative, protocol.wrappedNative],
    ] as const;
    for (const [read, contract] of links) expect(await read(), read.name).to.equal(contract.target);
  });

  it("locks a given token and wraps with a given coin, whose addresses it returns", async () => {
    const { admin, wrapped } = await loadMarket();
    const token = await ethers.deployContract("TestToken", ["SIX", 6]);
    await token.mint(admin, 5_000_000);
    const protocol = await deployProtocol(admin, { baseToken: token, wrappedNative: wrapped, protocolFee: 10n ** 11n });
    const { clamm, factory, escrow, router, baseToken, wrappedNative, governor } = protocol;
    expect([baseToken.target, await escrow.baseToken()]).to.deep.equal([token.target, token.target]);
    expect([wrappedNative.target, await router.wrappedNative()]).to.deep.equal([wrapped.target, wrapped.target]);
    expect([await clamm.getProtocolFee(), await factory.protocolFeeRatioD3()]).to.deep.equal([10n ** 11n, 100]);
    expect(await governor.proposalThreshold()).to.equal(5_000);
  });

  it("follows every option, in five more transactions at most", async () => {
    const [signer] = await ethers.getSigners();
    const nonce = await signer.getNonce();
    const protocol = await deployProtocol(signer, {
      protocolFee: 10n ** 12n,
      binProtocolFee: 25n * 10n ** 10n,
      upgradeable: true,
      handToTimelock: true,
      newToken: { name: "Ours", symbol: "OUR", supply: 77n },
      escrow: { name: "Our votes", symbol: "veOUR" },
      governance: { votingDelay: 0, votingPeriod: 60, timelockDelay: 3, proposalThreshold: 385n, quorumPercent: 50 },
    });
    const { clamm, factory, timelock, baseToken, escrow } = protocol;
    expect(await signer.getNonce()).to.equal(nonce + STEP_COUNTS.deployment + 5);
    expect(await adminsOf(protocol)).to.deep.equal([timelock.target, timelock.target]);
    expect(await clamm.queryFilter(clamm.filters.Upgraded())).to.have.lengthOf(1);
    expect([await clamm.getProtocolFee(), await factory.protocolFeeRatioD3()]).to.deep.equal([10n ** 12n, 250]);
    expect(await protocol.rewards.owner()).to.equal(timelock.target);
    expect(await rulesOf(protocol)).to.deep.equal([0, 60, 3, 385, 50]);
    const texts = [baseToken.name, baseToken.symbol, escrow.name, escrow.symbol].map((read) => read());
    expect(await Promise.all(texts)).to.deep.equal(["Ours", "OUR", "Our votes", "veOUR"]);
    expect(await baseToken.totalSupply()).to.equal(77);
  });

  it("refuses bad options with their cause, before sending anything", async () => {
    const token = await ethers.deployContract("TestToken", ["NONE", 18]);
    const governance = (rules) => ({ governance: rules });
    await refusesEach(deployProtocol, [
      [{ handToTimeLock: true }, 'There is no option "handToTimeLock".'],
      [governance({ quorum: 4 }), 'There is no option "governance.quorum".'],
      [null, "The options must be an object, but are null."],
      [[], "The options must be an object, but are a list."],
      [Promise.resolve({}), "The options must be an object, but are a Promise."],
      [{ handToTimelock: "false" }, "handToTimelock must be true or false, but is string."],
      [{ protocolFee: 3n * 10n ** 11n }, "Bin pools cannot take a share of 30%. Choose a multiple of 0.1% up to 25%"],
      [{ binProtocolFee: 1n }, "or set binProtocolFee to one, where 1000000000 is 0.1%."],
      [{ baseToken: token, newToken: {} }, "Give baseToken to lock an existing token, or newToken to deploy one"],
      [{ baseToken: "" }, "baseToken must be a contract or its address, but is missing."],
      [{ wrappedNative: token }, `wrappedNative must be a WETH9-style token, but ${token.target} takes no deposit.`],
      [{ newToken: { supply: 0n } }, "newToken.supply must be from 1 to 2^128 - 1, but is 0."],
      [{ newToken: { supply: 2n ** 128n } }, "newToken.supply must be from 1 to 2^128 - 1"],
      [{ escrow: { name: "" } }, "escrow.name must be 1 to 31 bytes long"],
      [
        governance({ votingPeriod: 7 }),
        "governance.votingPeriod must be a whole number from 60 to 31536000, but is 7.",
      ],
      [governance({ votingDelay: 86_400_000 }), "governance.votingDelay must be a whole number from 0 to 31536000"],
      [governance({ timelockDelay: NaN }), "governance.timelockDelay must be a number of seconds, but is NaN."],
      [governance({ quorumPercent: 0.04 }), "governance.quorumPercent must be a whole number from 0 to 50"],
      [governance({ quorumPercent: 51 }), "governance.quorumPercent must be a whole number from 0 to 50"],
      [governance({ proposalThreshold: 5n * 10n ** 24n + 1n }), `must be at most ${5n * 10n ** 24n}, about the votes`],
      [{ baseToken: token, handToTimelock: true }, "With a supply of 0, anyone could propose."],
    ]);
  });

  it("refuses anything but a connected signer", async () => {
    const { token } = await deployEscrow();
    for (const signer of [{ protocolFee: 0n }, undefined, Wallet.createRandom(), ethers.provider]) {
      for (const options of [{}, { baseToken: token }]) {
        await expect(deployProtocol(signer as never, options)).to.be.rejectedWith("must be a signer with a provider");
      }
    }
  });

  describe("over HTTP", () => {
    const node = useNode();

    it("works with a plain wallet, and names an option that is no token", async () => {
      const provider = new JsonRpcProvider(node.url);
      const wallet = new Wallet(NODE_KEY, provider);
      const protocol = await deployProtocol(wallet, { handToTimelock: true });
      expect(await adminsOf(protocol)).to.deep.equal([protocol.timelock.target, protocol.timelock.target]);
      await expect(deployProtocol(wallet, { baseToken: protocol.escrow })).to.be.rejectedWith("must be an ERC-20");
      provider.destroy();
    });
  });
});

describeInFullRun("A new wrapped coin", () => {
  const bnbChain = useAnvil("--chain-id", "56");

  it("is not called WETH on a chain whose coin is not ether", async () => {
    const { wrappedNative } = await deployProtocol(await bnbChain.provider.getSigner());
    expect(await wrappedNative.symbol()).to.equal("WCOIN");
  });
});

describe("handToTimelock", () => {
  it("hands on whichever roles are left, and none unless the signer holds them all", async () => {
    const [signer, other] = await ethers.getSigners();
    const protocol = await deployProtocol(signer);
    const { clamm, factory, timelock } = protocol;
    await factory.transferOwnership(other);
    await expect(handToTimelock(signer, protocol)).to.be.rejectedWith(`Only the admin, ${other.address}, may do this`);
    expect(await adminsOf(protocol)).to.deep.equal([signer.address, other.address]);

    await clamm.changeAdmin(timelock);
    await handToTimelock(other, protocol);
    expect(await adminsOf(protocol)).to.deep.equal([timelock.target, timelock.target]);
    // Only the list of farms is still the signer's.
    const nonce = await signer.getNonce();
    for (let times = 0; times < 2; times++) await handToTimelock(signer, protocol);
    expect([await signer.getNonce(), await protocol.rewards.owner()]).to.deep.equal([nonce + 1, timelock.target]);
  });

  it("waits until every proposal so far has been reviewed [I3]", async () => {
    const [signer] = await ethers.getSigners();
    const protocol = await deployProtocol(signer, { governance: { proposalThreshold: 0n } });
    const { clamm, governor, timelock } = protocol;
    const seizure = clamm.interface.encodeFunctionData("changeAdmin", [signer.address]);
    for (const text of ["first", "second"]) await governor.propose([clamm], [0], [seizure], text);

    for (const reviewedProposals of [undefined, 1, 3]) {
      const error = await handToTimelock(signer, protocol, { reviewedProposals }).catch((thrown) => thrown);
      expect(error).to.include({ code: "UnreviewedProposals" });
      expect(error.remedy).to.include("set reviewedProposals to 2.");
    }
    expect(await adminsOf(protocol)).to.deep.equal([signer.address, signer.address]);
    await handToTimelock(signer, protocol, { reviewedProposals: 2 });
    expect(await adminsOf(protocol)).to.deep.equal([timelock.target, timelock.target]);
  });
});
