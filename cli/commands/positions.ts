import type { Command } from "commander";
import { addGroup, command, option, type Dispatch } from "./define";
import { AMOUNTS, KEEP, LIMITS, OWNER, POOL, QUOTE } from "./options";

export function addPositionCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "position", "provide liquidity in range pools", dispatch, [
    command({
      usage: "open <base> <quote>",
      summary: "deposit between two prices",
      details: "Prices are of one base token in quote tokens, and snap to the nearest tick.",
      options: [
        AMOUNTS,
        option("--min <price>", "the lower end (default: as low as prices go)"),
        option("--max <price>", "the upper end (default: as high as prices go)"),
        ...POOL,
        ...LIMITS,
      ],
      examples: [
        "position open WETH USDC --min 2500 --max 3500 --amount 1 WETH",
        "position open DAI USDC --amount 100 DAI 100 USDC --price 1",
      ],
      handler: "openPosition",
    }),
    command({
      usage: "list",
      summary: "list positions with their fees",
      options: [OWNER, QUOTE],
      examples: ["position list"],
      handler: "listPositions",
    }),
    command({
      usage: "add <id>",
      summary: "deposit more into a position, and claim its fees",
      options: [AMOUNTS, QUOTE, ...LIMITS],
      examples: ["position add 1 --amount 0.5 WETH"],
      handler: "addToPosition",
    }),
    command({
      usage: "reduce <id> <portion>",
      summary: "withdraw a part of a position, and claim its fees",
      options: [KEEP, QUOTE, ...LIMITS],
      examples: ["position reduce 1 25%"],
      handler: "reducePosition",
    }),
    command({
      usage: "claim <id>",
      summary: "claim a position's fees",
      options: [KEEP],
      examples: ["position claim 1"],
      handler: "claimPosition",
    }),
    command({
      usage: "transfer <id> <recipient>",
      summary: "give a position away, with its unclaimed fees",
      examples: ["position transfer 1 0x70997970C51812dc3A010C7d01b50e0d17dc79C8"],
      handler: "transferPosition",
    }),
    command({
      usage: "close <id>",
      summary: "withdraw all of a position, with its fees",
      options: [KEEP, QUOTE, ...LIMITS],
      examples: ["position close 1", "position close 1 --keep-as-credit USDC"],
      handler: "closePosition",
    }),
  ]);
}
