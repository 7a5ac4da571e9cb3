// A job on a finished deployment. Its steps are recorded under a prefix, such as "upgrade2.", so the record stays whole
// and usable for as long as the job is not.
import type { Signer } from "ethers";
import type { TickworkError } from "../base/error";
import type { Saved } from "../base/json";
import type { DeploymentRecord } from "../records/record";
import { anything } from "../values/schemas";
import { JOB_OPTIONS, prepareJob, type Job, type JobSettings, type JobSteps } from "./job";

export const FOLLOW_UP_OPTIONS = { ...JOB_OPTIONS, record: anything<Saved<DeploymentRecord>>() };

type Kind = "upgrade" | "addition";

interface FollowUp extends Pick<JobSteps, "record" | "build"> {
  kind: Kind;
  /** Changes the record once everything is confirmed. */
  finish?(prefix: string): void;
}

/** One that another account or another version left unfinished is given up for a new one. */
export function prepareFollowUp(
  signer: Signer,
  { kind, record, build, finish }: FollowUp,
  settings: JobSettings,
): Promise<Job> {
  const count = (): number => record[`${kind}s`] ?? 0;
  const close = (): void => {
    record[`${kind}s`] = count() + 1;
  };
  const prepare = (): Promise<Job> => {
    const prefix = `${kind}${count() + 1}.`;
    const finishAndClose = (): void => {
      finish?.(prefix);
      close();
    };
    return prepareJob(signer, { record, prefix, build, finish: finishAndClose }, settings);
  };
  return prepare().catch((error: TickworkError) => {
    if (!["NoSigner", "StaleRecord"].includes(error.code)) throw error;
    close();
    return prepare();
  });
}
