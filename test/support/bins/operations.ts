import fc from "fast-check";
import { type Dice, pick } from "../random/dice";
import { anyDeposit, anyMigration, anyWithdrawal, firstDeposit, orderAhead, orderToLimit } from "./choices";
import { W } from "./curve";
import type { Mirror } from "./mirror";

/** The size of the largest deposit, in shares. */
export interface Scale {
  shares: bigint;
}

export function seed(mirror: Mirror, { user }: Dice, { shares }: Scale) {
  const { kind, ticks, amounts } = firstDeposit(mirror.model, shares);
  return mirror.add(user, kind, ticks, amounts);
}

function deposit(mirror: Mirror, dice: Dice, { shares }: Scale) {
  const { kind, ticks, amounts } = anyDeposit(mirror.model, dice, shares);
  return mirror.add(dice.user, kind, ticks, amounts);
}

const tradeOn = (mirror: Mirror, dice: Dice) => mirror.swap(orderAhead(mirror.model, dice));
const tradeToLimit = (mirror: Mirror, dice: Dice) => mirror.swap(orderToLimit(mirror.model, dice));
const migrate = (mirror: Mirror, dice: Dice) => mirror.migrate(...anyMigration(mirror.model, dice));

function withdraw(mirror: Mirror, dice: Dice) {
  const { binIds, amounts } = anyWithdrawal(mirror.model, dice, String(dice.user));
  return mirror.remove(dice.user, binIds, amounts);
}

async function borrow(mirror: Mirror, dice: Dice) {
  const [a, b] = await mirror.balances();
  return mirror.borrow((a * BigInt(dice.a % 3)) / 2n, (b * BigInt(dice.b % 3)) / 2n);
}

async function govern(mirror: Mirror, dice: Dice) {
  await mirror.claimProtocolFee(dice.flag);
  await mirror.setProtocolRates(pick([0n, 1n, 100n, 250n], dice.a), pick([0n, 1n, W / 50n], dice.b));
}

const WEIGHTS = new Map<(mirror: Mirror, dice: Dice, scale: Scale) => Promise<unknown>, number>([
  [seed, 1],
  [deposit, 8],
  [tradeOn, 14],
  [tradeToLimit, 2],
  [withdraw, 3],
  [migrate, 2],
  [borrow, 1],
  [govern, 1],
]);

export const anyOperation = fc.oneof(
  ...[...WEIGHTS].map(([operation, weight]) => ({ arbitrary: fc.constant(operation), weight })),
);
