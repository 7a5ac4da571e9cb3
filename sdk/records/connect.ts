// A record against the chain that it is about.
import { keccak256, type Provider, type Signer } from "ethers";
import { CORE_NAMES, optionalNames, type CoreName, type OptionalName } from "../abi/contracts";
import { TickworkError } from "../base/error";
import type { Saved } from "../base/json";
import { phrase, term } from "../base/phrase";
import { openExchange, providerIn, type ConnectOptions } from "../client/connect";
import type { Exchange, SignerExchange } from "../client/exchange";
import { explained } from "../rpc/explain";
import { readCode } from "../rpc/state";
import { atBlock, noteBlock, readChainId } from "../rpc/timeline";
import { DEPLOY_AFRESH, malformedRecord, parseRecord, type DeploymentRecord } from "./record";

/** How the names begin of the steps and contracts that came after the deployment itself. */
const LATER_JOB = /^(upgrade|addition)\d/;

/**
 * Connects to the deployment in a record, with the record's tokens. It explains a record that does not match the chain.
 *
 * @example
 * const exchange = await connectRecord(signer, readFileSync("deployments/31337.json"));
 */
export function connectRecord(
  signer: Signer,
  record: Saved<DeploymentRecord>,
  options?: ConnectOptions,
): Promise<SignerExchange>;
export function connectRecord(
  runner: Signer | Provider,
  record: Saved<DeploymentRecord>,
  options?: ConnectOptions,
): Promise<Exchange>;
export function connectRecord(
  runner: Signer | Provider,
  saved: Saved<DeploymentRecord>,
  options?: ConnectOptions,
): Promise<Exchange> {
  return explained(async () => {
    const provider = providerIn(runner);
    const record = parseRecord(saved);
    const connect = (): Promise<Exchange> => {
      const baseToken = record.contracts.baseToken?.address;
      const deployment = { ...addressesIn(record), ...optionalAddressesIn(record), baseToken };
      const settings = {
        ...options,
        tokens: [...record.tokens, ...(options?.tokens ?? [])],
        coinSymbol: options?.coinSymbol ?? record.coinSymbol,
        firstBlock: options?.firstBlock ?? firstBlockOf(record, (step) => !LATER_JOB.test(step)),
        incentivesBlock: options?.incentivesBlock ?? firstBlockOf(record, (step) => step.endsWith("binFarms")),
      };
      return openExchange(runner, deployment, settings, (chainId) => joinChain(provider, record, chainId));
    };
    try {
      return await connect();
    } catch (error) {
      if (!["NoDeployment", "UnknownToken"].includes((error as TickworkError).code)) throw error;
      // Reading every contract's code is slow, so it is left until there is something to explain.
      await checkRecord(provider, record);
      // The record is right, so the node may only have been behind it. By now it has been waited for.
      return connect();
    }
  });
}

/** Throws unless the record is of this chain, and its contracts are there. */
export async function checkRecord(provider: Provider, record: DeploymentRecord): Promise<void> {
  joinChain(provider, record, await readChainId(provider));
  // A reorganisation may have taken back the latest contracts of a deployment under way, or those of a later job.
  const ours = Object.entries(record.contracts).filter(([name, { source }]) => source && !LATER_JOB.test(name));
  const checked = record.isComplete ? ours : ours.slice(0, 1);
  const codes = await atBlock(provider, (block) =>
    Promise.all(checked.map(([, { address }]) => readCode(provider, address, block))),
  );
  for (const [index, [name, { address, codeHash }]] of checked.entries()) {
    const code = codes[index] as string;
    if (keccak256(code) === codeHash) continue;
    const found = code === "0x" ? "no contract" : "another contract";
    throw new TickworkError(
      "StaleRecord",
      `The deployment record is stale: chain ${record.chainId} has ${found} at ${address}, its ${name}, as happens when a local node restarts.`,
      phrase`Check the node, or ${DEPLOY_AFRESH}.`,
    );
  }
}

/** The core contracts of a deployment that has been finished. */
export function addressesIn({ chainId, isComplete, contracts }: DeploymentRecord): Record<CoreName, string> {
  if (!isComplete) {
    throw new TickworkError(
      "NoDeployment",
      `The deployment on chain ${chainId} is not finished.`,
      phrase`${term.hint("deployAgain", "Deploy again")}, which resumes it.`,
    );
  }
  const missing = CORE_NAMES.find((name) => !contracts[name]);
  if (missing) throw malformedRecord(`is corrupt: it has no ${missing}`);
  return Object.fromEntries(CORE_NAMES.map((name) => [name, contracts[name]?.address])) as Record<CoreName, string>;
}

function optionalAddressesIn({ contracts }: DeploymentRecord): Partial<Record<OptionalName, string>> {
  return Object.fromEntries(optionalNames().map((name) => [name, contracts[name]?.address]));
}

/** From now on, nothing is read below the blocks of a record's transactions. */
export function noteBlocksOf(provider: Provider, { transactions }: DeploymentRecord): void {
  for (const { block = 0 } of Object.values(transactions)) noteBlock(provider, block);
}

/** A reorganisation can move a transaction out of its recorded block, but not to before it was sent. */
function firstBlockOf({ transactions }: DeploymentRecord, counts: (step: string) => boolean): number | undefined {
  const blocks = Object.entries(transactions)
    .filter(([step]) => counts(step))
    .map(([, { afterBlock, block = afterBlock }]) => Math.min(afterBlock, block));
  return blocks.length > 0 ? Math.min(...blocks) : undefined;
}

/** Refuses another chain than the record's. On its own, a node that lacks the record's blocks is behind. */
function joinChain(provider: Provider, record: DeploymentRecord, chainId: number): void {
  if (chainId !== record.chainId) {
    const sentence = `The deployment record is of chain ${record.chainId}, and the node is on chain ${chainId}.`;
    throw new TickworkError("StaleRecord", sentence, "Use the record and the node of one chain.");
  }
  noteBlocksOf(provider, record);
}
