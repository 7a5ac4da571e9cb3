import assert from "node:assert";
import { quoteBinSwap, type BinSnapshot } from "../../../sdk";
import { MAX_UINT128 } from "../exact";
import { expectSame } from "../random/assertions";
import { tradeAsSimulated } from "../random/simulated";
import type { BinModel, SwapOrder, SwapResult } from "./model";
import { splitTick } from "./movement";
import { checkMovement, checkPool, claimsOf, type Claims, type PoolReading } from "./properties";

export interface Deposit {
  kind: number;
  ticks: number[];
  amounts: bigint[];
}

export interface Withdrawal {
  binIds: number[];
  amounts: bigint[];
}

/** The events that are checked, and how many of the last arguments of each. */
const EVENTS = [
  ["PoolAddLiquidity", 3],
  ["PoolRemoveLiquidity", 2],
  ["PoolSwap", 2],
  ["PoolBinMerged", 3],
  ["PoolBinMoved", 4],
  ["PoolTickSplit", 2],
] as const;

type EventName = (typeof EVENTS)[number][0];

/**
 * Applies a bin pool's calls to its model, and compares the pool with the outcome. It knows nothing of chains or
 * payments, so the fuzzer and the scripted tests make the same checks through it.
 */
export class BinPoolChecker {
  /** Whether the pool has been sent tokens unasked, and so may hold more than its reserves. */
  hasDonations = false;
  /** The accounts that have deposited. */
  private readonly accounts = new Set<string>();
  /** What the pool should have logged since its events were last checked. */
  private readonly events: { name: EventName; args: unknown[] }[] = [];

  constructor(private readonly model: BinModel) {}

  deposit(account: string, { kind, ticks, amounts }: Deposit) {
    const result = this.model.addLiquidity(account, kind, ticks, amounts);
    this.accounts.add(account);
    this.expectEvent("PoolAddLiquidity", result.amountA, result.amountB, result.binIds);
    return result;
  }

  withdraw(account: string, { binIds, amounts }: Withdrawal) {
    const result = this.model.removeLiquidity(account, binIds, amounts);
    this.expectEvent("PoolRemoveLiquidity", result.amountA, result.amountB);
    return result;
  }

  /** Gives the factor, which is 1 if the tick is not dear. */
  split(tick: number) {
    const before = claimsOf(this.model);
    const factor = splitTick(this.model, tick);
    expectSame("The claims after a split [I23]", [...claimsOf(this.model).bins], [...before.bins]);
    if (factor > 1n) this.expectEvent("PoolTickSplit", tick, factor);
    return factor;
  }

  swap(order: SwapOrder, now: number) {
    const { model } = this;
    const result = swapAsSimulated(model, order, now);
    this.expectEvent("PoolSwap", result.amountIn, result.amountOut);
    for (const { binId, mergeId, mergeBinBalance } of result.merges)
      this.expectEvent("PoolBinMerged", binId, mergeId, mergeBinBalance);
    for (const { binId, from, to } of result.moves)
      this.expectEvent("PoolBinMoved", binId, from, to, model.getBin(binId).tickBalance);
    return result;
  }

  /** @param logged Gives the arguments of each of the pool's events of one name, in the last transaction. */
  checkEvents(logged: (name: EventName) => readonly (readonly unknown[])[]) {
    const events = this.events.splice(0);
    for (const [name, count] of EVENTS) {
      const actual = logged(name).map((args) => args.slice(-count));
      const expected = events.filter((event) => event.name === name).map(({ args }) => args);
      expectSame(`The ${name} events`, actual, expected);
    }
  }

  checkState(reading: PoolReading) {
    checkPool(reading, this.model, [...this.accounts]);
    const { balances, state } = reading;
    if (!this.hasDonations) expectSame("A bin pool's balances [I1]", balances, [state.reserveA, state.reserveB]);
  }

  private expectEvent(name: EventName, ...args: unknown[]) {
    this.events.push({ name, args });
  }
}

/** Swaps on the model. The SDK's simulation must agree with it, and the movement of bins must keep every claim. */
function swapAsSimulated(model: BinModel, order: SwapOrder, now: number): SwapResult {
  let claims: Claims | undefined;
  const swap = () => model.swap(order, now, { beforeMovement: () => (claims = claimsOf(model)) });
  // The SDK has its own error for an amount that no pool takes.
  if (order.amount > MAX_UINT128) return swap();

  const result = tradeAsSimulated(
    () => quoteBinSwap(snapshotOf(model), order),
    swap,
    ({ amountIn, amountOut, partial }) => ({ amountIn, amountOut, isPartial: partial, endTick: model.activeTick }),
  );
  assert(claims);
  checkMovement(claims, claimsOf(model));
  return result;
}

function snapshotOf(model: BinModel): BinSnapshot {
  const { reserveA, reserveB } = model.getState();
  const { feeAIn, feeBIn, decimals, spacing, protocolFeeRatio, activeTick } = model;
  return {
    ...{ engine: "bins", id: "", tokenA: "", tokenB: "", kinds: [], permissionedSwap: false },
    ...{ decimalsA: decimals[0], decimalsB: decimals[1], feeAIn, feeBIn, tickSpacing: spacing, reserveA, reserveB },
    ...{ protocolFeeRatio: Number(protocolFeeRatio), activeTick, hasMoreBelow: false, hasMoreAbove: false },
    ticks: [...model.ticks].map(([index, tick]) => ({ index, ...tick })).sort((a, b) => a.index - b.index),
  };
}
