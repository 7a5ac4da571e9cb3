import type { Command } from "commander";
import { LOCAL_PORT } from "../chains";
import { addCommands, command, option, type Dispatch } from "./define";
import { WAITING } from "./options";

export function addChainCommands(program: Command, dispatch: Dispatch): void {
  addCommands(program, dispatch, [
    command({
      usage: "demo",
      summary: "tour the whole exchange on an embedded chain",
      examples: ["demo"],
      handler: "demo",
    }),
    command({
      usage: "node",
      summary: "run a local chain with a sandbox deployed on it",
      details: "It listens on 127.0.0.1, writes deployments/31337.json, and forgets everything when it stops.",
      options: [option("--port <number>", `the port, or 0 for any that is free (default: ${LOCAL_PORT})`)],
      examples: ["node", "node --port 8546"],
      handler: "node",
    }),
    command({
      usage: "skip <duration>",
      summary: "move a local chain's time on",
      details: "It mines one block, that long after the latest. Time cannot be moved back.",
      examples: ["skip 1week", "skip 10min"],
      handler: "skip",
    }),
    command({
      usage: "deploy",
      summary: "deploy the exchange, or finish deploying it",
      details: "It records each step in deployments/<chain id>.json. Run again, it resumes, or changes nothing.",
      options: [
        option("--upgradeable", "put the range pools behind a proxy, whose admin can replace the code"),
        option("--untimed", "make the tiers untimed: their pools keep no clock, and cross ticks for less gas"),
        option("--sandbox", "add test tokens (WETH, USDC, DAI, WBTC), a supply of each, and pools"),
        option("--protocol-fee <percent>", "the lockers' share of fees, up to 25% (default: 0%, or 10% in a sandbox)"),
        option("--wrapped-native <address>", "the chain's wrapped coin (default: a new one)"),
        option("--base-token <address>", "the token to lock for votes (default: a new one, TICK)"),
        option("--quorum-floor <votes>", "the least votes that the quorum is 4% of (default: the token's supply)"),
        option("--hand-to-timelock", "make governance the admin in your place"),
        option("--fresh", "set a finished or stale record aside, and deploy anew"),
        option(
          "--add [contracts...]",
          "add optional contracts to a finished deployment (default: all that it lacks)",
        ).conflicts("fresh"),
        ...WAITING,
      ],
      examples: ["deploy --sandbox", "deploy --upgradeable --dry-run"],
      handler: "deploy",
    }),
  ]);
}
