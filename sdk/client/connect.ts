import { isError, resolveAddress, type Addressable, type Provider, type Signer } from "ethers";
import * as z from "zod/mini";
import { connectContracts, contractNames, OPTIONAL_CONTRACTS, type ByContract, type CoreName } from "../abi/contracts";
import { TickworkError } from "../base/error";
import { TokenRegistry } from "../ledger/registry";
import { explained, isRevert } from "../rpc/explain";
import { readChainId } from "../rpc/uncached";
import { account, callback, flag, group, parseOptions } from "../values/options";
import type { Token } from "../values/token";
import { noDeployment } from "./batching";
import { loadCheckedToken, readBaseToken } from "./erc20";
import type { Exchange, SignerExchange } from "./exchange";
import { openView, type View } from "./view";

/** What `deployProtocol` gives, or the same with addresses in place of contracts. */
export type Deployment = ByContract<string | Addressable>;

export interface ConnectOptions {
  /** The tokens that you mean. Their symbols need no pool, and cannot be taken by a stranger's token. */
  tokens?: (string | Addressable)[];
  /** Refuse a symbol that two tokens share, even if one of them is in `tokens`. The coin's always means the coin. */
  strictSymbols?: boolean;
  /** The ledger's token ids. Share one between users, or load a saved one. The default is a new one. */
  registry?: TokenRegistry;
  /** Told of what is allowed but unwise, before anything is sent. Throw to stop. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}
const OPTIONS = group({
  tokens: z.prefault(z.array(account, "a list of tokens' addresses or contracts"), []),
  strictSymbols: flag,
  registry: z.optional(z.instanceof(TokenRegistry, { error: "a TokenRegistry" })),
  onWarning: z.optional(callback<(message: string) => void>()),
});

/**
 * Connects to a deployment, and checks that it is there. A provider is enough to read and to quote.
 *
 * @example
 * const exchange = await connectExchange(signer, await deployProtocol(signer), { tokens: [usdc] });
 * await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1.5" });
 */
export function connectExchange(
  signer: Signer,
  deployment: Deployment,
  options?: ConnectOptions,
): Promise<SignerExchange>;
export function connectExchange(
  runner: Signer | Provider,
  deployment: Deployment,
  options?: ConnectOptions,
): Promise<Exchange>;
export function connectExchange(
  runner: Signer | Provider,
  deployment: Deployment,
  options?: ConnectOptions,
): Promise<Exchange> {
  return explained(async () => {
    const { tokens, strictSymbols, registry = new TokenRegistry(), onWarning } = parseOptions(OPTIONS, options);
    const bare: Exchange = {
      ...(await identify(runner)),
      ...(await locate(runner, deployment)),
      registry,
      trustedTokens: [],
      strictSymbols,
      onWarning: warningThrough(onWarning ?? ((message) => console.warn(message))),
    };
    const view = await openView(bare);
    await checkDeployment(view);
    return { ...bare, trustedTokens: await loadTrusted(view, tokens) };
  });
}

/** A callback can stop an action by throwing, which must not pass for a failure of the node. */
function warningThrough(callback: (message: string) => void): (message: string) => void {
  return (message) => {
    try {
      callback(message);
    } catch (cause) {
      throw new TickworkError("Declined", `onWarning threw at this warning: ${message}`, "Nothing was sent.", {
        cause,
      });
    }
  };
}

export function providerIn(runner: Signer | Provider): Provider {
  const provider = runner?.provider;
  if (typeof provider?.call === "function") return provider;
  const sentence = "The first argument must be a provider, or a signer that has one.";
  throw new TickworkError("NoSigner", sentence, "Pass one such as new Wallet(key, provider).");
}

async function identify(
  runner: Signer | Provider,
): Promise<Pick<Exchange, "provider" | "chainId" | "signer" | "account">> {
  const provider = providerIn(runner);
  const chainId = await readChainId(provider);
  if (!("getAddress" in runner)) return { provider, chainId };
  return { provider, chainId, signer: runner, account: await resolveAddress(runner) };
}

async function locate(
  runner: Signer | Provider,
  deployment: Deployment,
): Promise<Pick<Exchange, "addresses" | "contracts">> {
  const fields = contractNames().map((name) => [name, name in OPTIONAL_CONTRACTS ? z.nullish(account) : account]);
  const schema = z.object({ deployment: z.object(Object.fromEntries(fields), "an object") });
  const targets = Object.entries(parseOptions(schema, { deployment }).deployment as Deployment);
  const found = targets
    .filter(([, target]) => target)
    .map(async ([name, target]) => [name, await resolveAddress(target)]);
  const addresses = Object.fromEntries(await Promise.all(found)) as Exchange["addresses"];
  return { addresses, contracts: connectContracts(addresses, runner) };
}

async function loadTrusted(view: View, named: (string | Addressable)[]): Promise<Token[]> {
  const listed = await Promise.all(named.map(async (token) => loadCheckedToken(view, await resolveAddress(token))));
  const trusted = [...new Set([view.exchange.registry.coin, ...listed])];
  const locked = await readBaseToken(view);
  return trusted.some(({ symbol }) => symbol.toLowerCase() === locked.symbol.toLowerCase())
    ? trusted
    : [...trusted, locked];
}

/** Approvals and coin go to these addresses, so each contract must name the others. */
async function checkDeployment({ exchange, router, positions, quoter, distributor }: View): Promise<void> {
  const links: [CoreName, Promise<string>][] = [
    ["clamm", router.clamm()],
    ["wrappedNative", router.wrappedNative()],
    ["factory", router.factory()],
    ["factory", positions.factory()],
    ["factory", quoter.factory()],
    ["escrow", distributor.escrow()],
  ];
  const named = await Promise.all(links.map(([, answer]) => answer)).catch((cause: unknown) => {
    if (!isRevert(cause) && !isError(cause, "BAD_DATA")) throw cause;
    throw noDeployment("Tickwork is not at these addresses on this chain.", cause);
  });
  for (const [index, [name]] of links.entries()) {
    if (named[index] === exchange.addresses[name]) continue;
    const sentence = `The other contracts have ${name} at ${named[index]}, not at ${exchange.addresses[name]}.`;
    throw noDeployment(sentence);
  }
}
