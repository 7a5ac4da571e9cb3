import type { Gauge, Gauges, Voter } from "../../sdk";
import { FARM_COLUMNS, linesOf, offerNotes, offerText, quorumOf } from "./offers";
import { facts, table, type Fact } from "./table";
import type { Palette } from "./terminal";
import { compact, shortNumber, shortVotes, timeText } from "./values";

export function drawGauges(palette: Palette, list: Gauges): string[] {
  const { gauges, budgets, voter } = list;
  const bribes = gauges.flatMap((gauge) => gauge.bribes);
  const foldedBribes = gauges.reduce((sum, gauge) => sum + gauge.foldedBribes, 0);
  return [
    palette.bold(`This week's vote ends ${timeText(list.end)}`),
    ...facts(palette, [
      ...(budgets.length > 0 ? budgets.map(offerText) : ["none"]).map((text): Fact => ["Next week's budget", text]),
      ["Votes cast", shortVotes(list.votes)],
      ...(voter ? voterFacts(voter) : []),
    ]),
    "",
    ...(gauges.length > 0
      ? voteTable(palette, gauges)
      : ["No farm takes votes yet. The list's owner adds one with `tickwork gauge add`."]),
    ...(bribes.length > 0 ? ["", ...bribeTable(palette, gauges)] : []),
    ...(gauges.some(({ isListed }) => !isListed) ? ["A share in brackets is of a farm that takes no more votes."] : []),
    ...offerNotes([...budgets, ...bribes], { budget: list.foldedBudgets, bribe: foldedBribes }),
  ];
}

function voterFacts({ account, power, used, nextPower, delegate }: Voter): Fact[] {
  return [
    ["Your votes", `${shortVotes(used)} cast of ${shortVotes(power)}`],
    ["Your votes", nextPower !== power && `${shortVotes(nextPower)} from next week`],
    ["Your delegate", delegate !== account && (delegate ?? "none: see `tickwork lock create` and `lock delegate`")],
  ];
}

function voteTable(palette: Palette, gauges: Gauge[]): string[] {
  const rows = gauges.flatMap((gauge) => linesOf(gauge, gauge.emissions));
  return table(palette, rows, [
    ...FARM_COLUMNS,
    ["Share", ({ share = "", isListed }) => (isListed === false ? `(${share})` : share), "number"],
    ["Votes", ({ votes }) => (votes ? shortVotes(votes) : ""), "number"],
    ["Yours", ({ ownVotes }) => (ownVotes ? shortVotes(ownVotes) : ""), "number"],
    ["Gets", ({ part }) => (part ? offerText(part) : "nothing")],
  ]);
}

function bribeTable(palette: Palette, gauges: Gauge[]): string[] {
  const rows = gauges.flatMap(({ farm, bribes }) => bribes.map((bribe) => ({ farm, ...bribe })));
  return table(palette, rows, [
    ...FARM_COLUMNS,
    ["Bribe", offerText],
    ["Quorum", (bribe) => quorumOf(bribe) ?? "none", "number"],
    ["Yours", ({ ownPart }) => compact(shortNumber(ownPart)), "number"],
  ]);
}
