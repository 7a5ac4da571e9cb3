import { AbiCoder, dataSlice, ErrorFragment, isHexString, ZeroHash } from "ethers";
import { ERRORS } from "../../typechain-types/abis/errors";
import { TickworkError } from "../base/error";
import type { Words } from "../base/wording";
import { TokenAmount } from "../values/amount";
import { isContractErrorName, WORDING, type ContractErrorName } from "./wording";

interface Revert {
  name: ContractErrorName;
  args: unknown[];
}

/** Errors whose remedy still applies when a token reverts with them inside one of ours. */
const TOKEN_STANDARD = /^(ERC20Insufficient|ERC2612|ECDSA)/;

/** The characters of "0x" and four bytes. */
const SELECTOR_LENGTH = 10;

/** Built on first use. An ethers `Interface` would hash every signature again for each error that it looks up. */
let errorsBySelector: Map<string, ErrorFragment> | undefined;

/**
 * The error that a contract would revert with, for code that works out the same thing off the chain.
 *
 * @example
 * if (amountOut === 0n) throw contractError("NoGainSwap", amountIn);
 */
export function contractError(name: ContractErrorName, ...args: unknown[]): TickworkError {
  return errorOf({ name, args });
}

/**
 * Explains raw revert data. The code is the error's Solidity name, "Error" and "Panic" included, or else "Reverted".
 *
 * @example
 * if (!answer.success) throw decodeRevert(answer.data);
 */
export function decodeRevert(data: string, cause?: unknown): TickworkError {
  const revert = parse(data);
  if (revert) return errorOf(revert, cause);
  const remedy =
    data === "0x"
      ? "Check the contract's address, the value sent and the gas limit."
      : "It may come from a token or another outside contract: decode it with that contract's ABI.";
  return new TickworkError("Reverted", `The call reverted with ${unexplained(data)}.`, remedy, { cause });
}

/** The sentence for an error. A `TokenAmount` may stand for any amount among its arguments. */
export function sentenceOf(name: ContractErrorName, args: readonly unknown[]): string {
  return withReason(
    WORDING[name](...args),
    args.find((each) => each instanceof TokenAmount),
  )[0];
}

function errorOf({ name, args }: Revert, cause?: unknown): TickworkError {
  const [sentence, remedy] = withReason(WORDING[name](...args));
  return new TickworkError(name, sentence, remedy, { args, cause });
}

/** Ends a sentence with the token's own reason, in the token of any `amount`. A reason inside that one is left alone. */
function withReason(words: Words, amount?: TokenAmount): Words {
  const [sentence, remedy, reason] = words;
  if (typeof reason !== "string") return words;
  const start = sentence.slice(0, -1);
  if (reason === ZeroHash) return [`${start}: the token returned false.`, remedy];

  const inner = parse(reason);
  if (!inner) return [`${start}, with ${unexplained(reason)}.`, remedy];
  const isOfAmounts = amount && inner.name.startsWith("ERC20Insufficient");
  const args = inner.args.map((each) =>
    isOfAmounts && typeof each === "bigint" ? new TokenAmount(amount.token, each) : each,
  );
  const [why, innerRemedy] = WORDING[inner.name](...args);
  return [
    `${start}: ${why.charAt(0).toLowerCase()}${why.slice(1)}`,
    TOKEN_STANDARD.test(inner.name) ? innerRemedy : remedy,
  ];
}

/** What can be said of data that is not one of the known errors. */
function unexplained(data: string): string {
  if (data === "0x") return "no reason given";
  if (!isHexString(data, true) || data.length < SELECTOR_LENGTH) return "malformed data";
  return `an unknown or malformed error, whose selector is ${data.slice(0, SELECTOR_LENGTH)}`;
}

function parse(data: string): Revert | undefined {
  errorsBySelector ??= new Map(knownErrors().map((error) => [error.selector, error]));
  try {
    const error = errorsBySelector.get(dataSlice(data, 0, 4));
    if (!error || !isContractErrorName(error.name)) return undefined;
    // Copying reads every argument, and ethers reports some faults only then.
    return { name: error.name, args: [...AbiCoder.defaultAbiCoder().decode(error.inputs, dataSlice(data, 4))] };
  } catch {
    return undefined;
  }
}

function knownErrors(): ErrorFragment[] {
  return [...ERRORS, "Error(string)", "Panic(uint256)"].map((error) => ErrorFragment.from(error));
}
