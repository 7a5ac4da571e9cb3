import { AbiCoder, getBytes, toUtf8String, Utf8ErrorFuncs, ZeroHash } from "ethers";
import { IERC20Metadata__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata__factory";
import { TickworkError } from "../base/error";
import { isRevert } from "../rpc/explain";
import { NATIVE, type Token } from "../values/token";
import { MAX_DECIMALS } from "../values/units";
import { readCoinBalance, type View } from "./view";

export const erc20 = IERC20Metadata__factory.createInterface();

/** Anyone can list a token, so each view of one gets only this much gas, which is ample behind any proxy. */
const TOKEN_GAS = 250_000n;
const WORD_DIGITS = 66;

/** What a view of a token returns, or `undefined` if it fails or returns less than a word. */
export async function askToken({ runner }: View, token: string, data: string): Promise<string | undefined> {
  try {
    const answer = await runner.call({ to: token, data, gasLimit: TOKEN_GAS });
    return answer.length < WORD_DIGITS ? undefined : answer;
  } catch (error) {
    if (isRevert(error)) return undefined;
    throw error;
  }
}

export async function askNumber(view: View, token: string, data: string): Promise<bigint | undefined> {
  const answer = await askToken(view, token, data);
  return answer === undefined ? undefined : BigInt(answer.slice(0, WORD_DIGITS));
}

/** A string, or the `bytes32` that some older tokens return in its place. */
export async function askText(view: View, token: string, data: string): Promise<string | undefined> {
  const answer = await askToken(view, token, data);
  if (answer === undefined) return undefined;
  try {
    const bytes: string =
      answer.length === WORD_DIGITS ? answer : AbiCoder.defaultAbiCoder().decode(["bytes"], answer)[0];
    return toUtf8String(getBytes(bytes), Utf8ErrorFuncs.replace).replace(/\0+$/, "");
  } catch {
    return undefined;
  }
}

export function askBalance(view: View, token: string, holder: string): Promise<bigint | undefined> {
  if (token === NATIVE) return readCoinBalance(view, holder);
  return askNumber(view, token, erc20.encodeFunctionData("balanceOf", [holder]));
}

/**
 * Registers whatever is at these addresses, in their order. Without decimals a token counts in its smallest units, so
 * that no typed amount can mean more than it seems to.
 */
export async function loadTokens<const Addresses extends readonly string[]>(
  view: View,
  addresses: Addresses,
): Promise<{ -readonly [Index in keyof Addresses]: Token }> {
  const { registry } = view.exchange;
  const details = await Promise.all(
    [...new Set(addresses)]
      .filter((address) => !registry.find(address))
      .map(async (address) => {
        const [symbol = "", decimals = 0n] = await Promise.all([
          askText(view, address, erc20.encodeFunctionData("symbol")),
          askNumber(view, address, erc20.encodeFunctionData("decimals")),
        ]);
        return { address, symbol, decimals: decimals > MAX_DECIMALS ? 0 : Number(decimals) };
      }),
  );
  for (const token of details) registry.add(token);
  return addresses.map((address) => registry.get(address)) as { [Index in keyof Addresses]: Token };
}

/** The same for an address that a user typed, which may be no token at all. */
export async function loadCheckedToken(view: View, address: string): Promise<Token> {
  const known = view.exchange.registry.find(address);
  if (known) return known;
  if ((await askNumber(view, address, erc20.encodeFunctionData("allowance", [address, address]))) === undefined) {
    const sentence = `There is no ERC-20 at ${address} on this chain.`;
    throw new TickworkError("UnknownToken", sentence, "Check the address, and which chain the node is on.");
  }
  const [token] = await loadTokens(view, [address]);
  return token;
}

/** Whether a token answered a transfer or an approval with false. Some answer nothing when all is well. */
export function saysFalse(answer: string): boolean {
  return answer === ZeroHash;
}

/** The token that the escrow locks. */
export async function readBaseToken(view: View): Promise<Token> {
  return (await loadTokens(view, [await view.escrow.baseToken()]))[0];
}
