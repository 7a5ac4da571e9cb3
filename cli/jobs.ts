// Resumable deployments and upgrades, as the command line and scripts/deploy.ts run them.
import { isDeepStrictEqual } from "node:util";
import type { Signer } from "ethers";
import {
  missingContracts,
  planDeployment,
  planOf,
  prepareAddition,
  prepareDeployment,
  formatProtocolFee,
} from "../sdk";
import type { DeploymentRecord, DeployProtocolOptions, Job, JobOptions, ProtocolPlan, TickworkError } from "../sdk";
import { confirm } from "./confirm";
import { plain } from "./output/json";
import { facts, table, type Fact } from "./output/table";
import type { Palette } from "./output/terminal";
import { gasText, shortAmount } from "./output/values";
import { backUpRecord, loadRecord, recordPath, requireRecord, saveRecord, withRecordLocked } from "./records";
import type { Cli } from "./session";

export interface DeployRequest extends Pick<JobOptions, "confirmations" | "timeout"> {
  protocol: DeployProtocolOptions;
  sandbox?: boolean;
  /** Begin anew, unless the record is of a deployment with the very same choices that this request can finish. */
  fresh?: boolean;
  /** Add optional contracts to a finished deployment: those named, or all that it lacks. */
  add?: boolean | string[];
}

/** Who sends a job, and where. */
export interface Sender {
  cli: Cli;
  signer: Signer;
  chainId: number;
}

/** Deploys, resumes or does nothing, as the record in the folder calls for, and prints the contracts. */
export function deployFromRecord(sender: Sender, { fresh, add, ...request }: DeployRequest): Promise<void> {
  const { cli, signer, chainId } = sender;
  const { folder } = cli.host;
  return withRecordLocked(folder, chainId, async () => {
    if (add) return addToRecord(sender, request, add === true ? undefined : add);
    const record = loadRecord(folder, chainId);
    const options = { ...request, coinSymbol: cli.options.coin, ...recording(cli) };
    // Preparing the job gives the warnings.
    const asked = choicesOf(await planDeployment(signer, { ...request.protocol, onWarning() {} }, request.sandbox));
    const begun = record ? choicesOf(planOf(record)) : [];
    const resumed =
      record &&
      !(fresh && (record.isComplete || !isDeepStrictEqual(asked, begun))) &&
      (await prepareDeployment(signer, { ...options, record }).catch((error: TickworkError) => {
        if (!fresh || !["StaleRecord", "NoSigner"].includes(error.code)) throw error;
      }));
    if (resumed && record.isComplete)
      return report(cli, record, `Tickwork is on chain ${chainId} already, so nothing was sent.`);

    const job = resumed || (await prepareDeployment(signer, options));
    const title = resumed ? `Finish deploying Tickwork on chain ${chainId}.` : `Deploy Tickwork on chain ${chainId}.`;
    if (!(await confirmJob(sender, job, title, resumed ? begun : asked))) return;
    const copy = !resumed && backUpRecord(folder, chainId);
    if (copy) cli.terminal.progress(`The old record is kept as ${copy}`);
    report(cli, await job.send(), "Deployed.");
  });
}

/** Any other option must agree with the record, as it must for a deployment that is run again. */
async function addToRecord(sender: Sender, request: DeployRequest, contracts: string[] | undefined): Promise<void> {
  const { cli, signer, chainId } = sender;
  const { protocol, sandbox, ...waiting } = request;
  const options = { record: requireRecord(cli.host.folder, chainId), ...waiting, ...recording(cli) };
  const job = await prepareAddition(signer, { ...options, contracts, onWarning: protocol.onWarning });
  await prepareDeployment(signer, { ...options, protocol, sandbox });
  if (job.contracts.length === 0) return report(cli, options.record, "There is nothing to add, so nothing was sent.");

  const title = `Add to Tickwork on chain ${chainId}.`;
  if (!(await confirmJob(sender, job, title, [["Contracts", `${job.contracts.join(", ")} (unaudited)`]]))) return;
  report(cli, await job.send(), "Added.", (name) => job.contracts.includes(name));
}

/** The options that save a job's record in the folder, and show its progress. */
export function recording({ host, terminal }: Cli): Pick<JobOptions, "save" | "onProgress"> {
  return {
    save: (record) => saveRecord(host.folder, record),
    onProgress: ({ done, total, message }) =>
      terminal.progress(`[${`${done}`.padStart(`${total}`.length)}/${total}] ${message}`),
  };
}

export async function confirmJob(
  { cli, signer, chainId }: Sender,
  job: Job,
  title: string,
  more: Fact[],
): Promise<boolean> {
  const { remaining, total, gas, gasCost, dataFee, balance } = job;
  const account = await signer.getAddress();
  const json = plain({ sent: false, chainId, account, remaining, total, gas, gasCost, dataFee, balance });
  return confirm(cli, chainId, json, (palette) => [
    palette.bold(title),
    ...facts(palette, [
      ...more,
      ["Transactions", remaining === total ? `${total}` : `${remaining} left of ${total}`],
      ["Account", `${account}, with ${shortAmount(balance)}`],
      ["Gas", `about ${gasText(gas, gasCost)}`],
      ["Data fee", dataFee.units > 0n && `about ${shortAmount(dataFee)} of that`],
    ]),
  ]);
}

/** Prints the contracts for which `isListed` holds, and the optional ones that the record lacks. */
export function report(
  { terminal, host }: Cli,
  record: DeploymentRecord,
  headline: string,
  isListed: (name: string) => boolean = () => true,
): void {
  const path = recordPath(host.folder, record.chainId);
  const listed = Object.entries(record.contracts).filter(([name]) => isListed(name));
  const missing = missingContracts(record);
  const json = { chainId: record.chainId, record: path, contracts: addressesOf(record), missing };
  terminal.result(json, (palette: Palette) => [
    palette.green(headline),
    ...table(palette, listed, [
      ["Contract", ([name]) => name],
      ["Address", ([, { address }]) => address],
    ]),
    ...(missing.length > 0 ? [`Missing: ${missing.join(", ")}. \`tickwork deploy --add\` adds what is missing.`] : []),
    `The record is ${path}.`,
  ]);
}

export function addressesOf({ contracts }: DeploymentRecord): Record<string, string> {
  return Object.fromEntries(Object.entries(contracts).map(([name, { address }]) => [name, address]));
}

function choicesOf(plan: ProtocolPlan): Fact[] {
  const { quorumFloor } = plan.governance;
  return [
    ["Contracts", "unaudited"],
    ["Range pools", plan.upgradeable ? "upgradeable" : "immutable"],
    ["Tiers", plan.untimed ? "untimed" : "timed"],
    ["Admin", plan.handToTimelock ? "the timelock" : "your account"],
    ["Protocol's share", formatProtocolFee(plan.protocolFee)],
    ["Wrapped coin", plan.wrappedNative ?? "a new one"],
    ["Token to lock", plan.baseToken ?? "a new one"],
    ["Quorum floor", quorumFloor !== undefined && `${quorumFloor} units of votes`],
    ["Sandbox", plan.sandbox && "test tokens and pools"],
  ];
}
