import type { Command } from "commander";
import { addGroup, command, option, required, type Dispatch } from "./define";
import { AMOUNTS, KEEP, LIMITS, OWNER, POOL, QUOTE } from "./options";

const TOP_UP = option("--amount <amounts...>", "the most to add from your wallet: a number and its token, or two such");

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
        option("--token", "hold it as an ERC-721 token, which wallets show"),
        ...POOL,
        ...LIMITS,
      ],
      examples: [
        "position open WETH USDC --min 2500 --max 3500 --amount 1 WETH",
        "position open DAI USDC --amount 100 DAI 100 USDC --price 1 --token",
      ],
      handler: "openPosition",
    }),
    command({
      usage: "list",
      summary: "list positions of both kinds, with their fees",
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
      usage: "compound <id>",
      summary: "deposit a position's fees into it",
      details: "It does not trade, so it deposits as much of the two tokens as matches, and pays you the rest.",
      options: [TOP_UP, QUOTE, ...LIMITS],
      examples: ["position compound 1", "position compound 1 --amount 50 USDC"],
      handler: "compoundPosition",
    }),
    command({
      usage: "move <id>",
      summary: "move a position and its fees to another range",
      details:
        "It does not trade, and pays you what does not fit. The id stays, and a listed position becomes a token.",
      options: [
        required("--min <price>", "the new lower end, or 0"),
        required("--max <price>", "the new upper end, or inf"),
        TOP_UP,
        QUOTE,
        ...LIMITS,
      ],
      examples: ["position move 1 --min 2800 --max 3600 --quote USDC"],
      handler: "movePosition",
    }),
    command({
      usage: "wrap <id>",
      summary: "make an ERC-721 token of a listed position, for good",
      details: "It keeps its id and its fees.",
      examples: ["position wrap 1"],
      handler: "wrapPosition",
    }),
    command({
      usage: "art <id>",
      summary: "print a token's picture, as SVG",
      examples: ["position art 1 > position.svg"],
      handler: "showArt",
    }),
    command({
      usage: "transfer <id> <recipient>",
      summary: "give a position away, with its unclaimed fees and rewards",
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
