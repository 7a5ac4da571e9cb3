import type { Command } from "commander";
import { addGroup, command, option, required, type Dispatch } from "./define";
import { POOL } from "./options";

export function addOracleCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "oracle", "record and read a range pool's mean price", dispatch, [
    command({
      usage: "start <base> <quote>",
      summary: "start a pool's oracle, for good, or lengthen its window",
      details: "Only the admin may start one, since every swap then costs more gas. Anyone may lengthen it.",
      options: [required("--window <duration>", "the longest mean, in whole minutes from 30min to 7days"), ...POOL],
      examples: ["oracle start WETH USDC --window 30min"],
      handler: "startOracle",
    }),
    command({
      usage: "show <base> <quote>",
      summary: "show a pool's mean price, beside its price now",
      details: "Only liquidity over every price defends a mean, so never lend against it alone.",
      options: [option("--window <duration>", "how far back to go (default: the oracle's whole window)"), ...POOL],
      examples: ["oracle show WETH USDC", "oracle show WETH USDC --window 10min"],
      handler: "showOracle",
    }),
  ]);
}
