import type { Command } from "commander";
import { addGroup, command, option, type Dispatch } from "./define";
import { OWNER, RECIPIENT } from "./options";

const UNTIL = option("--until <date>", "when it ends, such as 2030-06-01 (midnight UTC)");

export function addLockCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "lock", "lock tokens for votes and a share of the fees", dispatch, [
    command({
      usage: "create <amount> [duration]",
      summary: "lock tokens for four weeks to four years",
      details: "Nobody can withdraw them sooner. They vote at once, and earn from the next Thursday, 00:00 UTC.",
      options: [UNTIL],
      examples: ["lock create 1_000 6months"],
      handler: "createLockup",
    }),
    command({
      usage: "list",
      summary: "list lockups, votes, and fees to claim",
      options: [OWNER],
      examples: ["lock list"],
      handler: "listLockups",
    }),
    command({
      usage: "extend <id>",
      summary: "make a lockup longer or larger",
      options: [
        option("--by <duration>", "how much later it ends").conflicts("until"),
        UNTIL,
        option("--add <amount>", "tokens to add"),
      ],
      examples: ["lock extend 0 --by 1year --add 500"],
      handler: "extendLockup",
    }),
    command({
      usage: "merge <ids...>",
      summary: "join lockups under the first id, with the latest end",
      examples: ["lock merge 0 1"],
      handler: "mergeLockups",
    }),
    command({
      usage: "delegate [delegate]",
      summary: "choose who casts the votes of your lockups",
      details:
        "The default is yourself. In gauges it counts from the next Thursday, 00:00 UTC, and the delegate gets the bribes.",
      examples: ["lock delegate", "lock delegate 0x70997970C51812dc3A010C7d01b50e0d17dc79C8"],
      handler: "delegateVotes",
    }),
    command({
      usage: "withdraw <id>",
      summary: "take back the tokens of a lockup that has ended",
      examples: ["lock withdraw 0"],
      handler: "withdrawLockup",
    }),
    command({
      usage: "sweep",
      summary: "move the protocol's fees from the pools to the lockers",
      details: "Anyone may. What is swept can be claimed once the week has ended.",
      options: [option("--exclude <tokens...>", "leave out the pools of these tokens")],
      examples: ["lock sweep"],
      handler: "sweep",
    }),
    command({
      usage: "claim [tokens...]",
      summary: "claim your share of the fees that were swept in past weeks",
      options: [RECIPIENT],
      examples: ["lock claim", "lock claim USDC"],
      handler: "claimLockerFees",
    }),
  ]);
}
