import { FetchRequest, isError, JsonRpcProvider, Network, type FeeData } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../base/error";
import { isNodeUrl, secretsIn } from "../base/urls";
import { callback, group, invalidOption, parseOptions, wholeNumber } from "../values/options";
import { Backoff } from "./backoff";
import { explainError, reasonIn } from "./explain";
import { hasRpcCode, isBehind, isRateLimit, isTransient, retryAfter } from "./failures";
import { askFees } from "./fees";
import { withholdFrom } from "./reasons";
import { pause } from "./requests";
import { timelineOf, USUAL_PATIENCE } from "./timeline";

export interface ConnectNodeOptions {
  /** For how many seconds to repeat a read while the node is rate-limiting, behind or away. The default is 60. */
  patience?: number;
  /** Told of each wait for the node, and of each transaction that it takes. */
  onActivity?: (message: string) => void;
}

const REQUEST_MILLISECONDS = 20_000;
const POLL_MILLISECONDS = 500;

const OPTIONS = group({
  patience: v.optional(wholeNumber(0, 86_400, "seconds"), USUAL_PATIENCE),
  onActivity: v.optional(callback<(message: string) => void>()),
});

type Settings = v.InferOutput<typeof OPTIONS>;

/**
 * Connects to a node over HTTP, and fails at once if none is there. From then on, the provider repeats a read that
 * meets a rate limit or a short outage. It never repeats a transaction, and caches no answer.
 *
 * @example
 * const signer = new Wallet(key, await connectNode("http://127.0.0.1:8545"));
 */
export async function connectNode(url: string, options?: ConnectNodeOptions): Promise<JsonRpcProvider> {
  const settings = parseOptions(OPTIONS, options);
  if (!isNodeUrl(url)) throw invalidOption("The node's URL is not an http:// or https:// address.", "Copy it again.");
  const request = new FetchRequest(new URL(url).href);
  request.timeout = REQUEST_MILLISECONDS;
  request.retryFunc = () => Promise.resolve(false);
  return new RetryingProvider(request, networkOf(await askChainId(request, settings)), settings);
}

/** ethers' own description of a chain can name another host to ask for gas prices. */
function networkOf(chainId: bigint): Network {
  const { name, plugins } = Network.from(chainId);
  const network = new Network(name, chainId);
  for (const plugin of plugins) if (!("url" in plugin)) network.attachPlugin(plugin);
  return network;
}

class RetryingProvider extends JsonRpcProvider {
  private readonly secrets: string[];
  /** The time until which the node has asked, by `Retry-After`, to be left alone. */
  private quietUntil = 0;

  constructor(
    request: FetchRequest,
    network: Network,
    private readonly settings: Settings,
    private readonly mayPass: (error: unknown) => boolean = isTransient,
  ) {
    // Public nodes limit batches, and one refusal would fail all of a batch.
    super(request, network, { staticNetwork: network, batchMaxCount: 1, cacheTimeout: -1 });
    this.pollingInterval = POLL_MILLISECONDS;
    this.secrets = secretsIn(request.url);
    timelineOf(this).patience = settings.patience;
  }

  override getFeeData(): Promise<FeeData> {
    return askFees(this);
  }

  override async send(method: string, params: unknown[]): Promise<unknown> {
    const { onActivity, patience } = this.settings;
    if (/^eth_send/.test(method)) {
      const hash: unknown = await this.sendOnce(method, params);
      onActivity?.(`Waiting for transaction ${hash}`);
      return hash;
    }
    for (const backoff = new Backoff(patience); ;) {
      try {
        return await this.sendOnce(method, params);
      } catch (error) {
        if (!this.mayPass(error) || isForTheCaller(error, method, params) || backoff.isOver) throw error;
        if (retryAfter(error) > patience * 1_000) throw error;
        onActivity?.(`${explainError(error).sentence} Trying again`);
        await backoff.wait();
      }
    }
  }

  private async sendOnce(method: string, params: unknown[]): Promise<unknown> {
    const quiet = this.quietUntil - Date.now();
    if (quiet > 0 && quiet <= this.settings.patience * 1_000) await pause(quiet);
    try {
      return await super.send(method, params);
    } catch (error) {
      this.quietUntil = Math.max(this.quietUntil, Date.now() + retryAfter(error));
      // A node that refuses a key may repeat it.
      throw withholdFrom(error, this.secrets);
    }
  }
}

/**
 * A block that is named by its hash may be gone for good, a wide filter of logs is better narrowed than repeated, and
 * what only some nodes can say is done without.
 */
function isForTheCaller(error: unknown, method: string, params: unknown[]): boolean {
  const [first, last] = [params[0], params.at(-1)].map(Object) as Record<string, unknown>[];
  const isWide = first?.fromBlock !== first?.toBlock || [first?.address].flat().length > 1;
  const isOptional =
    /^hardhat_|PriorityFee/.test(method) || params[0] === "pending" || (method === "eth_call" && params.length > 2);
  if ((method === "eth_getLogs" && isWide) || (isOptional && hasRpcCode(error))) return !isRateLimit(error);
  return isBehind(error) && last?.blockHash !== undefined;
}

/** Until a node has answered once, only a server that says it is busy is worth waiting for. */
async function askChainId(request: FetchRequest, settings: Settings): Promise<bigint> {
  const isBusy = (error: unknown): boolean => isTransient(error) && !isSilence(error) && !isGibberish(error);
  const probe = new RetryingProvider(request, new Network("unknown", 0n), settings, isBusy);
  // The rest of a URL often holds a key.
  const { origin } = new URL(request.url);
  try {
    return BigInt((await probe.send("eth_chainId", [])) as string);
  } catch (cause) {
    const sentence = isSilence(cause)
      ? `No node answers at ${origin}.`
      : isGibberish(cause)
        ? `What answers at ${origin} is not an Ethereum node.`
        : `The node at ${origin} refused the request: ${reasonIn(cause)}`;
    throw new TickworkError("NoNode", sentence, "Check the URL, and that the node is running.", { cause });
  } finally {
    probe.destroy();
  }
}

function isSilence(error: unknown): boolean {
  return isError(error, "TIMEOUT") || /^E[A-Z_]+$/.test(String((error as { code?: unknown }).code));
}

function isGibberish(error: unknown): boolean {
  const isNoNumber = error instanceof SyntaxError || error instanceof TypeError;
  return isNoNumber || isError(error, "BAD_DATA") || isError(error, "UNSUPPORTED_OPERATION");
}
