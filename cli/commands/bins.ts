import type { Command } from "commander";
import { addGroup, command, option, required, type Dispatch } from "./define";
import { AMOUNTS, LIMITS, OWNER, POOL, QUOTE, RECIPIENT, UNWRAP } from "./options";

export function addBinCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "bins", "provide liquidity in bin pools", dispatch, [
    command({
      usage: "add <base> <quote>",
      summary: "spread a deposit over the bins between two prices",
      details: "Prices are of one base token in quote tokens. Give one price twice for one bin.",
      options: [
        AMOUNTS,
        required("--min <price>", "the lower end"),
        required("--max <price>", "the upper end, up to 100 ticks away"),
        option("--mode <mode>", "how the bins follow the price: static, right (up), left or both (default: static)"),
        option("--shape <shape>", "flat, bell or single (default: flat)"),
        option("--id <id>", "a position to add to, in place of a new one").conflicts(["fee", "pool"]),
        ...POOL,
        ...LIMITS,
      ],
      examples: [
        "bins add WETH USDC --min 2970 --max 3030 --amount 1 WETH",
        "bins add WETH USDC --min 2985 --max 2985 --amount 500 USDC --mode right",
      ],
      handler: "addBins",
    }),
    command({
      usage: "list",
      summary: "list positions, and where their bins are now",
      options: [OWNER, QUOTE],
      examples: ["bins list"],
      handler: "listBins",
    }),
    command({
      usage: "remove <id> [portion]",
      summary: "withdraw a position, or a part of each of its bins",
      options: [UNWRAP, RECIPIENT, QUOTE, ...LIMITS],
      examples: ["bins remove 1", "bins remove 1 50%"],
      handler: "removeBins",
    }),
    command({
      usage: "transfer <id> <recipient>",
      summary: "give a position away",
      examples: ["bins transfer 1 0x70997970C51812dc3A010C7d01b50e0d17dc79C8"],
      handler: "transferBins",
    }),
  ]);
}
