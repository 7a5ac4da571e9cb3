import type { Signer } from "ethers";
import * as z from "zod";
import { checkUpgrader, upgradeRangePools } from "../admin/upgrade";
import { providerOf } from "../chain/transactions";
import { openView } from "../chain/view";
import type { Saved } from "../common/json";
import { group, parseOptions } from "../common/options";
import type { TickworkError } from "../errors/error";
import { explained } from "../errors/explain";
import { callIn, type Builder } from "./builder";
import { buildImplementation } from "./clamm";
import { JOB_OPTIONS, prepareJob, type Job, type JobOptions } from "./job";
import { parseRecord, type DeploymentRecord } from "./record";
import { connectRecord } from "./recorded";

export interface PrepareUpgradeOptions extends JobOptions {
  record: Saved<DeploymentRecord>;
}

const OPTIONS = group({ ...JOB_OPTIONS, record: z.custom<Saved<DeploymentRecord>>() });
const SET_CODE_GAS = 45_000n;

/**
 * Checks and costs an upgrade of the range pools to this package's code. It resumes as a deployment does, and adds its
 * contracts to the record under names such as "upgrade1.clammImplementation". One that another admin or another version
 * left unfinished is given up for a new one.
 *
 * @example
 * const job = await prepareUpgrade(admin, { record: stored, save: (record) => store(record) });
 * await job.send();
 */
export function prepareUpgrade(signer: Signer, options: PrepareUpgradeOptions): Promise<Job> {
  return explained(async () => {
    const { record: saved, ...settings } = parseOptions(OPTIONS, options);
    providerOf(signer);
    const record = parseRecord(saved);
    const exchange = await connectRecord(signer, record);
    await checkUpgrader(await openView(exchange), exchange.account);

    const build = async (builder: Builder): Promise<void> => {
      const prefix = `upgrade${record.upgrades + 1}.`;
      const implementation = await buildImplementation(builder, prefix);
      await builder.call(`${prefix}setCode`, SET_CODE_GAS, async () =>
        callIn(await upgradeRangePools(exchange, { implementation, preview: true })),
      );
    };
    const work = { record, build, finish: (): void => void record.upgrades++ };
    return prepareJob(signer, work, settings).catch((error: TickworkError) => {
      if (!["NoSigner", "StaleRecord"].includes(error.code)) throw error;
      work.finish();
      return prepareJob(signer, work, settings);
    });
  });
}
