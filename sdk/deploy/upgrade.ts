import type { Signer } from "ethers";
import type { Saved } from "../base/json";
import { withView } from "../client/view";
import { checkUpgrader, ONE_WAY_UPGRADE, upgradeRangePools } from "../features/admin/upgrade";
import { connectRecord } from "../records/connect";
import { parseRecord, type DeploymentRecord } from "../records/record";
import { explained } from "../rpc/explain";
import { providerOf } from "../rpc/signers";
import { group, parseOptions, warningHandler } from "../values/options";
import { callIn, type Builder } from "./builder";
import { buildImplementation } from "./clamm";
import { FOLLOW_UP_OPTIONS, prepareFollowUp } from "./follow-up";
import type { Job, JobOptions } from "./job";

export interface PrepareUpgradeOptions extends JobOptions {
  record: Saved<DeploymentRecord>;
  /** Told, before anything is sent, that an upgrade is one-way. Throw to stop. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}

const OPTIONS = group({ ...FOLLOW_UP_OPTIONS, onWarning: warningHandler });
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
    const { record: saved, onWarning, ...settings } = parseOptions(OPTIONS, options);
    providerOf(signer);
    const record = parseRecord(saved);
    const exchange = await connectRecord(signer, record, { onWarning });
    await withView(exchange, {}, (view) => checkUpgrader(view, exchange.account));
    exchange.onWarning(ONE_WAY_UPGRADE);

    const build = async (builder: Builder): Promise<void> => {
      const implementation = await buildImplementation(builder);
      await builder.call("setCode", SET_CODE_GAS, async () =>
        callIn(await upgradeRangePools(exchange, { implementation, preview: true })),
      );
    };
    return prepareFollowUp(signer, { kind: "upgrade", record, build }, settings);
  });
}
