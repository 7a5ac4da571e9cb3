import type { Command } from "commander";
import { addCommands, addGroup, command, option, required, type Dispatch } from "./define";
import { ENGINE, POOL, QUOTE } from "./options";

export function addPoolCommands(program: Command, dispatch: Dispatch): void {
  addCommands(program, dispatch, [
    command({
      usage: "pools [tokens...]",
      summary: "list the pools, or those of one or two tokens",
      options: [QUOTE],
      examples: ["pools", "pools WETH --quote USDC"],
      handler: "listPools",
    }),
  ]);
  addGroup(program, "pool", "create a pool, or look into one", dispatch, [
    command({
      usage: "create <base> <quote>",
      summary: "create a range pool or a bin pool",
      options: [
        required("--price <price>", "of one base token, in quote tokens"),
        option("--engine <kind>", "range or bins (default: range)"),
        option("--fee <percent>", "for a range pool, that of an active tier (default: 0.3%)"),
        option("--spacing <ticks>", "a tick's width in steps of 0.01% (default: as wide as the fee)"),
        option("--lookback <duration>", "bins: the least time in which their average moves a tick (default: 1h)"),
        option("--modes <modes...>", "bins: which of static, right, left and both are allowed (default: all)"),
      ],
      examples: ["pool create WETH DAI --price 3000", "pool create WBTC USDC --price 60_000 --engine bins --fee 0.1%"],
      handler: "createPool",
    }),
    command({
      usage: "show <base> <quote>",
      summary: "draw the liquidity around the price, for each pool of a pair",
      options: [
        ENGINE,
        ...POOL,
        option("--step <percent>", "the width of a row, to the nearest whole ticks"),
        option("--rows <count>", "the rows on each side of the price, up to 50 (default: 8)"),
      ],
      examples: ["pool show WETH USDC", "pool show WETH USDC --engine range --step 5%"],
      handler: "showPool",
    }),
  ]);
}
