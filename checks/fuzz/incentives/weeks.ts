// The weeks that calls name, and the moments at which a week's rules change.
import { DAY, WEEK, weekOf } from "../../../test/support/escrow/votes";
import { YOUTH } from "../../../test/support/incentives/meter";
import { refuseIf } from "../../../test/support/model";
import type { Random } from "../random";
import type { World } from "../world";

export type Weeks = readonly [firstWeek: number, weekCount: number];

/** How many weeks past the present one a meter can be made to run. */
export const HORIZON = 52;
const MAX_WEEKS = HORIZON + 1;

export const listWeeks = ([first, count]: Weeks): number[] => Array.from({ length: count }, (_, i) => first + i * WEEK);

export const lastOf = ([first, count]: Weeks): number => first + (count - 1) * WEEK;

/** The start of the week so many from the present one. */
export const weekAhead = ({ now }: World, weeks: number): number => weekOf(now) + weeks * WEEK;

/** The two weeks before the present one, that one, and the next. */
export const weeksAround = (world: World): Weeks => [weekAhead(world, -2), 4];

/** As few runs as cover these weeks. */
export function runsOver(weeks: readonly number[]): Weeks[] {
  const runs: [number, number][] = [];
  for (const week of weeks.toSorted((a, b) => a - b)) {
    const run = runs.at(-1);
    if (run && week < run[0] + MAX_WEEKS * WEEK) run[1] = (week - run[0]) / WEEK + 1;
    else runs.push([week, 1]);
  }
  return runs;
}

const areWeeks = ([first, count]: Weeks): boolean => first % WEEK === 0 && count >= 1 && count <= MAX_WEEKS;

/** @param earliest With `latest`, how far the call may reach. */
export function checkWeeks(weeks: Weeks, earliest = 0, latest = Infinity): void {
  refuseIf(!areWeeks(weeks) || weeks[0] < earliest || lastOf(weeks) > latest, "InvalidWeeks");
}

/** Mostly as given, and now and then the longest run, or one that no call takes. */
export function maybeOdd(random: Random, [first, count]: Weeks): Weeks {
  const odd: Weeks[] = [
    [first, MAX_WEEKS],
    [first, MAX_WEEKS + 1],
    [first, 0],
    [first + random.pick([-1, 1]), count],
  ];
  return random.mostly([first, count], odd, 12);
}

/** Goes to within a second of a week's end, or of five minutes from it. Rarely that is a week up to a year away. */
export function waitForEdge(world: World, random: Random): undefined {
  const edge = weekAhead(world, 1);
  const marks = [edge, edge, edge, edge - YOUTH, edge - YOUTH / 2, edge + YOUTH, world.now + DAY];
  const farOff = [2, random.below(HORIZON), HORIZON].map((weeks) => edge + weeks * WEEK);
  const mark = random.mostly(random.pick(marks), farOff, 12);
  world.deployment.chain.now = Math.max(world.now, mark + random.below(3) - 1);
  for (const farm of world.farms) world.touch(farm);
  return undefined;
}
