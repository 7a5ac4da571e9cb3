import * as v from "valibot";
import { dateOf, formatDuration, MINUTE, writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { ONE, sum } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { showSome } from "../../base/text";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { readBaseToken } from "../../client/erc20";
import { requireContract } from "../../client/exchange";
import { writeShortDecimal } from "../../values/decimal";
import { group, invalidOption, type Parsed } from "../../values/options";
import { percent, writePercent } from "../../values/percent";
import { listOf } from "../../values/schemas";
import { moment, type Moment } from "../../values/time";
import { periodOf, WEEK, weekOf, type Period } from "../../values/weeks";
import { chooseFarm, farm, warningsAbout, type FarmInfo, type FarmLike, type LoadedFarm } from "../incentives/farms";
import { readStandings } from "./polls";
import { checkPower, readPower } from "./power";

export interface VoteForGaugesOptions {
  /**
   * The sender's whole ballot of the week, so a farm that is left out loses its votes. The shares are of its voting
   * power, such as "60%", and add up to 100% at most.
   */
  votes: { farm: FarmLike; share: string }[];
  /** Any moment of the week that you mean, such as the `start` of a listing. In another week the vote is refused. */
  week?: Moment;
}

/** An account's votes of one week, which lapse at its `end`. Votes are decimal strings. */
export interface Ballot extends Period {
  power: string;
  used: string;
  votes: { farm: FarmInfo; votes: string; share: string }[];
}

/** A farm's first votes of a week start its meter, and this many of those fit a transaction easily. */
const MAX_FARMS = 50;

/** A vote that is sent with less of the week left than this may be mined too late. */
const LATE = 20n * MINUTE;

const COUNT = `a list of up to ${MAX_FARMS} farms with their shares`;
const OPTIONS = {
  votes: listOf(v.array(group({ farm, share: percent }), COUNT), 0, MAX_FARMS, COUNT),
  week: v.optional(moment),
};

const VOTES = term.option("votes");

/**
 * Shares out the sender's votes among listed farms, to steer next week's budgets and earn this week's bribes. It
 * replaces any earlier ballot of the week, and an empty one takes all votes back.
 *
 * @example
 * const votes = [{ farm: { base: "ETH", quote: "USDC" }, share: "60%" }, { farm: binFarm, share: "40%" }];
 * const { used, end } = await voteForGauges(exchange, { votes });
 */
export const voteForGauges: Action<VoteForGaugesOptions, Ballot> = defineAction(OPTIONS, planVote);

async function planVote(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<Ballot>> {
  const contract = requireContract(context.exchange, "rewards");
  const week = weekOf(options.week ?? context.now);
  checkWeek(context, week);
  const [choices, power, token] = await Promise.all([
    readChoices(context, options.votes),
    readPower(context, context.account, week),
    readBaseToken(context),
  ]);
  if (choices.length > 0) checkPower(power, week);

  // Each rounds down, so that together they stay within the power.
  const wanted = new Map(choices.map(({ id, share }) => [id, (power.present * share) / ONE]));
  const votesFor = (id: string): bigint => wanted.get(id) ?? 0n;
  const standings = await readStandings(context, week, context.account, [...wanted.keys()]);
  const unlisted = standings.find(({ id, isListed, own }) => !isListed && votesFor(id) > own);
  if (unlisted) throw notListed(choices.find(({ id }) => id === unlisted.id) as LoadedFarm);
  const changed = standings.filter(({ id, own }) => votesFor(id) !== own).map(({ id }) => id);

  const write = (votes: bigint): string => writeShortDecimal(votes, token.decimals);
  const used = write(sum([...wanted.values()]));
  const votes = choices.map(({ id, info, share }) => ({
    farm: info,
    votes: write(votesFor(id)),
    share: writePercent(share),
  }));
  const result = { ...periodOf([week, 1n]), power: write(power.present), used, votes };
  if (changed.length === 0)
    return { calls: [], expected: { result, movements: [], message: "That is the ballot already" } };

  const end = writeTime(week + WEEK);
  const shares = showSome(votes.map((each) => `${each.share} for the ${each.farm.name}`));
  const message = shares ? `Cast ${used} votes until ${end}: ${shares}` : "Take back all of this week's votes";
  const waiting = `Another ${write(power.next - power.present)} votes came after the week began, and count from ${end}.`;
  return {
    calls: [
      { contract, steps: [contract.interface.encodeFunctionData("vote", [week, changed, changed.map(votesFor)])] },
    ],
    warnings: [
      ...warnIfLate(context, week),
      ...(power.next > power.present ? [waiting] : []),
      ...choices.flatMap(warningsAbout),
    ],
    units: { tokenIn: token },
    // A preview that is sent later must replace the ballot as it is by then, and only in its own week.
    recheck: async (later) => checkWeek(later, week),
    countsFromNow: true,
    expected: { result, movements: [], message },
  };
}

/** The farms that get a share. */
async function readChoices(
  context: Context,
  votes: Parsed<typeof OPTIONS>["votes"],
): Promise<(LoadedFarm & { share: bigint })[]> {
  const total = sum(votes.map(({ share }) => share));
  if (total > ONE) {
    throw invalidOption(phrase`${VOTES} gives out ${writePercent(total)} in all.`, "Keep the shares within 100%.");
  }
  const choices = await Promise.all(
    votes.map(async ({ farm: name, share }) => ({ ...(await chooseFarm(context, name)), share })),
  );
  const repeated = choices.find(({ id }, place) => choices.findIndex((each) => each.id === id) < place);
  if (repeated) throw invalidOption(phrase`${VOTES} names the ${repeated.info.name} twice.`);
  return choices.filter(({ share }) => share > 0n);
}

function checkWeek({ now }: Context, week: bigint): void {
  const present = weekOf(now);
  if (week === present) return;
  const sentence = `The vote is for the week that starts at ${writeTime(week)}, and this one began at ${writeTime(present)}.`;
  const remedy = phrase`Votes count only in their own week. See this one's with ${term.function("listGauges")}, and vote again.`;
  throw new TickworkError("WrongWeek", sentence, remedy, {
    args: [week, present],
    values: { week: dateOf(week), present: dateOf(present) },
  });
}

function warnIfLate({ now }: Context, week: bigint): string[] {
  const left = week + WEEK - now;
  if (left > LATE) return [];
  return [
    `Voting ends in ${formatDuration(left)}, at ${writeTime(week + WEEK)}. If this vote is mined after that, it ` +
      `fails and counts in neither week.`,
  ];
}

function notListed({ id, info }: LoadedFarm): TickworkError {
  const remedy = phrase`Choose from ${term.function("listGauges")}.`;
  return new TickworkError("FarmNotListed", `The ${info.name} is not listed, so it can gain no votes.`, remedy, {
    args: [id],
  });
}
