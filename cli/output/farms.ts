import type { Farm, FarmBins, FarmDetails, FarmList, FarmPot, FarmReward, OfferedAmount } from "../../sdk";
import { hookText } from "./hooks";
import { FARM_COLUMNS, farmTitle, linesOf, offerNotes, offerText, quorumOf } from "./offers";
import { facts, table, type Fact } from "./table";
import type { Palette } from "./terminal";
import { compact, priceWithUnit, rangeText, shortAmount, shortAmounts, timeText } from "./values";

/** @param within What a range farm's rate was asked for. */
export function drawFarms(palette: Palette, { farms, end, folded }: FarmList, within?: string): string[] {
  if (farms.length === 0) return ["There are no such farms. `tickwork farm fund` starts one."];
  const rows = farms.flatMap((farm) => linesOf({ farm }, farm.rewards));
  return [
    ...table(palette, rows, [
      ...FARM_COLUMNS,
      ["Yearly", ({ farm }) => (farm ? rateText(farm.yearlyRate) : ""), "number"],
      ["This week", ({ part }) => (part ? offerText(potOf(part, part.thisWeek)) : "nothing")],
      ["Next week", ({ part }) => (part ? offerText(potOf(part, part.nextWeek)) : "nothing")],
    ]),
    "",
    `This week ends ${timeText(end)}. Rates leave out the pools' fees.`,
    ...(farms.some(({ bins }) => !bins) ? [`A range farm's is for ${reachText(within)}.`] : []),
    ...(farms.some(({ rateNote }) => rateNote)
      ? ["Some rates are unknown or partial: `tickwork farm show` says why."]
      : []),
    ...offerNotes(farms.flatMap(potsOf), { farm: folded, offer: farms.reduce((sum, farm) => sum + farm.folded, 0) }),
  ];
}

export function drawFarm(palette: Palette, farm: FarmDetails, within?: string): string[] {
  const { pool, bins, rewards, bribes } = farm;
  const potFacts = (label: string, week: "thisWeek" | "nextWeek"): Fact[] =>
    rewards.length === 0
      ? [[label, "nothing"]]
      : rewards.map((reward) => [label, offerText(potOf(reward, reward[week])) + votedText(reward[week])]);
  return [
    palette.bold(farmTitle(farm)),
    ...facts(palette, [
      ["Price", priceWithUnit(pool.price)],
      ...(bins ? binFacts(bins) : []),
      ["Holds", bins && shortAmounts(farm.liquidity)],
      ["Yearly rate", `${rateText(farm.yearlyRate)} this week, and ${rateText(farm.nextYearlyRate)} next`],
      ["Yearly rate", !bins && `for ${reachText(within)}`],
      ...potFacts("This week", "thisWeek"),
      ...potFacts("Next week", "nextWeek"),
      ["Week ends", timeText(farm.end)],
      ...rewards.map(({ token, fundedUntil }): Fact => ["Funded", `in ${token.symbol} until ${timeText(fundedUntil)}`]),
      ["Takes votes", farm.isListed ? "yes" : "no"],
      ...bribes.map((bribe): Fact => ["Bribes", bribeText(bribe)]),
      ["Hook", hookText(pool)],
      ["Id", farm.id],
    ]),
    ...(farm.rateNote ? [farm.rateNote] : []),
    ...offerNotes([...potsOf(farm), ...bribes], { offer: farm.folded, bribe: farm.foldedBribes }),
  ];
}

export function binFacts(bins: FarmBins): Fact[] {
  return [
    ["Range", rangeText(bins)],
    ["Bins", `${bins.binCount} ${bins.mode}`],
  ];
}

function bribeText(bribe: FarmDetails["bribes"][number]): string {
  const quorum = quorumOf(bribe);
  return `${offerText(bribe)}${quorum ? `, with a quorum of ${quorum} votes` : ""}`;
}

function potOf({ isTrusted }: FarmReward, { amount }: FarmPot): OfferedAmount {
  return { amount, isTrusted };
}

function potsOf({ rewards }: Farm): OfferedAmount[] {
  return rewards.map((reward) => potOf(reward, reward.thisWeek));
}

function votedText({ voted }: FarmPot): string {
  return voted.units > 0n ? `, of which votes bring ${shortAmount(voted)}` : "";
}

function rateText(rate: string | undefined): string {
  return rate === undefined ? "?" : `${compact(rate.slice(0, -1))}%`;
}

function reachText(within: string | undefined): string {
  return within ? `a position within ${within} of the price` : "a position over all prices: try --within 10%";
}
