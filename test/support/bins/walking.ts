import { max } from "../exact";
import { W } from "./curve";
import { orderOf } from "./market";
import type { Mirror } from "./mirror";

/** Trades until `percent` of what a tick has to give is bought. The tick must have reserves, of 18 decimals. */
export function tradeInto(mirror: Mirror, target: number, percent = 50n) {
  const { model, activeTick } = mirror;
  const tokenAIn = target >= activeTick;
  let output = 0n;
  for (const index of model.ticks.keys()) {
    const reserve = model.getTick(index)[tokenAIn ? "reserveB" : "reserveA"];
    if (index === target) output += max((reserve * percent) / 100n, 1n);
    else if (tokenAIn ? index < target : index > target) output += reserve;
  }
  return mirror.swap(orderOf(tokenAIn, output, { exactOutput: true }));
}

/** Lets a whole lookback pass, then saves the average with a swap too small to shift the price. */
export function catchUp(mirror: Mirror) {
  mirror.wait = mirror.model.lookback;
  return mirror.swap(orderOf(true, W / 10n ** 9n, { exactOutput: true }));
}

/** What an account would be paid for its shares of a bin, in both tokens together. */
export function worthOf({ model }: Mirror, account: number, binId: number) {
  const copy = model.clone();
  copy.migrate(binId, 0);
  const { amountA, amountB } = copy.removeLiquidity(String(account), [binId], [copy.balanceOf(String(account), binId)]);
  return amountA + amountB;
}
