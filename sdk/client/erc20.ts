import { AbiCoder, getBytes, toUtf8String, Utf8ErrorFuncs, ZeroHash } from "ethers";
import type { IERC20Metadata } from "../../typechain-types/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata";
import { IERC20MetadataAbi } from "../../typechain-types/abis/IERC20Metadata";
import { interfaceOf } from "../abi/contracts";
import { TickworkError } from "../base/error";
import { NO_SYMBOL, type TokenRegistry } from "../ledger/registry";
import { isRevert } from "../rpc/explain";
import { NATIVE, type Token } from "../values/token";
import { MAX_DECIMALS } from "../values/units";
import { keptAcrossViews, readCoinBalance, type View } from "./view";

export const erc20 = interfaceOf<IERC20Metadata>(IERC20MetadataAbi);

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

/** The addresses whose tokens have answered since the last block was lost. After that, others may be in their place. */
const confirmedIn = keptAcrossViews(() => new Set<string>([NATIVE]));

/** The entries of registries that came from the chain. Any other is a user's, whose symbol is theirs to choose. */
const learnt = new WeakSet<Token>();

/** The entries whose addresses a user has given. */
const named = new WeakSet<Token>();

interface Answers {
  address: string;
  symbol?: string;
  decimals?: number;
  isToken: boolean;
}

/**
 * Registers whatever is at these addresses, in their order. Without decimals a token counts in its smallest units, so
 * that no typed amount can mean more than it seems to.
 */
export async function loadTokens<const Addresses extends readonly string[]>(
  view: View,
  addresses: Addresses,
): Promise<{ -readonly [Index in keyof Addresses]: Token }> {
  const confirmed = confirmedIn(view);
  const unconfirmed = [...new Set(addresses)].filter((address) => !confirmed.has(address));
  for (const answers of await Promise.all(unconfirmed.map((address) => askDetails(view, address)))) {
    register(view.exchange.registry, answers);
    if (answers.isToken) confirmed.add(answers.address);
  }
  return addresses.map((address) => view.exchange.registry.get(address)) as { [Index in keyof Addresses]: Token };
}

/** The same for addresses that a user typed, which may be no tokens at all. */
export async function loadCheckedTokens(view: View, addresses: readonly string[]): Promise<Token[]> {
  const check = async (address: string): Promise<void> => {
    const known = view.exchange.registry.find(address);
    if (known && !isLost(view, known)) return;
    if ((await Promise.all([isErc20(view, address), askDetails(view, address)]))[0]) return;
    const sentence = `There is no ERC-20 at ${address} on this chain.`;
    throw new TickworkError("UnknownToken", sentence, "Check the address, and which chain the node is on.");
  };
  await Promise.all(addresses.map(check));
  const tokens = await loadTokens(view, addresses);
  for (const token of tokens) named.add(token);
  return tokens;
}

/** Whether a token is in its registry only because some reading met it. */
export function isUnasked(token: Token): boolean {
  return learnt.has(token) && !named.has(token);
}

/** Whether a token was learnt from blocks that may be lost, and has not answered since. */
export function isLost(view: View, token: Token): boolean {
  return learnt.has(token) && !confirmedIn(view).has(token.address);
}

/** A view asks nothing twice, so this can be asked early, to share a request. */
export async function askDetails(view: View, address: string): Promise<Answers> {
  const [symbol, decimals] = await Promise.all([
    askText(view, address, erc20.encodeFunctionData("symbol")),
    askNumber(view, address, erc20.encodeFunctionData("decimals")),
  ]);
  const isToken = symbol !== undefined || decimals !== undefined || (await isErc20(view, address));
  const hasDecimals = decimals !== undefined && decimals <= MAX_DECIMALS;
  return {
    address,
    symbol: symbol && honest(view, address, symbol),
    decimals: hasDecimals ? Number(decimals) : undefined,
    isToken,
  };
}

/** The first release called its wrapped coin WETH on every chain, which would pass off BNB as ether. */
function honest({ exchange }: View, address: string, symbol: string): string {
  const isMisnamed = symbol === "WETH" && exchange.registry.coin.symbol !== "ETH";
  return isMisnamed && address === exchange.addresses.wrappedNative ? "WCOIN" : symbol;
}

async function isErc20(view: View, address: string): Promise<boolean> {
  return (await askNumber(view, address, erc20.encodeFunctionData("allowance", [address, address]))) !== undefined;
}

function register(registry: TokenRegistry, { address, symbol = "", decimals, isToken }: Answers): void {
  const known = registry.find(address);
  // An earlier block may lack a token that is there now.
  if (known && !isToken) return;
  const isUsers = known && !learnt.has(known) && known.symbol !== NO_SYMBOL;
  if (isUsers && (decimals ?? known.decimals) === known.decimals) return;
  const token = registry.update({ address, symbol, decimals: decimals ?? 0 });
  if (isToken) learnt.add(token);
}

/** Whether a token answered a transfer or an approval with false. Some answer nothing when all is well. */
export function saysFalse(answer: string): boolean {
  return answer === ZeroHash;
}

/** The token that the escrow locks. */
export async function readBaseToken(view: View): Promise<Token> {
  return (await loadTokens(view, [await view.escrow.baseToken()]))[0];
}
