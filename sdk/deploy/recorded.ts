// A record against the chain that it is about.
import { keccak256, type Provider, type Signer } from "ethers";
import { connectExchange, CONTRACT_NAMES, providerIn } from "../chain/exchange";
import type { ConnectOptions, Deployment, Exchange, SignerExchange } from "../chain/exchange";
import type { Saved } from "../common/json";
import { TickworkError } from "../errors/error";
import { explained } from "../errors/explain";
import { malformedRecord, parseRecord, type DeploymentRecord } from "./record";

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
    const [provider, record] = [providerIn(runner), parseRecord(saved)];
    await checkChain(provider, record);
    try {
      const tokens = [...record.tokens, ...(options?.tokens ?? [])];
      return await connectExchange(runner, addressesIn(record), { ...options, tokens });
    } catch (error) {
      // Reading every contract's code is slow, so it is left until there is something to explain.
      if (["NoDeployment", "UnknownToken"].includes((error as TickworkError).code)) await checkRecord(provider, record);
      throw error;
    }
  });
}

/** Throws unless the record is of this chain, and its contracts are there. */
export async function checkRecord(provider: Provider, record: DeploymentRecord): Promise<void> {
  await checkChain(provider, record);
  // A reorganisation may have taken back the latest contracts of a deployment under way, or those of an upgrade.
  const ours = Object.entries(record.contracts).filter(([name, { source }]) => source && !/^upgrade\d/.test(name));
  for (const [name, { address, codeHash }] of record.isComplete ? ours : ours.slice(0, 1)) {
    const code = await provider.getCode(address);
    if (keccak256(code) === codeHash) continue;
    const found = code === "0x" ? "no contract" : "another contract";
    throw new TickworkError(
      "StaleRecord",
      `The deployment record is stale: chain ${record.chainId} has ${found} at ${address}, its ${name}, as happens when a local node restarts.`,
      "Check the node, or set the record aside and deploy again.",
    );
  }
}

/** The contracts that an exchange needs, from a deployment that has been finished. */
export function addressesIn({ chainId, isComplete, contracts }: DeploymentRecord): Deployment {
  if (!isComplete) {
    throw new TickworkError(
      "NoDeployment",
      `The deployment on chain ${chainId} is not finished.`,
      "Deploy again, which resumes it.",
    );
  }
  const missing = CONTRACT_NAMES.find((name) => !contracts[name]);
  if (missing) throw malformedRecord(`is corrupt: it has no ${missing}`);
  return Object.fromEntries(CONTRACT_NAMES.map((name) => [name, contracts[name]?.address])) as Deployment;
}

async function checkChain(provider: Provider, record: DeploymentRecord): Promise<void> {
  const { chainId } = await provider.getNetwork();
  if (chainId === BigInt(record.chainId)) return;
  const sentence = `The deployment record is of chain ${record.chainId}, and the node is on chain ${chainId}.`;
  throw new TickworkError("StaleRecord", sentence, "Use the record and the node of one chain.");
}
