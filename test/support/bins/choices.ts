// What a random run does to a bin pool, given the pool as it stands.
import { max, min, sum } from "../exact";
import { type Dice, pick, sizeUpTo } from "../random/dice";
import { W } from "./curve";
import type { BinModel } from "./model";
import { orderOf, span } from "./orders";

const evenly = (kind: number, ticks: number[], shares: bigint) => ({ kind, ticks, amounts: ticks.map(() => shares) });

/** Static liquidity on both sides of the price, without which a run would hardly trade. */
export const firstDeposit = ({ activeTick }: BinModel, shares: bigint) =>
  evenly(0, span(activeTick - 2, activeTick + 2), shares);

/** Mostly moving bins around the average, where they will meet. One in four is dust, whatever `most` is. */
export function anyDeposit(model: BinModel, dice: Dice, most: bigint) {
  const centre = dice.flag ? Number(model.getState().lastTwaD8 / 10n ** 8n) : model.activeTick;
  const first = centre - 2 + (dice.a % 4);
  const shares = dice.c % 4 === 0 ? 10n ** 8n - 2n + (dice.digits % 5n) ** 9n : 10n ** 8n + sizeUpTo(most, dice);
  return evenly(pick([0, 1, 1, 2, 2, 3, 3], dice.b >> 1), span(first, first + (dice.b % 2)), shares);
}

/** Trades a few ticks on, and comes to rest anywhere in the last one, or within two units of its end. */
export function orderAhead(model: BinModel, dice: Dice) {
  const [{ activeTick }, tokenAIn] = [model, dice.flag];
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
  return orderOf(tokenAIn, max(amount + nudge, 0n), { exactOutput: !dice.otherFlag });
}

/** Any amount at all, held to a limit near the price. */
export function orderToLimit({ activeTick }: BinModel, dice: Dice) {
  const tickLimit = activeTick + (dice.flag ? 1 : -1) * ((dice.a % 4) - 1);
  return orderOf(dice.flag, sizeUpTo(2n ** 129n, dice), { exactOutput: dice.otherFlag, tickLimit });
}

export const binsOf = (model: BinModel, account: string) =>
  [...model.bins.keys()].filter((id) => model.balanceOf(account, id) > 0n);

export function anyWithdrawal(model: BinModel, dice: Dice, account: string) {
  const id = pick(binsOf(model, account), dice.a) ?? 1;
  const held = model.balanceOf(account, id);
  return { binIds: [id], amounts: [pick([held, held / 2n, sizeUpTo(held + 1n, dice), held + 1n], dice.b)] };
}

/** A bin, with a limit on the steps. It prefers one that has somewhere to go. */
export function anyMigration(model: BinModel, dice: Dice) {
  const buried = [...model.bins.keys()].filter((id) => model.getBin(Number(model.getBin(id).mergeId)).mergeId !== 0n);
  return [pick(buried, dice.a) ?? dice.a % 40, dice.b % 3] as const;
}
