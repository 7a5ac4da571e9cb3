// Resumable deployments and upgrades, as the command line and scripts/deploy.ts run them.
import { isDeepStrictEqual } from "node:util";
import type { Signer } from "ethers";
import {
  prepareDeployment,
  type DeploymentRecord,
  type DeployProtocolOptions,
  type Job,
  type JobOptions,
  type TickworkError,
} from "../sdk";
import { writeShare } from "../sdk/clamm/tiers";
import { PLAN, type ProtocolPlan } from "../sdk/deploy/protocol-options";
import { planDeployment } from "../sdk/deploy/resumable";
import { consent } from "./consent";
import { plain } from "./output/json";
import { facts, table, type Fact } from "./output/table";
import type { Palette } from "./output/terminal";
import { gasText, shortAmount } from "./output/values";
import { backUpRecord, loadRecord, recordPath, saveRecord, withRecordLocked } from "./records";
import type { Cli } from "./session";

export interface DeployRequest extends Pick<JobOptions, "confirmations" | "timeout"> {
  protocol: DeployProtocolOptions;
  sandbox?: boolean;
  /** Begin anew, unless the record is of a deployment with the very same choices that this request can finish. */
  fresh?: boolean;
}

/** Who sends a job, and where. */
export interface Sender {
  cli: Cli;
  signer: Signer;
  chainId: number;
}

/** Deploys, resumes or does nothing, as the record in the folder calls for, and prints the contracts. */
export function deployFromRecord(sender: Sender, { fresh, ...request }: DeployRequest): Promise<void> {
  const { cli, signer, chainId } = sender;
  const { folder } = cli.host;
  return withRecordLocked(folder, chainId, async () => {
    const [record, options] = [loadRecord(folder, chainId), { ...request, ...recording(cli) }];
    const asked = choicesOf(await planDeployment(signer, request.protocol, request.sandbox));
    const begun = record ? choicesOf(PLAN.parse(record.options)) : [];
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
    if (!(await consentToJob(sender, job, title, resumed ? begun : asked))) return;
    const copy = !resumed && backUpRecord(folder, chainId);
    if (copy) cli.terminal.progress(`The old record is kept as ${copy}`);
    report(cli, await job.send(), "Deployed.");
  });
}

/** The options that save a job's record in the folder, and show its progress. */
export function recording({ host, terminal }: Cli): Pick<JobOptions, "save" | "onProgress"> {
  return {
    save: (record) => saveRecord(host.folder, record),
    onProgress: ({ done, total, message }) =>
      terminal.progress(`[${`${done}`.padStart(`${total}`.length)}/${total}] ${message}`),
  };
}

export async function consentToJob(
  { cli, signer, chainId }: Sender,
  job: Job,
  title: string,
  more: Fact[],
): Promise<boolean> {
  const [{ remaining, total, gas, gasCost, balance }, account] = [job, await signer.getAddress()];
  const json = plain({ sent: false, chainId, account, remaining, total, gas, gasCost, balance });
  return consent(cli, chainId, json, (palette) => [
    palette.bold(title),
    ...facts(palette, [
      ...more,
      ["Transactions", remaining === total ? `${total}` : `${remaining} left of ${total}`],
      ["Account", `${account}, with ${shortAmount(balance)}`],
      ["Gas", `about ${gasText(gas, gasCost)}`],
    ]),
  ]);
}

/** @param prefix What the names of the contracts to list start with. */
export function report({ terminal, host }: Cli, record: DeploymentRecord, headline: string, prefix: string = ""): void {
  const path = recordPath(host.folder, record.chainId);
  const listed = Object.entries(record.contracts).filter(([name]) => name.startsWith(prefix));
  terminal.result({ chainId: record.chainId, record: path, contracts: addressesOf(record) }, (palette: Palette) => [
    palette.green(headline),
    ...table(palette, listed, [
      ["Contract", ([name]) => name],
      ["Address", ([, { address }]) => address],
    ]),
    `The record is ${path}.`,
  ]);
}

export function addressesOf({ contracts }: DeploymentRecord): Record<string, string> {
  return Object.fromEntries(Object.entries(contracts).map(([name, { address }]) => [name, address]));
}

function choicesOf(plan: ProtocolPlan): Fact[] {
  return [
    ["Contracts", "unaudited"],
    ["Range pools", plan.upgradeable ? "upgradeable" : "immutable"],
    ["Admin", plan.handToTimelock ? "the timelock" : "your account"],
    ["Protocol's share", writeShare(plan.protocolFee)],
    ["Wrapped coin", plan.wrappedNative ?? "a new one"],
    ["Token to lock", plan.baseToken ?? "a new one"],
    ["Sandbox", plan.sandbox && "test tokens and pools"],
  ];
}
