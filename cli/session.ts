import { join } from "node:path";
import { Wallet, type JsonRpcProvider, type Signer } from "ethers";
import { connectNode, connectRecord, isNodeUrl, requireContract, TickworkError } from "../sdk";
import type { DeploymentRecord, Exchange } from "../sdk";
import { checkNetwork, isDevelopmentChain, LOCAL_NODE, networkNamed } from "./chains";
import { checkHooksHavePools, readHooks, type HookOptions } from "./hooks";
import type { Host } from "./host";
import type { Terminal } from "./output/terminal";
import { requireRecord } from "./records";
import { BAD_KEY, BAD_URL, readPrivateKey, readSettings, type Settings } from "./settings";

export interface GlobalOptions extends HookOptions {
  rpc?: string;
  network?: string;
  coin?: string;
  json?: boolean;
  jsonErrors?: boolean;
  yes?: boolean;
  dryRun?: boolean;
}

/** What every handler is given. */
export interface Cli {
  host: Host;
  terminal: Terminal;
  options: GlobalOptions;
}

export function settingsOf({ folder, env }: Host): Settings {
  return readSettings(join(folder, ".env"), env);
}

/** The SDK lists nothing on a deployment without incentives. A person is better told how to add them. */
export function withIncentives(exchange: Exchange): Exchange {
  requireContract(exchange, "rewards");
  return exchange;
}

/** A command's connection to a node, and what follows from which chain that is on. */
export class Session {
  private constructor(
    readonly cli: Cli,
    readonly provider: JsonRpcProvider,
    readonly chainId: number,
    private readonly settings: Settings,
  ) {}

  static async open(cli: Cli, settings: Settings = settingsOf(cli.host)): Promise<Session> {
    const named = cli.options.rpc?.trim() ?? settings.RPC_URL;
    if (named !== undefined && !isNodeUrl(named)) {
      const source = cli.options.rpc === undefined ? "RPC_URL" : "--rpc";
      throw new TickworkError("InvalidOption", `${source} ${BAD_URL}.`, `Give one such as ${LOCAL_NODE}.`);
    }
    const wanted = cli.options.network === undefined ? undefined : networkNamed(cli.options.network);
    cli.terminal.status("Reading the chain");
    const onActivity = (message: string): void => cli.terminal.status(message);
    const provider = await connectNode(named ?? LOCAL_NODE, { onActivity }).catch((error: TickworkError) => {
      if (named) throw error;
      throw new TickworkError(
        error.code,
        error.sentence,
        "Start one with `tickwork node`, or name one with --rpc or RPC_URL.",
      );
    });
    const chainId = Number((await provider.getNetwork()).chainId);
    if (wanted !== undefined) checkNetwork(wanted, chainId);
    return new Session(cli, provider, chainId, settings);
  }

  /** For a reading about one account: the one named, which needs no key, or else the signer's. */
  static async openAs(cli: Cli, owner: string | undefined): Promise<[Exchange, owner: string]> {
    const session = await Session.open(cli);
    return [await session.reader(), owner ?? (await (await session.signer()).getAddress())];
  }

  async signer(): Promise<Signer> {
    const signer = await this.findSigner();
    if (signer) return signer;
    const sentence = `PRIVATE_KEY is not set, and chain ${this.chainId} has no account to stand in for it.`;
    throw new TickworkError("NoSigner", sentence, "Set it in the environment or in .env.");
  }

  /** For a reading that says more if there is an account. */
  async account(): Promise<string | undefined> {
    return (await this.findSigner())?.getAddress();
  }

  record(): DeploymentRecord {
    return requireRecord(this.cli.host.folder, this.chainId);
  }

  /** It needs no key. */
  reader(): Promise<Exchange> {
    return this.connect(this.record(), this.provider);
  }

  /** The same, but in the account's name if there is one and a hook is listed, since a hook sees who asks. */
  async quoter(): Promise<Exchange> {
    const signer = readHooks(this.cli.options).length > 0 ? await this.findSigner() : undefined;
    return this.connect(this.record(), signer ?? this.provider);
  }

  async actor(): Promise<Exchange> {
    return this.connect(this.record(), await this.signer());
  }

  private async findSigner(): Promise<Signer | undefined> {
    const { PRIVATE_KEY: text } = this.settings;
    if (text !== undefined) {
      const key = readPrivateKey(text);
      if (key) return new Wallet(key, this.provider);
      throw new TickworkError("NoSigner", `${BAD_KEY}.`, "Copy it again into the environment or .env.");
    }
    const [first] = isDevelopmentChain(this.chainId) ? await this.provider.listAccounts() : [];
    return first;
  }

  private async connect(record: DeploymentRecord, runner: JsonRpcProvider | Signer): Promise<Exchange> {
    const { options, terminal } = this.cli;
    const exchange = await connectRecord(runner, record, {
      strictSymbols: true,
      coinSymbol: options.coin,
      hooks: readHooks(options),
      onWarning: (message) => terminal.warn(message),
    });
    await checkHooksHavePools(exchange);
    return exchange;
  }
}
