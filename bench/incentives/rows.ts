import { BinKind } from "../../sdk";
import { E18, type Account } from "../environment";
import type { Row } from "../measurement";
import { range } from "../numbers";
import { ON_NEW_TICKS } from "../range/rows";
import { DEADLINE, LIMIT_FACTOR, type PendingTransaction } from "../venues/venue";
import { WEEKLY_POT, type IncentiveFixture, type IncentiveMeasurement, type IncentiveWork } from "./fixture";
import { goToWeek, week } from "./weeks";

type IncentiveRow = Row<IncentiveFixture, IncentiveWork>;
type Scene = Pick<IncentiveRow, "work" | "run">;

const VOTES = 100;
const UNITS = 3;

/** The bins of tick 0 hold both tokens, and those below it only A. */
const BELOW_PRICE = [-1];
const AT_PRICE = [0];
const AROUND_PRICE = range(-5, 5);

function funding(weeks: number): Scene {
  async function run(fixture: IncentiveFixture): Promise<IncentiveMeasurement> {
    const offer = fixture.offerOn(await fixture.range.pool());
    await goToWeek(0);
    return fixture.measure(offer.farm, () => fixture.fund(fixture.env.user, offer, weeks));
  }
  return { work: { rewardTokens: -weeks * WEEKLY_POT }, run };
}

/** The user's position is the pool's only one, and so earns every pot. */
function claiming(weeks: number, first = 1): Scene {
  async function run(fixture: IncentiveFixture): Promise<IncentiveMeasurement> {
    const { range, rewards, env } = fixture;
    const pool = await range.create({});
    await range.open(env.user, pool, ON_NEW_TICKS);
    const offer = fixture.offerOn(pool);
    await goToWeek(first - 1);
    await fixture.fund(env.provider, offer, weeks, first);
    await goToWeek(first);
    await range.venue.add(env.user, pool, ON_NEW_TICKS);
    await goToWeek(first + weeks);

    const { id } = await range.clamm.getPosition(env.user, 0);
    return fixture.measure(offer.farm, () => rewards.claim(offer, id, 0, week(first), weeks, env.user));
  }
  return { work: { rewardTokens: weeks * WEEKLY_POT }, run };
}

/** @param earlier Who has voted for the farm in this week already. */
function voting({ earlier, isMetered = true }: { earlier?: "user" | "provider"; isMetered?: boolean }): Scene {
  async function run(fixture: IncentiveFixture): Promise<IncentiveMeasurement> {
    const pool = await fixture.prepareVote();
    await goToWeek(0);
    const { farm } = fixture.offerOn(pool);
    if (isMetered) await fixture.range.clamm.extendMeter(farm, week(0));
    if (earlier) await fixture.vote(fixture.env[earlier], pool, VOTES);
    const votes = earlier === "user" ? 2 * VOTES : VOTES;
    return fixture.measure(farm, () => fixture.vote(fixture.env.user, pool, votes));
  }
  return { work: { votes: VOTES }, run };
}

async function claimBribe(fixture: IncentiveFixture): Promise<IncentiveMeasurement> {
  const { provider, user } = fixture.env;
  const pool = await fixture.prepareVote();
  const bribe = fixture.offerOn(pool, 1n);
  await goToWeek(0);
  await fixture.fund(provider, bribe, 1);
  for (const voter of [provider, user]) await fixture.vote(voter, pool, VOTES);
  await goToWeek(1);
  return fixture.measure(bribe.farm, () => fixture.rewards.claim(bribe, 0, 0, week(0), 1, user));
}

/** A farm of some of the usual bin pool's bins. Its meter runs, and the provider has units. */
async function binFarm(fixture: IncentiveFixture, ticks: number[]): Promise<string> {
  const { binFarms } = fixture;
  const pool = await fixture.bins.pool();
  const binIds = await Promise.all(ticks.map((tick) => pool.binIdByTickKind(tick, BinKind.Static)));
  const weights = binIds.map(() => E18);
  const farm = await binFarms.createFarm.staticCall(pool, binIds, weights);
  await binFarms.createFarm(pool, binIds, weights);
  await goToWeek(0);
  await binFarms.extendMeter(farm, week(0));
  await deposit(fixture, fixture.env.provider, farm);
  return farm;
}

async function deposit({ binFarms }: IncentiveFixture, holder: Account, farm: string): PendingTransaction {
  const most = 100n * E18;
  return binFarms.connect(holder).deposit(farm, BigInt(UNITS) * E18, most, most, holder, DEADLINE);
}

function depositing(ticks: number[]): Scene {
  async function run(fixture: IncentiveFixture): Promise<IncentiveMeasurement> {
    const farm = await binFarm(fixture, ticks);
    return fixture.measure(farm, () => deposit(fixture, fixture.env.user, farm));
  }
  return { work: { units: UNITS }, run };
}

function withdrawing(ticks: number[]): Scene {
  async function run(fixture: IncentiveFixture): Promise<IncentiveMeasurement> {
    const { user } = fixture.env;
    const farm = await binFarm(fixture, ticks);
    await deposit(fixture, user, farm);
    const least = E18 / LIMIT_FACTOR;
    const payout = { recipient: user, minAmountA: least, minAmountB: ticks.includes(0) ? least : 0n, unwrap: false };
    return fixture.measure(farm, () => fixture.binFarms.withdraw(farm, BigInt(UNITS) * E18, payout, DEADLINE));
  }
  return { work: { units: -UNITS }, run };
}

export const INCENTIVE_ROWS: IncentiveRow[] = [
  { id: "I6a", title: "fund a new farm for 1 week", ...funding(1) },
  { id: "I6b", title: "for 4 weeks", ...funding(4) },
  { id: "I6c", title: "for 52 weeks", ...funding(52) },
  { id: "I7a", title: "a position's first claim, of 1 week", ...claiming(1) },
  { id: "I7b", title: "of 4 weeks", ...claiming(4) },
  { id: "I7c", title: "of 52 weeks", ...claiming(52) },
  { id: "I7d", title: "of 4 weeks, starting with an odd one", ...claiming(4, 0) },
  { id: "I8a", title: "vote again in a week", ...voting({ earlier: "user" }) },
  { id: "I8b", title: "vote, as a week's first voter", ...voting({}) },
  { id: "I8c", title: "vote, as its second", ...voting({ earlier: "provider" }) },
  { id: "I8d", title: "claim a bribe", work: { rewardTokens: WEEKLY_POT / 2 }, run: claimBribe },
  { id: "I8e", title: "a first vote that starts a meter", ...voting({ isMetered: false }) },
  { id: "I9a", title: "deposit in a bin farm, 1 bin", ...depositing(BELOW_PRICE) },
  { id: "I9b", title: "deposit, 10 bins", ...depositing(AROUND_PRICE) },
  { id: "I9c", title: "withdraw, 1 bin", ...withdrawing(BELOW_PRICE) },
  { id: "I9d", title: "withdraw, 10 bins", ...withdrawing(AROUND_PRICE) },
  { id: "I9e", title: "deposit, 1 bin with both tokens", ...depositing(AT_PRICE) },
  { id: "I9f", title: "withdraw, 1 bin with both tokens", ...withdrawing(AT_PRICE) },
];
