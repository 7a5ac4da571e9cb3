import {
  isAddress,
  isAddressable,
  resolveAddress,
  type Addressable,
  type BaseContract,
  type Provider,
  type Signer,
} from "ethers";
import * as v from "valibot";
import { connectContracts, contractNames, CORE_NAMES, type ByContract, type CoreName } from "../abi/contracts";
import { TickworkError } from "../base/error";
import { TokenRegistry } from "../ledger/registry";
import { explained, isWrongContract } from "../rpc/explain";
import { readChainId } from "../rpc/timeline";
import { account, block, coinSymbol, flag, group, parseOptions, warningHandler } from "../values/options";
import { fields } from "../values/schemas";
import { isSpelt } from "../values/symbols";
import { NATIVE } from "../values/token";
import { noDeployment } from "./batching";
import { nameCoin } from "./coin";
import { askDetails, loadCheckedTokens, readBaseToken } from "./erc20";
import type { Exchange, SignerExchange } from "./exchange";
import { hookList, resolveHooks, type HookLike } from "./hooks";
import { withView, type View } from "./view";

/** What `deployProtocol` gives, or the same with addresses in place of contracts. */
export type Deployment = ByContract<string | Addressable>;

export interface ConnectOptions {
  /** The tokens that you mean. Their symbols need no pool, and cannot be taken by a stranger's token. */
  tokens?: (string | Addressable)[];
  /** Refuse a symbol that two tokens share, even if one of them is in `tokens`. A stranger cannot contest the coin's. */
  strictSymbols?: boolean;
  /**
   * The hooks whose pools may be traded and deposited in. A route prices such a pool at its cap or, if the hook is
   * `trusted`, at the fee that it quotes.
   */
  hooks?: HookLike[];
  /** What the native coin is called. The default is its chain's symbol in `CHAINS`, and "ETH" on any other chain. */
  coinSymbol?: string;
  /** A block from before the deployment's first event, so that a replay need not search the chain from its start. */
  firstBlock?: number;
  /** The same for `rewards` and `binFarms`, if they were added later. The default is `firstBlock`. */
  incentivesBlock?: number;
  /** The ledger's token ids. Share one between users, or load a saved one. The default is a new one. */
  registry?: TokenRegistry;
  /** Told of what is allowed but unwise, before anything is sent. Throw to stop. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}
const OPTIONS = group({
  tokens: v.optional(v.array(account, "a list of tokens' addresses or contracts"), []),
  strictSymbols: flag,
  hooks: hookList,
  coinSymbol,
  firstBlock: block,
  incentivesBlock: block,
  registry: v.optional(v.instance(TokenRegistry, "a TokenRegistry")),
  onWarning: warningHandler,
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
  return explained(() => openExchange(runner, deployment, options));
}

/**
 * It waits for the node twice: for the chain's id beside the newest block, and then for one batch of views.
 *
 * @param onChain Told of the chain's id before anything is made of it, so that it can refuse the wrong one.
 */
export async function openExchange(
  runner: Signer | Provider,
  deployment: Deployment,
  options: ConnectOptions | undefined,
  onChain?: (chainId: number) => void,
): Promise<Exchange> {
  const settings = parseOptions(OPTIONS, options);
  const {
    strictSymbols,
    firstBlock,
    incentivesBlock = firstBlock,
    registry = new TokenRegistry(),
    onWarning,
  } = settings;
  let trusted: string[] = [];
  const exchange = {
    provider: providerIn(runner),
    // The first view is opened before this is known.
    chainId: 0,
    ...(firstBlock !== undefined && { firstBlock }),
    ...(incentivesBlock !== undefined && { incentivesBlock }),
    ...(await locate(runner, deployment)),
    registry,
    get trustedTokens() {
      return trusted.map((address) => registry.get(address));
    },
    strictSymbols,
    hooks: await resolveHooks(settings.hooks),
    onWarning: warningThrough(onWarning),
  };
  const identified = identify(runner).then((identity) => {
    onChain?.(identity.chainId);
    nameCoin(Object.assign(exchange, identity), settings.coinSymbol);
  });
  const read = async (view: View): Promise<string[]> => {
    const [listed] = await Promise.all([
      Promise.all(settings.tokens.map((token) => resolveAddress(token))),
      identified,
    ]);
    const checked = checkDeployment(view);
    const loaded = loadTrusted(view, listed);
    await Promise.allSettled([checked, loaded, askAboutBaseToken(view, deployment)]);
    // Where the contracts are missing the tokens are too, and the first says more.
    await checked;
    return loaded;
  };
  [trusted] = await Promise.all([withView(exchange, {}, read), identified]);
  return exchange;
}

/** A callback can stop an action by throwing, which must not pass for a failure of the node. */
export function warningThrough(
  callback: Exchange["onWarning"] = (message) => console.warn(message),
): Exchange["onWarning"] {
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

async function identify(runner: Signer | Provider): Promise<Pick<Exchange, "chainId" | "signer" | "account">> {
  const isSigner = "getAddress" in runner;
  const [chainId, account] = await Promise.all([readChainId(providerIn(runner)), isSigner && resolveAddress(runner)]);
  return isSigner && account ? { chainId, signer: runner, account } : { chainId };
}

async function locate(
  runner: Signer | Provider,
  deployment: Deployment,
): Promise<Pick<Exchange, "addresses" | "contracts">> {
  const shape = contractNames().map((name) => [
    name,
    CORE_NAMES.includes(name as CoreName) ? account : v.nullish(account),
  ]);
  const schema = fields({ deployment: fields(Object.fromEntries(shape)) });
  const targets = Object.entries(parseOptions(schema, { deployment }).deployment as Deployment);
  const found = targets
    .filter(([, target]) => target)
    .map(async ([name, target]) => [name, await resolveAddress(target)]);
  const addresses = Object.fromEntries(await Promise.all(found)) as Exchange["addresses"];
  return { addresses, contracts: connectContracts(addresses, runner) };
}

/** The addresses of the trusted tokens. They are registered in this order, which fixes their ids. */
async function loadTrusted(view: View, addresses: string[]): Promise<string[]> {
  const [listed] = await Promise.all([loadCheckedTokens(view, addresses), view.escrow.baseToken()]);
  const locked = await readBaseToken(view);
  const isOutranked = listed.some(({ address, symbol }) => address !== NATIVE && isSpelt(symbol, locked.symbol));
  return [...new Set([NATIVE, ...addresses, ...(isOutranked ? [] : [locked.address])])];
}

/** Only the escrow can say which token it locks. A deployment that names one lets it be read in the same batch. */
async function askAboutBaseToken(view: View, deployment: Deployment): Promise<void> {
  const { baseToken } = deployment as { baseToken?: unknown };
  if (isAddressable(baseToken) || isAddress(baseToken)) await askDetails(view, await resolveAddress(baseToken));
}

function at<Typed extends BaseContract>(contract: Typed, address: string): Typed {
  return contract.attach(address) as Typed;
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
  // Other contracts' ABIs have the same views, and save loading those of these two.
  const { rewards, binFarms } = exchange.addresses;
  if (rewards) links.push(["clamm", at(router, rewards).clamm()], ["escrow", at(distributor, rewards).escrow()]);
  if (binFarms) links.push(["factory", at(positions, binFarms).factory()]);
  const named = await Promise.all(links.map(([, answer]) => answer)).catch((cause: unknown) => {
    if (!isWrongContract(cause)) throw cause;
    throw noDeployment("Tickwork is not at these addresses on this chain.", cause);
  });
  for (const [index, [name]] of links.entries()) {
    if (named[index] === exchange.addresses[name]) continue;
    const sentence = `The other contracts have ${name} at ${named[index]}, not at ${exchange.addresses[name]}.`;
    throw noDeployment(sentence);
  }
}
