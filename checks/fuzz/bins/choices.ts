// What a random run does to a bin pool, given the pool as it stands.
import type { Deposit, Withdrawal } from "../../../test/support/bins/checker";
import { W } from "../../../test/support/bins/curve";
import type { BinModel, SwapOrder } from "../../../test/support/bins/model";
import { orderOf, span } from "../../../test/support/bins/orders";
import { max, min, sum } from "../../../test/support/exact";
import { type Dice, pick, sizeUpTo } from "../../../test/support/random/dice";
import { defined } from "../lists";

const evenly = (kind: number, ticks: number[], shares: bigint): Deposit => ({
  kind,
  ticks,
  amounts: ticks.map(() => shares),
});

/** Static liquidity on both sides of the price, without which a run would hardly trade. */
export const firstDeposit = ({ activeTick }: BinModel, shares: bigint): Deposit =>
  evenly(0, span(activeTick - 2, activeTick + 2), shares);

/** Mostly moving bins around the average, where they will meet. One in four is dust, whatever `most` is. */
export function anyDeposit(model: BinModel, dice: Dice, most: bigint): Deposit {
  const centre = dice.flag ? Number(model.getState().lastTwaD8 / 10n ** 8n) : model.activeTick;
  const first = centre - 2 + (dice.a % 4);
  const shares = dice.c % 4 === 0 ? 10n ** 8n - 2n + (dice.digits % 5n) ** 9n : 10n ** 8n + sizeUpTo(most, dice);
  const kind = defined(pick([0, 1, 1, 2, 2, 3, 3], dice.b >> 1));
  return evenly(kind, span(first, first + (dice.b % 2)), shares);
}

/** Trades a few ticks on, and comes to rest anywhere in the last one, or within two units of its end. */
export function orderAhead(model: BinModel, dice: Dice): SwapOrder {
  const { activeTick } = model;
  const tokenAIn = dice.flag;
  const ahead = [...model.ticks.keys()]
    .filter((tick) => (tokenAIn ? tick >= activeTick : tick <= activeTick))
    .sort((a, b) => (tokenAIn ? a - b : b - a))
    .map((tick) => model.getTick(tick)[tokenAIn ? "reserveB" : "reserveA"])
    .slice(0, 1 + (dice.a % 3));
  const last = ahead.pop() ?? 0n;
  const toEdge = dice.b % 3 === 0;
  const wanted = sum(ahead) + (toEdge ? last : (last * BigInt(dice.c % 100)) / 100n);
  const output = min((wanted * 10n ** BigInt(model.decimals[tokenAIn ? 1 : 0])) / W, 2n ** 128n - 3n);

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
export function orderToLimit({ activeTick }: BinModel, dice: Dice): SwapOrder {
  const tickLimit = activeTick + (dice.flag ? 1 : -1) * ((dice.a % 4) - 1);
  return orderOf(dice.flag, sizeUpTo(2n ** 129n, dice), { exactOutput: dice.otherFlag, tickLimit });
}

export const binsOf = (model: BinModel, account: string): number[] =>
  [...model.bins.keys()].filter((id) => model.balanceOf(account, id) > 0n);

export function anyWithdrawal(model: BinModel, dice: Dice, account: string): Withdrawal {
  const id = pick(binsOf(model, account), dice.a) ?? 1;
  const held = model.balanceOf(account, id);
  return { binIds: [id], amounts: [defined(pick([held, held / 2n, sizeUpTo(held + 1n, dice), held + 1n], dice.b))] };
}

/** A bin, with a limit on the steps. It prefers one that has somewhere to go. */
export function anyMigration(model: BinModel, dice: Dice): [binId: number, maxRecursion: number] {
  const buried = [...model.bins.keys()].filter((id) => model.getBin(Number(model.getBin(id).mergeId)).mergeId !== 0n);
  return [pick(buried, dice.a) ?? dice.a % 40, dice.b % 3];
}
