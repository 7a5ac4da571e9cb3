import type { Command } from "commander";
import { addCommands, command, option, type Dispatch } from "./define";
import { DEADLINE, OWNER, RECIPIENT, SLIPPAGE } from "./options";

const ROUTING = [
  option("--exact-out", "the amount is what to receive of <to>, and not what to pay of <from>"),
  option("--via <tokens...>", "the only tokens that the route may pass through"),
  option("--max-hops <count>", "the most pools in the route, up to 3"),
  option("--pool <ids...>", "the only pools that the route may use"),
] as const;

export function addTradingCommands(program: Command, dispatch: Dispatch): void {
  addCommands(program, dispatch, [
    command({
      usage: "quote <amount> <from> <to>",
      summary: "find the best route for a trade, and what it gives",
      options: ROUTING,
      examples: ["quote 1.5 WETH USDC", "quote 1,000.25 WETH USDC --exact-out"],
      handler: "quote",
    }),
    command({
      usage: "swap <amount> <from> <to>",
      summary: "trade along the best route",
      options: [
        ...ROUTING,
        SLIPPAGE,
        option("--limit <amount>", "the least to receive or, with --exact-out, the most to pay").conflicts("slippage"),
        option("--max-impact <percent>", "refuse a trade with more price impact (default: 25%)"),
        RECIPIENT,
        DEADLINE,
      ],
      examples: ["swap 1.5 WETH USDC", "swap 500 WETH DAI --exact-out --slippage 30bps"],
      handler: "swap",
    }),
    command({
      usage: "wrap <amount>",
      summary: "turn the native coin into its wrapped form",
      examples: ["wrap 0.5"],
      handler: "wrap",
    }),
    command({
      usage: "unwrap <amount>",
      summary: "turn wrapped coin back",
      examples: ["unwrap 0.5"],
      handler: "unwrap",
    }),
    command({
      usage: "balances [tokens...]",
      summary: "show an account's coin and tokens",
      options: [OWNER],
      examples: ["balances", "balances USDC DAI"],
      handler: "balances",
    }),
  ]);
}
