import { ZeroAddress } from "ethers";
import { MAX_UINT128 } from "../exact";
import { E18 } from "../exchange";
import { pick, sizeUpTo, type Dice } from "../random/dice";
import type { Simulation } from "./simulation";
import { DAY, MAX_DURATION, MIN_DURATION, WEEK, weekOf } from "./votes";

const USERS = [0, 1, 2];

/** Two users, who may be the same. The dice's own `user` knows only two. */
const usersOf = ({ digits }: Dice) => [pick(USERS, Number(digits % 3n)), pick(USERS, Number((digits >> 8n) % 3n))];

const amountOf = (dice: Dice) => (dice.c % 12 === 0 ? pick([0n, MAX_UINT128], dice.b) : sizeUpTo(10n ** 30n, dice));

/** Mostly a few weeks, so that lockups end within a run. */
function durationOf({ b }: Dice) {
  return b % 9 === 0 ? pick([MIN_DURATION - 1, MIN_DURATION, MAX_DURATION + 1], b >> 4) : MIN_DURATION + (b % 40) * DAY;
}

/** Mostly a live id, and sometimes an emptied or an unknown one. */
function idOf({ model }: Simulation, owner: number, die: number) {
  const live = model.liveIds(owner);
  return die % 7 > 0 && live.length > 0 ? pick(live, die >> 3) : (die >> 3) % (model.lockups[owner].length + 1);
}

function stake(run: Simulation, dice: Dice) {
  const [[caller, to], amount, duration] = [usersOf(dice), amountOf(dice), durationOf(dice)];
  const args = [amount, duration, run.users[to]];
  return run.call(caller, "stake", args, () => run.model.stake(caller, amount, duration, to));
}

export function unstakeBy(run: Simulation, caller: number, id: number, to = caller) {
  return run.call(caller, "unstake", [id, run.users[to]], () => run.model.unstake(caller, id, to));
}

function unstake(run: Simulation, dice: Dice) {
  const [caller, to] = usersOf(dice);
  return unstakeBy(run, caller, idOf(run, caller, dice.b), to);
}

function extend(run: Simulation, dice: Dice) {
  const [owner, other] = usersOf(dice);
  const [id, duration, amount] = [idOf(run, owner, dice.c), durationOf(dice), dice.flag ? amountOf(dice) : 0n];
  const [extender = other] = run.model.lockups[owner][id]?.extenders ?? [];
  const caller = dice.otherFlag ? owner : extender;
  const args = [run.users[owner], id, duration, amount];
  return run.call(caller, "extendForAccount", args, () => run.model.extend(caller, owner, id, duration, amount));
}

function merge(run: Simulation, dice: Dice) {
  const [caller] = usersOf(dice);
  const ids = dice.flag ? run.model.liveIds(caller).reverse().slice(0, 3) : [];
  if (ids.length === 0) ids.push(idOf(run, caller, dice.b), idOf(run, caller, dice.c));
  return run.call(caller, "merge", [ids], () => run.model.merge(caller, ids));
}

function approve(run: Simulation, dice: Dice) {
  const [caller, extender] = usersOf(dice);
  const id = idOf(run, caller, dice.b);
  const verb = dice.flag || dice.otherFlag ? "approve" : "revoke";
  return run.call(caller, `${verb}Extender`, [run.users[extender], id], () => run.model[verb](caller, extender, id));
}

function delegate(run: Simulation, dice: Dice) {
  const [caller] = usersOf(dice);
  const to = pick([...USERS, undefined], dice.b);
  return run.call(caller, "delegate", [run.users[to] ?? ZeroAddress], () => (run.model.delegates[caller] = to));
}

export const earn = (run: Simulation, dice: Dice) => run.earn(pick(run.books, dice.b), sizeUpTo(10n * E18, dice));

const claim = (run: Simulation, dice: Dice) => run.claim(usersOf(dice)[0]);

export const OPERATIONS = [stake, stake, stake, unstake, extend, extend, merge, approve, delegate, earn, earn, claim];

/** The next block's time: soon, days later, or within a second of a week's boundary or of a lockup's end. */
export function nextTime({ model }: Simulation, { wait, b, c }: Dice) {
  const { now, lockups } = model;
  const ends = lockups.flat().filter(({ end }) => end > now + 1);
  const boundary = weekOf(now + 2) + WEEK;
  const firstEnd = Math.min(...ends.map(({ end }) => end), now + 2 * WEEK);
  const offset = pick([-1, 0, 1], b >> 8);
  return pick([now + wait, now + 2 * DAY, boundary + offset, boundary + offset, firstEnd + offset], c >> 8);
}
