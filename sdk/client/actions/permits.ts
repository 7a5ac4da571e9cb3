import { computeAddress, Interface, randomBytes, Signature, SigningKey, TypedDataEncoder } from "ethers";
import type { Signer, TypedDataDomain } from "ethers";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { isContractAccount } from "../../rpc/attempts";
import { REFUSED } from "../../rpc/broadcast";
import { causesOf } from "../../rpc/causes";
import { explainError, isRevert } from "../../rpc/explain";
import { isTransient } from "../../rpc/failures";
import { estimateGas } from "../../rpc/gas";
import { asksItsUser } from "../../rpc/signers";
import { simulateCall, simulateWithCode } from "../../rpc/state";
import { askNumber, askText, askToken, erc20 } from "../erc20";
import type { Call, Context, Permit } from "./plan";

/** What it takes to sign a token's EIP-2612 permit. */
export interface PermitTerms {
  domain: TypedDataDomain;
  nonce: bigint;
}

/** The views of EIP-2612 and EIP-5267, and the one by which older tokens give their domain's version. */
const views = new Interface([
  "function DOMAIN_SEPARATOR() view returns (bytes32)",
  "function nonces(address) view returns (uint256)",
  "function eip712Domain() view returns (bytes1, string, string, uint256, address, bytes32, uint256[])",
  "function version() view returns (string)",
]);

const TYPES = {
  Permit: [
    { name: "owner", type: "address" },
    { name: "spender", type: "address" },
    { name: "value", type: "uint256" },
    { name: "nonce", type: "uint256" },
    { name: "deadline", type: "uint256" },
  ],
};

/** ethers', JSON-RPC's, EIP-1193's and WalletConnect's codes for a request that a wallet does not know. */
const UNSUPPORTED: unknown[] = ["UNSUPPORTED_OPERATION", -32601, -32004, 4200, 5101];
const UNSUPPORTED_WORDS = /not (\w+ )?(support|implement|found|exist|available)|unsupported|unknown method/i;

/** Lets a call to the range pools or the periphery take permits. The periphery's batches cannot carry coin. */
export function withPermits(call: Call): Call {
  if (call.value && !call.contract.interface.getFunction("multicall")?.payable) return call;
  const permitStep = ({ token, amount, deadline, signature: { v, r, s } }: Permit): string =>
    call.contract.interface.encodeFunctionData("applyPermit", [token, amount, deadline, v, r, s]);
  return { ...call, permitStep };
}

/** A token offers permits if it counts nonces, and its domain separator is the hash of a domain that can be named. */
export async function readPermitTerms(context: Context, token: string): Promise<PermitTerms | undefined> {
  const [separator, nonce, published, name, version = "1"] = await Promise.all([
    askToken(context, token, views.encodeFunctionData("DOMAIN_SEPARATOR")),
    askNumber(context, token, views.encodeFunctionData("nonces", [context.account])),
    askToken(context, token, views.encodeFunctionData("eip712Domain")),
    askText(context, token, erc20.encodeFunctionData("name")),
    askText(context, token, views.encodeFunctionData("version")),
  ]);
  if (separator === undefined || nonce === undefined) return undefined;

  // The chain and the contract are never the token's to choose, or the signature could serve another token.
  const { chainId } = context.exchange;
  const domain = [nameIn(published), { name, version }]
    .map((naming) => ({ ...naming, chainId, verifyingContract: token }))
    .find((candidate) => TypedDataEncoder.hashDomain(candidate) === separator);
  return domain && { domain, nonce };
}

/**
 * The gas of a permit, or `undefined` if the token would not take one from this account. DAI's permit has the same
 * domain and other arguments, and USDC asks an account with code to vouch for its signature. So that nobody is asked to
 * sign in vain, a permit is first tried from a new account that is like theirs.
 */
export async function tryPermit(
  { exchange: { provider }, block, deadline }: Context,
  { contract, permitStep }: Call,
  { domain }: PermitTerms,
  accountCode: string,
): Promise<bigint | undefined> {
  if (isContractAccount(accountCode)) return undefined;
  const key = new SigningKey(randomBytes(32));
  const from = computeAddress(key);
  const message = { owner: from, spender: contract.target, value: 1n, nonce: 0n, deadline };
  const signature = key.sign(TypedDataEncoder.hash(domain, TYPES, message));
  const data = permitStep?.({ token: domain.verifyingContract as string, amount: 1n, deadline, signature });
  const request = { from, to: contract.target, data };
  const [gas, answer] = await Promise.all([
    estimateGas(provider, request, block).catch(() => undefined),
    accountCode === "0x" ? "0x" : simulateWithCode(provider, request, accountCode, block),
  ]);
  return answer === undefined ? undefined : gas;
}

/** The step that submits a permit, or `undefined` if the signer cannot sign one or the token does not accept it. */
export async function signPermit(
  { exchange, signer, account, deadline }: Context,
  { contract, permitStep }: Call,
  { domain, nonce }: PermitTerms,
  amount: bigint,
): Promise<string | undefined> {
  const message = { owner: account, spender: contract.target, value: amount, nonce, deadline };
  let signature: Signature;
  try {
    signature = Signature.from(await signer.signTypedData(domain, TYPES, message));
  } catch (error) {
    checkNotDeclined(signer, error);
    return undefined;
  }

  const step = permitStep?.({ token: domain.verifyingContract as string, amount, deadline, signature });
  try {
    await simulateCall(exchange.provider, { from: account, to: contract.target, data: step });
    return step;
  } catch (error) {
    if (isRevert(error)) return undefined;
    throw error;
  }
}

/** Wallets word a refusal as they like, so one that does not say that it is unable is not asked a second time. */
function checkNotDeclined(signer: Signer, cause: unknown): void {
  const { code, reason = "" } = explainError(cause);
  if (code === "Declined") throw cause;
  const isUnable = causesOf(cause).some((each) => UNSUPPORTED.includes(each.code)) || UNSUPPORTED_WORDS.test(reason);
  if (isUnable || (!asksItsUser(signer) && !REFUSED.test(reason))) return;
  if (isTransient(cause)) throw cause;
  const remedy = phrase`Send it again, and confirm it there${term.hint("approveInstead", ', or pass approval: "transaction"')}.`;
  throw new TickworkError("Declined", `The wallet did not sign the permit: ${reason}.`, remedy, { cause, reason });
}

function nameIn(published: string | undefined): Pick<TypedDataDomain, "name" | "version"> {
  try {
    const [, name, version] = views.decodeFunctionResult("eip712Domain", published ?? "0x");
    return { name, version };
  } catch {
    return {};
  }
}
