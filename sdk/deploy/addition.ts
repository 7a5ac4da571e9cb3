import type { Signer } from "ethers";
import * as v from "valibot";
import { optionalNames, type OptionalName } from "../abi/contracts";
import { serialisable, type Saved } from "../base/json";
import { connectExchange } from "../client/connect";
import type { Exchange } from "../client/exchange";
import { readImplementation } from "../client/extensions";
import { hasMeter, NO_METER } from "../client/incentives";
import { withView } from "../client/view";
import { addressesIn, checkRecord } from "../records/connect";
import { malformedRecord, missingContracts, parseRecord, planOf, type DeploymentRecord } from "../records/record";
import { explained } from "../rpc/explain";
import { providerOf } from "../rpc/signers";
import { group, parseOptions, warningHandler, word } from "../values/options";
import { ADD_ONS, type AddOn } from "./add-ons";
import type { Builder } from "./builder";
import { FOLLOW_UP_OPTIONS, prepareFollowUp } from "./follow-up";
import { finishedJob, type Job, type JobOptions } from "./job";

export interface PrepareAdditionOptions extends JobOptions {
  /** Of a finished deployment. */
  record: Saved<DeploymentRecord>;
  /**
   * The default is all that it lacks. Each brings those that it is deployed with, as the governor does its timelock.
   */
  contracts?: string[];
  /**
   * Told, before anything is sent, if incentives are added to range pools that have no meter. Throw to stop. The
   * default is `console.warn`.
   */
  onWarning?: (message: string) => void;
}

/** A job that adds optional contracts. */
export interface Addition extends Job {
  /** The names of those that it adds. */
  contracts: string[];
}

/**
 * Checks and costs the optional contracts that a finished deployment lacks. Any account may add them, and nothing that
 * is there changes. The list of farms goes to the range pools' admin. It resumes as a deployment does, and an exchange
 * has the new contracts only once all are confirmed.
 *
 * @example
 * const job = await prepareAddition(signer, { record: stored, save: (record) => store(record) });
 * console.log(`Adding ${job.contracts.join(" and ")}, for about ${job.gasCost}`);
 * const exchange = await connectRecord(signer, await job.send());
 */
export function prepareAddition(signer: Signer, options: PrepareAdditionOptions): Promise<Addition> {
  return explained(async () => {
    const names = v.array(word(...optionalNames()), "a list of names");
    const schema = group({ ...FOLLOW_UP_OPTIONS, contracts: v.optional(names), onWarning: warningHandler });
    const { record: saved, contracts: wanted, onWarning, ...settings } = parseOptions(schema, options);
    const record = parseRecord(saved);
    await checkRecord(providerOf(signer), record);
    const core = addressesIn(record);

    const addOns = chooseAddOns(record, wanted);
    const contracts = addOns.flatMap((addOn) => addOn.contracts);
    if (addOns.length === 0) return serialisable({ ...(await finishedJob(signer, record, 0)), contracts });
    const exchange = await connectExchange(signer, core, { onWarning });
    const owner = await withView(exchange, {}, (view) => view.clamm.getAdmin());
    if (contracts.includes("rewards")) await warnOfNoMeter(exchange);
    const build = async (builder: Builder): Promise<void> => {
      for (const addOn of addOns) await addOn.build(builder, { ...core, owner }, planOf(record));
    };
    const finish = (prefix: string): void => {
      adoptContracts(record, prefix);
      delete record.adding;
    };
    record.adding = contracts;
    const job = await prepareFollowUp(signer, { kind: "addition", record, build, finish }, settings);
    return serialisable({ ...job, contracts });
  });
}

async function warnOfNoMeter(exchange: Exchange): Promise<void> {
  const [isMetered, proxy] = await withView(exchange, {}, (view) =>
    Promise.all([hasMeter(view), readImplementation(view)]),
  );
  const outlook = proxy ? "An upgrade gives them one." : "They are immutable, so they will never have one.";
  if (!isMetered) exchange.onWarning(`${NO_METER} ${outlook}`);
}

/** Those that are missing and wanted. One that has been begun is finished whether or not it is named again. */
function chooseAddOns(record: DeploymentRecord, wanted: OptionalName[] | undefined): AddOn[] {
  const missing = missingContracts(record);
  const isDue = (name: OptionalName): boolean =>
    missing.includes(name) && (!wanted || wanted.includes(name) || !!record.adding?.includes(name));

  const chosen = ADD_ONS.filter(({ contracts }) => contracts.some(isDue));
  for (const { contracts } of chosen) {
    const present = contracts.find((name) => !missing.includes(name));
    if (present) throw malformedRecord(`is corrupt: it has a ${present}, but no ${contracts.find(isDue)}`);
  }
  return chosen;
}

/** Gives the job's contracts their own names. One that the record has already is never replaced. */
function adoptContracts(record: DeploymentRecord, prefix: string): void {
  const entries = Object.entries(record.contracts).map(([name, contract]) => {
    const own = name.startsWith(prefix) ? name.slice(prefix.length) : name;
    return [own in record.contracts ? name : own, contract] as const;
  });
  record.contracts = Object.fromEntries(entries);
}
