// A Safe or an ERC-4337 account makes our call inside one of its own, which can succeed while ours fails.
import { AbiCoder, dataSlice, id, zeroPadValue, type Log, type Provider, type TransactionReceipt } from "ethers";
import type { Attempt } from "./attempts";

const SAFE_SUCCESS = id("ExecutionSuccess(bytes32,uint256)");
const SAFE_FAILURE = id("ExecutionFailure(bytes32,uint256)");
const MODULE_FAILURE = id("ExecutionFromModuleFailure(address)");
const USER_OPERATION = id("UserOperationEvent(bytes32,address,address,uint256,bool,uint256,uint256)");

/** The logs of an account's call within a transaction, or `undefined` if the wallet reports that the call failed. */
export function innerLogsOf({ logs }: TransactionReceipt, account: string): readonly Log[] | undefined {
  const isFailure = ({ address, topics: [topic] }: Log): boolean =>
    address === account && (topic === SAFE_FAILURE || topic === MODULE_FAILURE);
  if (logs.some(isFailure)) return undefined;

  // A bundle has the operations of several accounts, and the logs of each come before its own event.
  const isOperation = ({ topics }: Log): boolean => topics[0] === USER_OPERATION && topics.length === 4;
  const end = logs.findIndex((log) => isOperation(log) && log.topics[2] === zeroPadValue(account, 32));
  const operation = logs[end];
  if (!operation) return logs;
  const [, hasSucceeded] = AbiCoder.defaultAbiCoder().decode(["uint256", "bool"], operation.data);
  const earlier = logs.slice(0, end);
  const isBoundary = (log: Log): boolean => isOperation(log) && log.address === operation.address;
  return hasSucceeded ? earlier.slice(earlier.map(isBoundary).lastIndexOf(true) + 1) : undefined;
}

/** A Safe's wallet answers with a hash of its own, which no node knows. This finds the transaction that ran it. */
export async function findSafeExecution(provider: Provider, attempt: Attempt): Promise<string | undefined> {
  const { from, hash, afterBlock } = attempt;
  if (!hash) return undefined;
  const filter = { address: from, fromBlock: afterBlock, toBlock: "latest", topics: [[SAFE_SUCCESS, SAFE_FAILURE]] };
  // Some services refuse all but the shortest ranges, and the call then just stays pending.
  const logs = await provider.getLogs(filter).catch((): Log[] => []);
  // The hash is indexed from Safe 1.4 on.
  return logs.find(({ topics, data }) => (topics[1] ?? dataSlice(data, 0, 32)) === hash.toLowerCase())?.transactionHash;
}
