import fc from "fast-check";
import { max, min, sum } from "../exact";
import { type Dice, pick, sizeUpTo } from "../random/dice";
import { W } from "./curve";
import { orderOf, span } from "./market";
import type { Mirror } from "./mirror";

/** The size of the largest deposit, in shares. The smallest are dust whatever it is. */
export interface Scale {
  shares: bigint;
}

const binsOf = ({ model }: Mirror, user: number) =>
  [...model.bins.keys()].filter((id) => model.balanceOf(String(user), id) > 0n);

/** Static liquidity on both sides of the price, without which a run would hardly trade. */
export function seed(mirror: Mirror, { user }: Dice, { shares }: Scale) {
  const ticks = span(mirror.activeTick - 2, mirror.activeTick + 2);
  return mirror.add(
    user,
    0,
    ticks,
    ticks.map(() => shares),
  );
}

/** Mostly moving bins around the average, where they will meet. One in four is dust. */
function deposit(mirror: Mirror, dice: Dice, scale: Scale) {
  const centre = dice.flag ? Number(mirror.model.getState().lastTwaD8 / 10n ** 8n) : mirror.activeTick;
  const first = centre - 2 + (dice.a % 4);
  const ticks = span(first, first + (dice.b % 2));
  const shares =
    dice.c % 4 === 0 ? 10n ** 8n - 2n + (dice.digits % 5n) ** 9n : 10n ** 8n + sizeUpTo(scale.shares, dice);
  return mirror.add(
    dice.user,
    pick([0, 1, 1, 2, 2, 3, 3], dice.b >> 1),
    ticks,
    ticks.map(() => shares),
  );
}

/** Trades a few ticks on, and comes to rest anywhere in the last one, or within two units of its end. */
function tradeOn(mirror: Mirror, dice: Dice) {
  const { model, activeTick } = mirror;
  const tokenAIn = dice.flag;
  const ahead = [...model.ticks.keys()]
    .filter((tick) => (tokenAIn ? tick >= activeTick : tick <= activeTick))
    .sort((a, b) => (tokenAIn ? a - b : b - a))
    .map((tick) => model.getTick(tick)[tokenAIn ? "reserveB" : "reserveA"])
    .slice(0, 1 + (dice.a % 3));
  const last = ahead.pop() ?? 0n;
  const toEdge = dice.b % 3 === 0;
  const wanted = sum(ahead) + (toEdge ? last : (last * BigInt(dice.c % 100)) / 100n);
  const output = min((wanted * 10n ** BigInt(model.decimals[Number(tokenAIn)])) / W, 2n ** 128n - 3n);

  let amount = output;
  if (dice.otherFlag && output > 0n) {
    try {
      amount = model.clone().swap(orderOf(tokenAIn, output, { exactOutput: true }), 2 ** 40).amountIn;
    } catch {
      // The pool cannot sell that much. Whatever this amount does as an input is as good a test.
    }
  }
  const nudge = toEdge ? BigInt((dice.c % 5) - 2) : 0n;
  return mirror.swap(orderOf(tokenAIn, max(amount + nudge, 0n), { exactOutput: !dice.otherFlag }));
}

/** Any amount at all, held to a limit near the price. */
function tradeToLimit(mirror: Mirror, dice: Dice) {
  const tickLimit = mirror.activeTick + (dice.flag ? 1 : -1) * ((dice.a % 4) - 1);
  return mirror.swap(orderOf(dice.flag, sizeUpTo(2n ** 129n, dice), { exactOutput: dice.otherFlag, tickLimit }));
}

function withdraw(mirror: Mirror, dice: Dice) {
  const id = pick(binsOf(mirror, dice.user), dice.a) ?? 1;
  const held = mirror.model.balanceOf(String(dice.user), id);
  return mirror.remove(dice.user, [id], [pick([held, held / 2n, sizeUpTo(held + 1n, dice), held + 1n], dice.b)]);
}

/** Prefers a bin that has somewhere to go. */
function migrate(mirror: Mirror, dice: Dice) {
  const { model } = mirror;
  const buried = [...model.bins.keys()].filter((id) => model.getBin(Number(model.getBin(id).mergeId)).mergeId !== 0n);
  return mirror.migrate(pick(buried, dice.a) ?? dice.a % 40, dice.b % 3);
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
