import { rejects } from "node:assert/strict";
import { createHash } from "node:crypto";
import { expect } from "chai";
import { toBeHex } from "ethers";
import type { Chain } from "../../checks/compat/releases/chain";
import { checkAsReleased, checkUpgraded } from "../../checks/compat/releases/check";
import { createFixture } from "../../checks/compat/releases/create";
import { readFixtures, writeFixture, type Fixture } from "../../checks/compat/releases/fixtures";
import { differences } from "../../checks/compat/releases/results";
import { IMPLEMENTATION_SLOT, upgradeByJob, type Upgrade } from "../../checks/compat/releases/upgrade";
import { connectRecord, listPools, parseRecord } from "../../sdk";
import { edited } from "../support/compat";
import { newFolder } from "../support/folders";
import { entry, poolSlots } from "../support/storage";

/** Of each release's blocks and record. A new release adds a line, and no line ever changes. */
const DIGESTS = { "0.1.0": "422db65b11069c9aac7210de2ca52ce7ac73e4715e56c77f51933a8d46a66432" };

describe("The guard of the releases' deployments", () => {
  const fixture = readFixtures().find(({ version }) => version === "0.1.0");
  const { contracts } = parseRecord(fixture.record);
  const failsWith = (check: Promise<void>, text: string) =>
    rejects(check, ({ message }) => !!expect(message).to.include(text));

  describe("as they were released", () => {
    const expecting = (changes: Partial<Fixture["expected"]>) =>
      checkAsReleased({ ...fixture, expected: { before: {}, actions: {}, after: {}, ...changes } });

    it("fails if the record does not open", () => {
      const record = edited(fixture.record, ['"version": 1', '"version": 999']);
      return failsWith(checkAsReleased({ ...fixture, record }), "0.1.0 is broken as it was released.\nThe deployment");
    });

    it("fails if the chain does not hold the release's code", () => {
      const record = edited(fixture.record, [contracts.router.codeHash, contracts.quoter.codeHash]);
      return failsWith(checkAsReleased({ ...fixture, record }), "has another contract at");
    });

    it("fails if a reading is not what the release read", () =>
      failsWith(expecting({ before: { votes: { admin: { votes: "1" } } } }), 'before.votes.admin.votes was "1", and'));

    it("fails if an action moves something else", () =>
      failsWith(expecting({ actions: { claimRangeFees: ["1 USDC", "1 WETH"] } }), "actions.claimRangeFees[0] was"));

    it("fails if an action is refused", () =>
      failsWith(expecting({ actions: { withdrawLockup: [] } }), "withdrawLockup failed: "));

    it("fails if the actions leave another state", () =>
      failsWith(expecting({ after: fixture.expected.after }), "after.administration.range.protocolFee was"));

    it("fails if a reading has been taken out of the check", () =>
      failsWith(expecting({ before: { lost: 1 } }), "a result of lost, which the check no longer has"));
  });

  describe("when they are upgraded", () => {
    const upgradedBy = (upgrade: Upgrade) => checkUpgraded(fixture, upgrade, "a test");

    /** An upgrade after which one word of the proxy's storage reads as zero, as if its field had moved. */
    const losing =
      (slotOf: (key, chain: Chain) => bigint): Upgrade =>
      async (chain, record) => {
        const upgraded = await upgradeByJob(chain, record);
        const [pool] = await listPools(await connectRecord(chain.admin, record));
        const slot = toBeHex(slotOf(pool["key"], chain), 32);
        await chain.provider.send("anvil_setStorageAt", [contracts.clamm.address, slot, toBeHex(0, 32)]);
        return upgraded;
      };

    it("fails if the upgrade is skipped", () =>
      failsWith(
        upgradedBy(async (_, record) => parseRecord(record)),
        `broken when upgraded by a test.\nThe proxy runs the code at ${contracts.clammImplementation.address}`,
      ));

    it("fails if new code is deployed and the proxy keeps the old", () => {
      const undone: Upgrade = async (chain, record) => {
        const upgraded = await upgradeByJob(chain, record);
        // No call can do this, since the new code refuses the old.
        const words = [IMPLEMENTATION_SLOT, contracts.clammImplementation.address].map((word) => toBeHex(word, 32));
        await chain.provider.send("anvil_setStorageAt", [contracts.clamm.address, ...words]);
        return upgraded;
      };
      return failsWith(upgradedBy(undone), "which is not a new ClammUpgradeable of this build");
    });

    it("fails if the record loses a contract", () => {
      const forgetful: Upgrade = async (chain, record) => {
        const upgraded = await upgradeByJob(chain, record);
        delete upgraded.contracts.governor;
        return upgraded;
      };
      return failsWith(upgradedBy(forgetful), "record.contracts.governor was");
    });

    for (const [what, slotOf, sentence] of [
      ["a pool's fees", (key) => poolSlots(key).growth, "before.rangePositions.admin[0].fees[0] was"],
      // The trader has one position, which a length of zero would still show.
      ["a user's positions", (_, { admin }) => entry(admin.address, 3n), "disagree with the chain about"],
      [
        "a user's credit",
        (key, { trader }) => entry(key.tokenX, entry(trader.address, 5n)),
        "before.storedCredits.trader[",
      ],
    ] as const) {
      it(`fails if the proxy loses ${what}`, () => failsWith(upgradedBy(losing(slotOf)), sentence));
    }
  });

  it("lets a result gain fields, and nothing else", () => {
    const recorded = { fees: ["1"], owner: null };
    expect(differences(recorded, { ...recorded, more: 1 }, "it")).to.deep.equal([]);
    expect(differences(recorded, { fees: [1] }, "it")).to.deep.equal([
      'it.fees[0] was "1", and is 1.',
      "it.owner was null, and is gone.",
    ]);
  });
});

describe("The fixtures of the releases", () => {
  it("are those that the releases made", () => {
    const digests = readFixtures().map(({ version, blocks, record }) => [
      version,
      createHash("sha256").update(JSON.stringify(blocks)).update(record).digest("hex"),
    ]);
    expect(Object.fromEntries(digests)).to.deep.equal(DIGESTS);
  });

  it("fail the check if there are none", () => {
    expect(() => readFixtures(newFolder())).to.throw("has no release's deployment");
  });

  it("can be joined by one that this code makes, but only once", async () => {
    const folder = newFolder();
    const made = await createFixture("9.0.0");
    const { before, after } = made.expected;
    expect(before.storedClocks).to.deep.include.members(
      [true, false].map((keepsTime) => ({ keepsTime, isInUntimedTier: true })),
    );
    expect(before.storedHolder).to.have.lengthOf(1);
    expect(after.storedHolder).to.have.lengthOf(2);
    writeFixture(made, folder);
    await checkAsReleased(readFixtures(folder)[0]);
    expect(() => writeFixture(made, folder)).to.throw("a release's deployment is never made again");
  });
});
