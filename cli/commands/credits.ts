import type { Command } from "commander";
import { addGroup, command, type Dispatch } from "./define";
import { OWNER, RECIPIENT } from "./options";

export function addCreditCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "credit", "take out tokens that the range pools keep for you", dispatch, [
    command({
      usage: "list [tokens...]",
      summary: "list credits",
      details: "A credit is a payment that was left in the range pools, as --keep-as-credit leaves one.",
      options: [OWNER],
      examples: ["credit list", "credit list USDC"],
      handler: "listCredits",
    }),
    command({
      usage: "withdraw <token> [amount]",
      summary: "withdraw a credit, or a part of it",
      options: [RECIPIENT],
      examples: ["credit withdraw USDC", "credit withdraw USDC 250"],
      handler: "withdrawCredit",
    }),
  ]);
}
