// Neither this file nor those in commands/ load ethers or Hardhat, so that help is quick.
import { Command, CommanderError, Option } from "commander";
import { LOCAL_NODE } from "./chains";
import { addAdminCommands } from "./commands/admin";
import { addBinCommands } from "./commands/bins";
import { addChainCommands } from "./commands/chain";
import { addCreditCommands } from "./commands/credits";
import { withExamples, type Dispatch } from "./commands/define";
import { addFarmCommands } from "./commands/farms";
import { addGaugeCommands } from "./commands/gauges";
import { addLockCommands } from "./commands/locks";
import { addOracleCommands } from "./commands/oracle";
import { addOrderCommands } from "./commands/orders";
import { addPoolCommands } from "./commands/pools";
import { addPositionCommands } from "./commands/positions";
import { addRewardCommands } from "./commands/rewards";
import { addTradingCommands } from "./commands/trading";
import type { Host } from "./host";
import { lazily } from "./lazily";
import { describeFailure, describeMisuse, failureJson } from "./output/failures";
import { Terminal } from "./output/terminal";
import type { GlobalOptions } from "./session";

const GROUPS = [
  addChainCommands,
  addPoolCommands,
  addTradingCommands,
  addOrderCommands,
  addPositionCommands,
  addBinCommands,
  addCreditCommands,
  addOracleCommands,
  addLockCommands,
  addFarmCommands,
  addGaugeCommands,
  addRewardCommands,
  addAdminCommands,
];

const SETTINGS = `
Commands sign with PRIVATE_KEY, from the environment or .env, or else with a
local node's first account. They find the contracts, which are unaudited, in
deployments/<chain id>.json.`;

/** Runs one command line, and gives its exit code. */
export async function run(argv: string[], host: Host): Promise<number> {
  let terminal = new Terminal(host);
  const program = createProgram(host, async (name, input) => {
    const options = program.opts<GlobalOptions>();
    terminal = new Terminal(host, options.json);
    await lazily<typeof import("./handlers")>("./handlers").handle(name, input, { host, terminal, options });
  });
  try {
    await program.parseAsync(argv, { from: "user" });
    return 0;
  } catch (error) {
    const isMisuse = error instanceof CommanderError;
    if (isMisuse && (error.exitCode === 0 || error.code === "commander.help")) return error.exitCode;
    const message = isMisuse ? describeMisuse(error) : describeFailure(error);
    terminal.fail(message);
    if (program.opts<GlobalOptions>().jsonErrors)
      new Terminal(host, true).result(failureJson(error, message), () => []);
    return 1;
  }
}

export function createProgram(host: Host, dispatch: Dispatch): Command {
  const program = new Command("tickwork")
    .description("Deploy a Tickwork exchange, trade on it, provide liquidity, farm, and lock tokens for votes.")
    .version(lazily<{ version: string }>("tickwork/package.json").version)
    .option("--rpc <url>", `the node (default: RPC_URL, or else ${LOCAL_NODE})`)
    .option("--network <name>", "refuse a node on any other chain than this: sepolia, hoodi, … or an id")
    .option("--coin <symbol>", "what the native coin is called (default: the record's, or else the chain's)")
    .option("--hook <address>", "allow the pools of this hook, priced at their caps (repeatable)", collect)
    .option("--trust-hook <address>", "the same, priced at the fee that the hook quotes", collect)
    .option("--json", "print one JSON value, and nothing else, on standard output")
    .addOption(new Option("--json-errors", "the same, and a failure as JSON too").implies({ json: true }))
    .option("-y, --yes", "send without asking")
    .option("--dry-run", "show what would be sent, and stop")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => host.stdout.write(text),
      writeErr: (text) => host.stderr.write(text),
      outputError: () => undefined,
    })
    .addHelpText("after", SETTINGS)
    .exitOverride();
  for (const addCommands of GROUPS) addCommands(program, dispatch);
  return withExamples(program, "node", "swap 1.5 WETH USDC", "position open --help");
}

/** An option that took several values at once would swallow a command that follows it. */
function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
