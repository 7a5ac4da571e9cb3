import { isError, resolveAddress, type Addressable, type Provider, type Signer } from "ethers";
import * as z from "zod";
import { VotingEscrow__factory } from "../../typechain-types/factories/contracts/escrow/VotingEscrow__factory";
import { FeeDistributor__factory } from "../../typechain-types/factories/contracts/escrow/FeeDistributor__factory";
import { BinFactory__factory } from "../../typechain-types/factories/contracts/bins/BinFactory__factory";
import { BatchReader__factory } from "../../typechain-types/factories/contracts/periphery/BatchReader__factory";
import { BinPositions__factory } from "../../typechain-types/factories/contracts/periphery/BinPositions__factory";
import { BinQuoter__factory } from "../../typechain-types/factories/contracts/periphery/BinQuoter__factory";
import { Router__factory } from "../../typechain-types/factories/contracts/periphery/Router__factory";
import { WrappedNative__factory } from "../../typechain-types/factories/contracts/periphery/WrappedNative__factory";
import { connectClamm } from "../clamm/connect";
import { account, callback, flag, group, parseOptions } from "../common/options";
import { TickworkError } from "../errors/error";
import { explained, isRevert } from "../errors/explain";
import { TokenRegistry, type Token } from "../ledger/registry";
import { loadCheckedToken, readBaseToken } from "../tokens/loading";
import { noDeployment } from "./batching";
import { readChainId } from "./fresh";
import { openView, type View } from "./view";

const CONNECTORS = {
  clamm: connectClamm,
  factory: BinFactory__factory.connect,
  router: Router__factory.connect,
  positions: BinPositions__factory.connect,
  quoter: BinQuoter__factory.connect,
  reader: BatchReader__factory.connect,
  wrappedNative: WrappedNative__factory.connect,
  escrow: VotingEscrow__factory.connect,
  distributor: FeeDistributor__factory.connect,
};

type ContractName = keyof typeof CONNECTORS;
export type Contracts = { [Name in ContractName]: ReturnType<(typeof CONNECTORS)[Name]> };

/** What `deployProtocol` gives, or the same with addresses in place of contracts. */
export type Deployment = Record<ContractName, string | Addressable>;

/** A deployment as one user sees it. Every reading and action takes it first. */
export interface Exchange {
  readonly provider: Provider;
  /** The chain that it was connected on, which is the only one that it acts on. */
  readonly chainId: number;
  /** These two are absent from an exchange that only reads. */
  readonly signer?: Signer;
  readonly account?: string;
  readonly addresses: Readonly<Record<ContractName, string>>;
  /** For whatever the SDK has no function for. */
  readonly contracts: Readonly<Contracts>;
  /** Every token that has been met so far. */
  readonly registry: TokenRegistry;
  /** The native coin, the `tokens` option, and the escrow's token unless one of those has its symbol. */
  readonly trustedTokens: readonly Token[];
  readonly strictSymbols: boolean;
  readonly onWarning: (message: string) => void;
}

/** An exchange that can act. */
export type SignerExchange = Required<Exchange>;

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

export const CONTRACT_NAMES = Object.keys(CONNECTORS) as ContractName[];
const DEPLOYMENT = z.object(Object.fromEntries(CONTRACT_NAMES.map((name) => [name, account])), "an object");
const OPTIONS = group({
  tokens: z.array(account, "a list of tokens' addresses or contracts").default([]),
  strictSymbols: flag,
  registry: z.instanceof(TokenRegistry, { error: "a TokenRegistry" }).optional(),
  onWarning: callback<(message: string) => void>().optional(),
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
  const targets = parseOptions(z.object({ deployment: DEPLOYMENT }), { deployment }).deployment as Deployment;
  const found = await Promise.all(
    CONTRACT_NAMES.map(async (name) => [name, await resolveAddress(targets[name])] as const),
  );
  const contracts = found.map(([name, address]) => [name, CONNECTORS[name](address, runner)]);
  return {
    addresses: Object.fromEntries(found) as Exchange["addresses"],
    contracts: Object.fromEntries(contracts) as Contracts,
  };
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
  const links: [ContractName, Promise<string>][] = [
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
