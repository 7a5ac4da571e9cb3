import { expect } from "chai";
import { ethers } from "hardhat";
import { connectExchange, deployProtocol, lock, planDeployment } from "../../sdk";
import { defineRead } from "../../sdk/client/view";
import { quorumWarnings } from "../../sdk/features/escrow/quorum";
import { E18 } from "../support/exchange";
import { rejects } from "../support/sdk/refusals";

async function plan(options) {
  const [signer] = await ethers.getSigners();
  const warnings: string[] = [];
  const { governance } = await planDeployment(signer, { ...options, onWarning: (message) => warnings.push(message) });
  return { floor: governance.quorumFloor, warnings };
}

const withFloor = (quorumFloor, more = {}) => plan({ governance: { quorumFloor }, ...more });

describe("A deployment's quorum floor", () => {
  it("is read in whole votes with the token's decimals, or in smallest units", async () => {
    const baseToken = await ethers.deployContract("TestToken", ["SIX", 6]);
    await baseToken.mint(baseToken, 10n ** 12n);
    expect(await withFloor("2.5", { baseToken })).to.deep.equal({ floor: 2_500_000n, warnings: [] });
    expect(await withFloor("2.5")).to.deep.equal({ floor: 25n * 10n ** 17n, warnings: [] });
    expect(await withFloor(0n)).to.deep.equal({ floor: 0n, warnings: [] });
    expect(await plan({})).to.deep.equal({ floor: undefined, warnings: [] });
  });

  it("is refused with its cause if it is no number of votes", async () => {
    await rejects(withFloor(1_000), "InvalidOption", "governance.quorumFloor must be a string of whole votes");
    for (const floor of [-1n, 2n ** 208n]) await rejects(withFloor(floor), "InvalidOption", "from 0 to 2^208 - 1");
    await rejects(withFloor("many"), "InvalidAmount", '"many"');
  });

  it("draws a warning once its quorum is more than the whole supply could cast", async () => {
    // A million tokens give five million votes, which is 4% of 125 million.
    expect((await withFloor("125000000")).warnings).to.deep.equal([]);
    expect((await withFloor("125000001")).warnings.join()).to.match(/^The quorum's floor cannot be reached: 4% of/);
  });

  it("draws a warning if it would be nothing when the timelock takes over", async () => {
    const baseToken = await ethers.deployContract("TestToken", ["NONE", 18]);
    const { warnings } = await plan({ baseToken, handToTimelock: true, governance: { proposalThreshold: 1n } });
    expect(warnings.join()).to.include("the quorum has no floor");
  });

  it("reaches the governor, and is warned of at a hand-over until enough is locked", async () => {
    const [signer] = await ethers.getSigners();
    const protocol = await deployProtocol(signer, { governance: { quorumFloor: "5000" } });
    expect(await protocol.governor.quorumFloor()).to.equal(5_000n * E18);

    const exchange = await connectExchange(signer, protocol);
    const warnings = () => defineRead({}, quorumWarnings)(exchange);
    expect((await warnings()).join()).to.include("A proposal needs 200 votes, and only 0 exist.");
    await lock(exchange, { amount: "134", duration: "1 year" });
    expect(await warnings()).to.deep.equal([]);
  });
});
