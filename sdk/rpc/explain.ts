import { isError, isHexString } from "ethers";
import { decodeRevert } from "../abi/reverts";
import { isContractErrorName } from "../abi/wording";
import { TickworkError } from "../base/error";
import { causesOf, isCause, messagesOf, type Cause } from "./causes";
import { reasonOf } from "./reasons";

/** How nodes say, without data, that the code ran and failed. */
const EXECUTION_FAILED = /revert|out of gas|invalid ?(fe)?opcode|invalid jump|VM Exception|EVM error/i;
const NO_FUNDS = /doesn't have enough funds|insufficient funds|OutOfFunds/i;

/** A node's limits on what it estimates or takes, whatever the call does. */
const CAPS = [
  {
    words:
      /gas required exceeds|gas limit (is )?too high|exceeds (the )?(block|transaction|max\w*) gas|greater than the cap|gas cap/i,
    sentence: "The transaction needs more gas than the node's cap allows",
    remedy: "Do less in one transaction, or use a node with a higher cap.",
  },
  {
    words: /exceeds the configured cap|fee ?cap exceeded/i,
    sentence: "The transaction could cost more than the node's cap on fees allows",
    remedy: "Wait for a lower gas price, or use a node with a higher cap.",
  },
];

/** ethers' code, that of EIP-1193, and WalletConnect's. */
const DECLINED: unknown[] = ["ACTION_REJECTED", 4001, 5000];
const DECLINED_WORDS =
  /\buser (has )?(rejected|denied|declined|cancell?ed|refused)|(rejected|denied|declined|cancell?ed) by (the )?user/i;
const BAD_ARGUMENT: unknown[] = ["INVALID_ARGUMENT", "MISSING_ARGUMENT", "UNEXPECTED_ARGUMENT", "NUMERIC_FAULT"];

/**
 * Turns whatever a call or a transaction threw into a `TickworkError`, with the original as its `cause`. The message
 * leaves out the node's URL and the request, but the cause may hold both.
 *
 * @example
 * try {
 *   await clamm.removePosition(7);
 * } catch (error) {
 *   const { code, message } = explainError(error); // "PositionNotFound", "The list of 0x… has no position at …"
 * }
 */
export function explainError(error: unknown): TickworkError {
  if (error instanceof TickworkError) return error;
  const causes = causesOf(error);
  const details = { cause: error };

  // Data comes first, because a token can make the messages around it say anything.
  const found = causes.flatMap(revertDataOf);
  const data = found.find((candidate) => candidate !== "0x");
  if (data) return decodeRevert(data, error);

  const messages = messagesOf(causes).filter((message) => !/revert/i.test(message));
  if (causes.some(({ code }) => DECLINED.includes(code)) || messages.some((each) => DECLINED_WORDS.test(each))) {
    return new TickworkError(
      "Declined",
      "The request was declined in the wallet.",
      "Send it again, and confirm it there.",
      details,
    );
  }
  const reason = reasonOf(error, causes);
  const cap = CAPS.find(({ words }) => messages.some((message) => words.test(message)));
  if (cap) return new TickworkError("OverNodeCap", `${cap.sentence}: ${reason}.`, cap.remedy, { ...details, reason });
  if (causes.some(({ code }) => code === "INSUFFICIENT_FUNDS") || messages.some((each) => NO_FUNDS.test(each))) {
    const sentence = "The account has too little of the native coin for the transaction's value and gas.";
    return new TickworkError("BalanceTooLow", sentence, "Add coin to the account, or send less.", details);
  }
  if (found.length > 0 || failedInContract(causes)) {
    const hash = minedHashIn(error);
    if (!hash) return decodeRevert("0x", error);
    const remedy = "Try it again as a call to learn why, and check its gas limit.";
    return new TickworkError(
      "Reverted",
      `Transaction ${hash} was mined, but failed with no reason given.`,
      remedy,
      details,
    );
  }

  if (BAD_ARGUMENT.includes(causes[0]?.code)) {
    return new TickworkError(
      "InvalidOption",
      `A value could not be used: ${reason}.`,
      "Check the type and the range of each argument.",
      { ...details, reason },
    );
  }
  const remedy = "Check the connection and the node, and whether anything was sent, before you try again.";
  return new TickworkError("NodeFailed", `The request to the node failed: ${reason}.`, remedy, { ...details, reason });
}

/**
 * Whether a call failed in the contract, and not on its way there.
 *
 * @example
 * const symbol = await token.symbol().catch((error) => (isRevert(error) ? "?" : Promise.reject(error)));
 */
export function isRevert(error: unknown): boolean {
  const { code } = explainError(error);
  return code === "Reverted" || isContractErrorName(code);
}

/** Whether a view failed as it does at the wrong address: it reverted, or its answer, if any, cannot be decoded. */
export function isWrongContract(error: unknown): boolean {
  return isRevert(error) || isError(error, "BAD_DATA");
}

/** A call's answer, or `undefined` if it reverts. A failure of the node is still thrown. */
export function unlessReverted<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => (isRevert(error) ? undefined : Promise.reject(error)));
}

/**
 * Runs `work`, and rethrows any failure through `explainError`.
 *
 * @example
 * const position = await explained(() => clamm.getPosition(owner, 0));
 */
export async function explained<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw explainError(error);
  }
}

/** The node's own words for a failure or, if there are none, the SDK's. They end a sentence. */
export function reasonIn(error: unknown): string {
  const { reason, sentence } = explainError(error);
  return reason === undefined ? sentence : `${reason}.`;
}

/** Some nodes put a word before the data. */
function revertDataOf({ data }: Cause): string[] {
  const hex = typeof data === "string" ? data.replace(/^Reverted /, "") : undefined;
  return isHexString(hex) ? [hex] : [];
}

/** Ethers attaches the receipt. Hardhat fails the sending itself, and names the hash in process and over HTTP. */
export function minedHashIn(error: unknown): string | undefined {
  return causesOf(error)
    .flatMap(({ receipt, transactionHash, txHash }) => [isCause(receipt) && receipt.hash, transactionHash, txHash])
    .find((hash) => isHexString(hash, 32));
}

/** ethers calls every failed `eth_call` a CALL_EXCEPTION, a rate limit too, so the node's own words decide if any. */
function failedInContract(causes: Cause[]): boolean {
  const messages = messagesOf(causes);
  if (messages.some((message) => EXECUTION_FAILED.test(message))) return true;
  return messages.length === 0 && causes.some(({ code }) => code === "CALL_EXCEPTION");
}
