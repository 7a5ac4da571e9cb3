import * as sdk from "../../../sdk";
import { replayBlocks, withChain, type Chain } from "./chain";
import type { Fixture } from "./fixtures";
import { differences, type Results } from "./results";
import { runActions, runReadings } from "./run";
import { checkUpgrade, upgradeByAction, upgradeByJob, type Upgrade } from "./upgrade";
import { connectUsers } from "./users";

const MAX_DIFFERENCES_SHOWN = 20;

/** Throws unless this SDK gets a release's own results from its deployment, both as it is and once upgraded. */
export async function checkRelease(fixture: Fixture): Promise<void> {
  await checkAsReleased(fixture);
  await checkUpgraded(fixture, upgradeByJob, "prepareUpgrade");
  await checkUpgraded(fixture, upgradeByAction, "upgradeRangePools");
}

export function checkAsReleased(fixture: Fixture): Promise<void> {
  return withDeployment(fixture, "as it was released", async (chain) => {
    // This also compares the code of each contract with its hash in the record.
    const { remaining } = await sdk.prepareDeployment(chain.admin, { record: fixture.record, save: () => undefined });
    if (remaining > 0) throw new Error(`Its record was finished, and now has ${remaining} transactions to go.`);
    await checkResults(chain, fixture.record, fixture);
  });
}

export function checkUpgraded(fixture: Fixture, upgrade: Upgrade, name: string): Promise<void> {
  return withDeployment(fixture, `when upgraded by ${name}`, async (chain) => {
    await checkResults(chain, await checkUpgrade(chain, fixture.record, upgrade), fixture);
  });
}

function withDeployment(fixture: Fixture, when: string, work: (chain: Chain) => Promise<void>): Promise<void> {
  return withChain(async (chain) => {
    try {
      await replayBlocks(chain, fixture.blocks);
      await work(chain);
    } catch (cause) {
      throw new Error(`The deployment of ${fixture.version} is broken ${when}.\n${(cause as Error).message}`, {
        cause,
      });
    }
  });
}

async function checkResults(
  chain: Chain,
  record: sdk.Saved<sdk.DeploymentRecord>,
  { expected }: Fixture,
): Promise<void> {
  const users = await connectUsers(chain, record);
  checkSame(expected.before, await runReadings(users, Object.keys(expected.before)), "before");
  checkSame(expected.actions, await runActions(users, Object.keys(expected.actions)), "actions");
  checkSame(expected.after, await runReadings(users, Object.keys(expected.after)), "after");
}

function checkSame(recorded: Results, found: Results, path: string): void {
  const sentences = differences(recorded, found, path);
  if (sentences.length === 0) return;
  const hidden = sentences.splice(MAX_DIFFERENCES_SHOWN).length;
  throw new Error([...sentences, ...(hidden > 0 ? [`${hidden} more values differ.`] : [])].join("\n"));
}
