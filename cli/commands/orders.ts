import type { Command } from "commander";
import { addGroup, command, option, required, type Dispatch } from "./define";
import { DEADLINE, KEEP, OWNER, POOL, QUOTE, SLIPPAGE } from "./options";

export function addOrderCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "order", "sell or buy at a price that the market has yet to reach", dispatch, [
    command({
      usage: "place <side> <amount> <base> <quote>",
      summary: "place a limit order in a range pool",
      details:
        "The side is sell or buy. The order fills as swaps pass through it, and earns their fees. " +
        "It is filled for good once the pool's price crosses its trigger, and it never expires.",
      options: [
        required("--price <price>", "the least to sell one base token for, or the most to pay, in quote tokens"),
        option("--total", "the amount is what the order comes to in <quote>, and not an amount of <base>"),
        ...POOL,
        DEADLINE,
      ],
      examples: [
        "order place sell 1 WETH USDC --price 3100",
        "order place buy 0.5 WETH USDC --price 2900",
        "order place buy 1000 WETH USDC --total --price 2900",
      ],
      handler: "placeOrder",
    }),
    command({
      usage: "list",
      summary: "list orders, and how far each is filled",
      options: [OWNER, QUOTE],
      examples: ["order list"],
      handler: "listOrders",
    }),
    command({
      usage: "cancel <id>",
      summary: "take back an order, with what it has bought so far and its fees",
      options: [KEEP, QUOTE, SLIPPAGE, DEADLINE],
      examples: ["order cancel 3"],
      handler: "cancelOrder",
    }),
    command({
      usage: "claim <id>",
      summary: "collect what a filled order has bought, and its fees",
      options: [KEEP, QUOTE],
      examples: ["order claim 3"],
      handler: "claimOrder",
    }),
    command({
      usage: "transfer <id> <recipient>",
      summary: "give an order away, with whatever it holds",
      examples: ["order transfer 3 0x70997970C51812dc3A010C7d01b50e0d17dc79C8"],
      handler: "transferOrder",
    }),
  ]);
}
