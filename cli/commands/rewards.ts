import type { Command } from "commander";
import { addGroup, command, type Dispatch } from "./define";
import { DUES, OWNER, RECIPIENT } from "./options";

export function addRewardCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "rewards", "collect what farms and bribes owe you", dispatch, [
    command({
      usage: "list [tokens...]",
      summary: "list what an account is owed",
      details: "It covers range positions, closed ones too, deposits in bin farms, votes and refunds.",
      options: [...DUES, OWNER],
      examples: ["rewards list", "rewards list TICK"],
      handler: "listRewards",
    }),
    command({
      usage: "claim [tokens...]",
      summary: "claim the rewards of your positions, deposits and votes",
      details: "A farm pays at any time, and a bribe once its week has ended. Nothing expires.",
      options: [...DUES, RECIPIENT],
      examples: ["rewards claim", "rewards claim TICK --farm WETH/USDC"],
      handler: "claimRewards",
    }),
  ]);
}
