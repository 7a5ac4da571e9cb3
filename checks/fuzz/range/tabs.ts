// Loans and netted batches, and the calls that only the holder of a tab may make.
import { MaxInt256, MinInt256 } from "ethers";
import { MAX_UINT128, min } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import type { Call, Operation, Quote } from "../call";
import { calldataOf, resultOf } from "../contract";
import { NATIVE } from "../deployment";
import { defined } from "../lists";
import { sequence } from "../multicall";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import { anySteps, anyValue, batch, withValue, type RangeOperation } from "./batches";

/** Chooses a call to any contract, with its coin, for `from` to make. */
type StepOperation = (world: World, random: Random, from: string) => Call | undefined;

/** Mostly one that is on the tab, or else one that the exchange holds. */
function anyToken({ tokens, payments, ledger, deployment }: World, random: Random): string {
  const onTab = tokens.filter((token) => payments.balanceOf(token) !== 0n);
  const held = tokens.filter((token) => ledger.of(token, deployment.clamm) > 0n);
  const likely = random.maybePick(onTab.length > 0 && !random.oneIn(4) ? onTab : held) ?? NATIVE;
  return random.mostly(likely, tokens);
}

export function borrow(world: World, random: Random, from = world.anyUser(random)): Call {
  const { payments, ledger, journal, deployment } = world;
  const { clamm } = deployment;
  const token = anyToken(world, random);
  const held = ledger.of(token, clamm);
  const amount = min(random.mostly(random.pick([held, random.size(held + 1n)]), [0n, held + 1n], 8), MAX_UINT128);
  const recipient = random.flag() ? from : world.anyRecipient(random, clamm);
  return {
    ...clamm.prepare("borrow", token, amount, recipient),
    from,
    predict() {
      payments.checkHolder();
      refuseIf(amount === 0n, "AmountIsZero");
      checkRecipient(recipient, clamm);
      payments.putOnTab(token, -amount);
      journal.emit("Borrowed", from, token, recipient, amount);
      ledger.move(token, clamm, recipient, amount);
    },
  };
}

export function repayNative(world: World, random: Random, from = world.anyUser(random)): Call {
  return { ...world.deployment.clamm.prepare("repayNative"), from, predict: () => world.payments.checkHolder() };
}

export function keepAsCredit(world: World, random: Random, from = world.anyUser(random)): Call {
  const { payments, exchange, tokens, deployment } = world;
  const any = anyToken(world, random);
  const token = random.mostly(
    random.maybePick(tokens.filter((each) => payments.balanceOf(each) > 0n)) ?? any,
    [any],
    4,
  );
  return {
    ...deployment.clamm.prepare("keepAsCredit", token),
    from,
    predict() {
      payments.checkHolder();
      const balance = payments.balanceOf(token);
      if (balance <= 0n) return;
      payments.putOnTab(token, -balance);
      exchange.addCredit(world, from, token, balance);
      world.count("balances kept as credit");
    },
  };
}

export function checkTab(world: World, random: Random, from = world.anyUser(random)): Call {
  const { payments, deployment } = world;
  const token = anyToken(world, random);
  const balance = payments.balanceOf(token);
  const least = random.mostly(balance, [balance - 1n, balance + 1n, balance + 1n, MinInt256, MaxInt256], 2);
  return {
    ...deployment.clamm.prepare("checkTab", token, least),
    from,
    predict() {
      payments.checkHolder();
      refuseIf(payments.balanceOf(token) < least, "TabUnderMinimum");
    },
  };
}

/** A view, called from inside a transaction. */
function asked(world: World, from: string, quote: Quote): Call {
  return { ...quote, from, predict: () => world.foresee(quote.predict) };
}

export function readTab(world: World, random: Random, from: string): Call {
  const { payments, deployment } = world;
  const token = anyToken(world, random);
  const predict = (): unknown => [payments.holder, payments.balanceOf(token)];
  return asked(world, from, { ...deployment.clamm.prepare("getTab", token), predict });
}

/** The quote for a call, in place of the call. */
export const quoteOnly =
  (operation: StepOperation): StepOperation =>
  (world, random, from) => {
    const quote = operation(world, random, from)?.quote;
    return quote && asked(world, from, quote);
  };

/** A call to the exchange, which comes with coin half of the time. */
export const maybeWithCoin =
  (operation: RangeOperation): StepOperation =>
  (world, random, from) => {
    const call = operation(world, random, from);
    return call && withValue(world, call, random.flag() ? anyValue(world, random, from) : 0n);
  };

export function nettedBatchOf(operations: readonly RangeOperation[]): RangeOperation {
  return (world, random, from = world.anyUser(random)) => {
    const onTab = <T>(run: () => T): T => world.payments.onTab(world, run);
    const call = batch(world, random, from, operations, onTab);
    return { ...call, method: "multicallNet", predict: () => onTab(call.predict) };
  };
}

/** Has the users that are contracts make some calls, in one transaction. */
function play(world: World, from: string, steps: readonly Call[]): Call {
  const args = steps.map((step) => {
    return { sender: step.from, target: step.to, value: step.value ?? 0n, data: calldataOf(step) };
  });
  const call = world.accountAt(from).prepare("play", args);
  return sequence({ ...call, from }, steps, (step) => world.predict(step));
}

/** The holder's `onFlash` plays the steps. If `from` is no contract there is no call. */
export function flash(world: World, from: string, steps: readonly Call[]): Call | undefined {
  const { clamm, accounts } = world.deployment;
  if (!accounts.some(({ address }) => address === from)) return undefined;
  const callback = play(world, from, steps);
  const call = clamm.prepare("flash", calldataOf(callback));
  return {
    ...{ ...call, from, parts: steps },
    predict: () => world.payments.onTab(world, callback.predict),
    decode: (output) => resultOf(callback, call.decode(output)),
  };
}

/** Most steps are the holder's, and the others a stranger's. They cannot spend the coin that opens the tab. */
export function flashOf(operations: readonly StepOperation[]): (world: World, random: Random, from?: string) => Call {
  return (world, random, from = world.anyAccount(random)) => {
    const value = anyValue(world, random, from);
    const opening = (steps: Call[]): Call => defined(flash(world, from, steps));
    const draw = (): Call | undefined =>
      random.pick(operations)(world, random, random.mostly(from, [world.anyAccount(random)], 2));
    const steps = anySteps(world, random, draw, (choose) => {
      const predict = (): void => world.payments.onTab(world, choose);
      world.predict(withValue(world, { ...opening([]), predict }, value));
    });
    return withValue(world, opening(steps), value);
  };
}

/** Calls that follow each other in one transaction, where each would meet what a tab before it had left behind. */
export function inOneTransaction(operations: readonly StepOperation[]): Operation {
  return (world, random) => {
    const draw = (): Call | undefined => random.pick(operations)(world, random, world.anyAccount(random));
    const steps = anySteps(world, random, draw, (choose) => choose());
    return play(world, world.anyAccount(random), steps);
  };
}
