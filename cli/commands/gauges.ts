import type { Command } from "commander";
import { addCommands, addGroup, command, option, type Dispatch } from "./define";
import { FARM_NAMES, FOLDING, FUNDING, OWNER, QUOTE } from "./options";

export function addGaugeCommands(program: Command, dispatch: Dispatch): void {
  addGroup(program, "gauge", "vote on which farms get next week's budgets", dispatch, [
    command({
      usage: "list",
      summary: "list the farms that take votes, with their votes and bribes",
      options: [...FOLDING, OWNER, QUOTE],
      examples: ["gauge list"],
      handler: "listGauges",
    }),
    command({
      usage: "vote <ballot...>",
      summary: "share out your votes for this week",
      details: `The ballot is percentages, each followed by its farm, or none. It replaces your last, and lapses when the week ends. ${FARM_NAMES}`,
      examples: ["gauge vote 60% WETH/USDC 40% WETH/USDC:bins", "gauge vote none"],
      handler: "voteForGauges",
    }),
    command({
      usage: "add <farm>",
      summary: "put a farm on the list, so that it takes votes",
      details: `Only the list's owner may. ${FARM_NAMES}`,
      examples: ["gauge add DAI/USDC"],
      handler: "addGauge",
    }),
    command({
      usage: "remove <farm>",
      summary: "take a farm off the list",
      details: `Only the list's owner may. Votes that were cast are still paid. ${FARM_NAMES}`,
      examples: ["gauge remove DAI/USDC"],
      handler: "removeGauge",
    }),
  ]);
  addCommands(program, dispatch, [
    command({
      usage: "bribe <farm> <amount> <token>",
      summary: "pay those who vote for a farm",
      details: `They share it by their votes, once the week has ended. ${FARM_NAMES}`,
      options: [
        option("--quorum <votes>", "with fewer votes it pays only in proportion, and the rest is refunded"),
        option("--weeks <count>", "for how many weeks of voting (default: 1)"),
        option("--start <when>", "the first week: now, next or a date in it (default: now)"),
        ...FUNDING,
      ],
      examples: ["bribe WETH/USDC 500 USDC --quorum 10_000"],
      handler: "offerBribe",
    }),
  ]);
}
