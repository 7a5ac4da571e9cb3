// Each quorum makes a bribe another offer, so one token can have very many. The votes say what each owes, which spares
// asking about it, and keeps those that have been paid from taking the place of one that has not.
import { max, sum } from "../../base/integers";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { offerIdOf, partOfBribe, type Lot, type Schedule } from "../incentives/offers";

/** Of one week, for the bribe's farm. */
interface Turnout {
  forFarm: bigint;
  byVoter: bigint;
}

/** What an account gets of one week's amount, rounded down as the contract does. */
type Part = (amount: bigint, quorum: bigint, turnout: Turnout) => bigint;

export const votersPart: Part = (pot, quorum, { forFarm, byVoter }) => partOfBribe(pot, quorum, byVoter, forFarm);

export const refundeesPart: Part = (funded, quorum, { forFarm }) => (funded * max(quorum - forFarm, 0n)) / quorum;

/**
 * The bribes that still owe an account something, and how much.
 *
 * @param bribes With only weeks that have ended.
 * @param paid What the account has had, by the offer's id.
 */
export async function readUnpaidBribes(
  view: View,
  account: string,
  bribes: Schedule[],
  { partOf, paid }: { partOf: Part; paid: Map<string, bigint> },
): Promise<(Schedule & Lot)[]> {
  const turnouts = new Map<string, Promise<Turnout>>();
  const readTurnout = (farm: string, week: bigint): Promise<Turnout> => {
    const turnout = turnouts.get(`${farm} ${week}`) ?? incentivesIn(view).rewards.getVotes(week, farm, account);
    turnouts.set(`${farm} ${week}`, turnout);
    return turnout;
  };
  const lots = bribes.map(async ({ offer, pots }) => {
    const parts = [...pots].map(async ([week, pot]) => partOf(pot, offer.quorum, await readTurnout(offer.farm, week)));
    return { offer, pots, units: sum(await Promise.all(parts)) - (paid.get(offerIdOf(offer)) ?? 0n) };
  });
  return (await Promise.all(lots)).filter(({ units }) => units > 0n);
}
