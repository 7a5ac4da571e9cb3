import { expect } from "chai";
import { readFixtures } from "../../checks/compat/releases/fixtures";
import { replayBlocks, withChain } from "../../checks/compat/releases/chain";
import { version } from "../../package.json";
import * as sdk from "../../sdk";
import { textOf, tickwork } from "../support/cli/shell";
import { expectDirectory } from "../support/deployments";
import { newFolder } from "../support/folders";
import { NODE_KEY } from "../support/processes";
import { rejects } from "../support/sdk/refusals";
import { requireRecord, saveRecord } from "../../cli/records";

const [release] = readFixtures();
const save = () => {};

/** The release's record as it was after its first `count` transactions. */
function begunByRelease(count: number): sdk.DeploymentRecord {
  const record = sdk.parseRecord(release.record);
  const steps = Object.entries(record.transactions).slice(0, count);
  const contracts = steps.flatMap(([name]) => (record.contracts[name] ? [[name, record.contracts[name]]] : []));
  const parts = { transactions: Object.fromEntries(steps), contracts: Object.fromEntries(contracts) };
  return { ...record, ...parts, isComplete: false, tokens: [] };
}

describe("An unfinished record of another version", () => {
  it("is refused with what to do, if the release sent code that has changed, and --fresh gets past it", () =>
    withChain(async (chain) => {
      await replayBlocks(chain, release.blocks.slice(0, 18));
      for (const count of [6, 12, 18]) {
        const resuming = sdk.prepareDeployment(chain.admin, { record: begunByRelease(count), save });
        const { message } = await rejects(resuming, "StaleRecord", "was begun with other code for");
        expect(message).to.match(/Tickwork 0\.1\.0\b.*Go back to that one, finish the deployment with it/);
      }

      const place = {
        folder: newFolder(),
        env: { RPC_URL: chain.provider._getConnection().url, PRIVATE_KEY: NODE_KEY },
      };
      saveRecord(place.folder, begunByRelease(18));
      expect((await tickwork("deploy --yes", place)).stderr).to.include("run `tickwork deploy --fresh`");
      expect(await chain.admin.getNonce()).to.equal(18);
      expect(await textOf("deploy --fresh --yes", place)).to.include("Deployed.");
      await expectDirectory(chain.provider, requireRecord(place.folder, 31337));
    }));

  it("gains a directory by an upgrade, once the release has finished it", () =>
    withChain(async (chain) => {
      await replayBlocks(chain, release.blocks);
      const job = await sdk.prepareUpgrade(chain.admin, { record: release.record, save, onWarning() {} });
      await expectDirectory(chain.provider, await job.send(), "upgrade1.");
    }));

  it("names the version that began it, and a step that this one lacks", () =>
    withChain(async ({ admin }) => {
      let record: sdk.DeploymentRecord;
      const stop = (saved) => ((record = saved), Promise.reject(new Error("Stopped")));
      await rejects((await sdk.prepareDeployment(admin, { save: stop })).send(), "RecordNotSaved");
      expect(record.begunWith).to.equal(version);

      record.begunWith = "9.1.0";
      record.transactions = { oracle: record.transactions.positionsModule };
      const cause = `begun with another step, oracle, in Tickwork 9.1.0, and this is ${version}.`;
      await rejects(sdk.prepareDeployment(admin, { record, save }), "StaleRecord", cause);
    }));
});
