// What the bin positions and the bin farms have in common, as contracts that buy and sell shares for their callers.
import type { Withdrawal } from "../../../test/support/bins/checker";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import type { AnyContract } from "../contract";
import { NATIVE } from "../deployment";
import { SIDES, type Pair } from "../lists";
import { anyPayee, checkPayee, deliver, Payer } from "../periphery";
import type { Random } from "../random";
import type { World } from "../world";
import type { BinPoolState, Subaccount } from "./pool";

export interface Payout {
  recipient: string;
  unwrap: boolean;
  minAmountA: bigint;
  minAmountB: bigint;
}

export function payoutTo(recipient: string, unwrap: boolean): Payout {
  return { recipient, unwrap, minAmountA: 0n, minAmountB: 0n };
}

/** What comes with a deposit: none, or ample, or seldom too little. */
export const anyCoin = ({ ledger }: World, random: Random, from: string): bigint =>
  random.flag() ? 0n : random.mostly(ledger.of(NATIVE, from) / 2n, [1n], 8);

/** A call that brought coin pays the wrapped coin out of it, and gets back the rest. */
export function payForShares(
  world: World,
  provider: AnyContract,
  { tokens, contract }: BinPoolState,
  from: string,
  value: bigint,
  cost: Pair<bigint>,
): void {
  const payer = new Payer(world, provider, from, value);
  for (const i of SIDES) {
    const isCoin = tokens[i] === world.deployment.wrapped.address && value > 0n;
    payer.charge([isCoin ? NATIVE : tokens[i], tokens[i]], contract, cost[i]);
    world.count(`deposits of coin through ${provider.name}`, Number(isCoin && cost[i] > 0n));
  }
  payer.refund();
}

export function sellShares(
  world: World,
  provider: AnyContract,
  pool: BinPoolState,
  subaccount: Subaccount,
  shares: Withdrawal,
  payout: Payout,
): Pair<bigint> {
  checkPayee(world, payout.recipient, provider);
  refuseIf(payout.recipient === pool.contract.address, "InvalidRecipient");
  const paid = pool.withdraw(world, provider.address, subaccount, provider, shares);
  refuseIf(paid[0] < payout.minAmountA || paid[1] < payout.minAmountB, "PayoutUnderMinimum");
  for (const i of SIDES) {
    const token = pool.tokens[i];
    const isCoin = payout.unwrap && token === world.deployment.wrapped.address;
    deliver(world, provider, [token, isCoin ? NATIVE : token], payout.recipient, paid[i]);
    world.count(`withdrawals of coin through ${provider.name}`, Number(isCoin && paid[i] > 0n));
  }
  return paid;
}

/** The least payout is sometimes just what is due, or one unit more. */
export function withAnyPayout(
  world: World,
  random: Random,
  provider: AnyContract,
  pool: BinPoolState,
  callFor: (payout: Payout) => Call<Pair<bigint>>,
): Call {
  const recipient = random.mostly(anyPayee(world, random, provider), [pool.contract.address], 48);
  const payout = payoutTo(recipient, random.flag());
  const call = callFor(payout);
  const due = random.oneIn(4) && world.dryRun(call.predict).result;
  if (due) {
    payout.minAmountA = due[0] + BigInt(random.oneIn(6));
    payout.minAmountB = due[1] + BigInt(random.oneIn(6));
  }
  return call;
}
