// What an order that is about to be filled has to show, as the model sees it.
import { NATIVE } from "../../../checks/fuzz/deployment";
import { tokenInOf, tokenOutOf } from "../../../checks/fuzz/paths";
import type { Order, RangeHop } from "../../../checks/fuzz/range/routes";
import type { World } from "../../../checks/fuzz/world";
import { edgeOf } from "../exact";

const isRepeated = (values: string[]) => new Set(values).size < values.length;
const namesOf = (facts: Record<string, boolean>) => Object.keys(facts).filter((name) => facts[name]);

/** Makes one hop's trade on the model. */
function tradeHop(world: World, { pool, lowerIn: xToY }: RangeHop, amount: bigint, byAmountIn: boolean) {
  const { model } = pool;
  const waiting = model.unsettled[xToY ? 0 : 1];
  const next = model.nextTick(xToY);
  const offset = amount - pool.amountTo(next, xToY, byAmountIn);
  const [trigger] = pool.ahead(pool.books.triggers, xToY);
  const fromTrigger = trigger === undefined ? undefined : amount - pool.amountTo(trigger, xToY, byAmountIn);
  const { amountIn, amountOut, fee, ticks } = pool.trade(world, xToY, amount, byAmountIn);

  const fills = ticks.some((tick) => Number(tick) === trigger);
  const { isRunning } = pool.farm.meter(world);
  const isEmptyBeyond = (tick: number) =>
    !model.positions.some(({ lower, upper }) => (xToY ? lower < tick && tick <= upper : lower <= tick && tick < upper));
  const way = `${xToY ? "X to Y" : "Y to X"} by ${byAmountIn ? "input" : "output"}`;
  const isLast = Math.abs(next) === edgeOf(model.spacing);
  const clock = model.keepsTime ? (pool.startedLate ? "a late clock" : "a clock") : "no clock";
  const kinds = namesOf({
    [way]: true,
    [`${way} at ${offset} wei from a tick`]: offset ** 2n <= 4n && !isLast,
    "stops just short of the last tick": offset ** 2n <= 4n && isLast,
    [`${way} ending on a tick`]: model.price === model.priceAt(next),
    [`crosses with ${clock}`]: ticks.length > 0,
    [`${way} at ${fromTrigger} wei from a trigger`]: fromTrigger !== undefined && fromTrigger ** 2n <= 4n,
    "fills an order": fills,
    "fills an order under a meter": fills && isRunning,
    [`crosses ${isRunning ? "under a meter" : "after a meter has run out"}`]: pool.farm.wasMetered && ticks.length > 0,
    "leaves the price on an open trigger": pool.books.triggers.some((tick) => model.priceAt(tick) === model.price),
    "feeds an oracle": pool.oracle !== undefined,
    [`is charged ${model.feeRate < pool.cap ? "under" : "at"} a hook's cap`]: pool.hook !== undefined,
    "meets a hook, an oracle, an order and a meter": pool.hook && pool.oracle && trigger !== undefined && isRunning,
    "crosses several ticks": ticks.length > 1,
    "crosses a gap": ticks.map(Number).some(isEmptyBeyond),
    "overflows the waiting fees": ticks.length === 0 && fee < 2n ** 64n && waiting + fee >= 2n ** 64n,
    "just fills the waiting fees": model.unsettled.includes(2n ** 64n - 1n),
    "pays a fee beyond 64 bits": ticks.length === 0 && fee >= 2n ** 64n,
    "pays the protocol": fee > 0n && model.share > 0n,
  });
  return { kinds, otherEnd: byAmountIn ? amountOut : amountIn };
}

export function kindsOf(world: World, { hops, amount, byAmountIn }: Order) {
  const tokens = [tokenInOf(hops), ...hops.map(({ tokenOut }) => tokenOut)];
  const kinds = namesOf({
    [`path of ${hops.length}`]: true,
    "takes the coin": tokenInOf(hops) === NATIVE,
    "gives the coin": tokenOutOf(hops) === NATIVE,
    "returns to a token": isRepeated(tokens),
    "ends with its first token": tokenInOf(hops) === tokenOutOf(hops),
    "has two tokens of one low byte": !isRepeated(tokens) && isRepeated(tokens.map((token) => token.slice(-2))),
  });
  world.dryRun(() => {
    for (const hop of byAmountIn ? hops : hops.toReversed()) {
      const traded = tradeHop(world, hop, amount, byAmountIn);
      kinds.push(...traded.kinds);
      amount = traded.otherEnd;
    }
  });
  return [...new Set(kinds)];
}
