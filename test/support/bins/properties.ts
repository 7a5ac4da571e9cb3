import assert from "node:assert";
import { ceilDiv, sum } from "../exact";
import { expectAtMost, expectSame } from "../random/assertions";
import { W } from "./curve";
import type { BinModel } from "./model";
import { MINIMUM_SHARES } from "./movement";

/** Claims are fractions of a wei, so they are kept with this many more digits. */
const FINE = 10n ** 40n;
const FEW_WEI = 4n * FINE;

/** Each token's place in a pair, and the name of its reserve. */
const RESERVES = [
  [0, "reserveA"],
  [1, "reserveB"],
] as const;

/** A whole pool as the chain shows it. The quoter finds `ticks` through the bitmap, which they so put to the test. */
export interface PoolReading {
  state: ReturnType<BinModel["getState"]> & { isLocked: boolean };
  protocolFees: [bigint, bigint];
  ticks: (ReturnType<BinModel["getTick"]> & { tick: bigint })[];
  bins: ReturnType<BinModel["getBin"]>[];
  balances: [bigint, bigint];
}

/** Compares a pool with the model, and checks what must hold whatever the model says. */
export function checkPool(
  { state, protocolFees, ticks, bins, balances }: PoolReading,
  model: BinModel,
  accounts: string[],
) {
  expectSame(
    "A bin pool's state",
    [state, protocolFees],
    [{ ...model.getState(), isLocked: false }, model.protocolFees],
  );
  const indexes = [...model.ticks.keys()].sort((a, b) => a - b);
  expectSame(
    "A bin pool's ticks [I5]",
    ticks,
    indexes.map((tick) => ({ tick, ...model.getTick(tick) })),
  );
  expectSame(
    "A pool's bins",
    bins,
    [...model.bins.keys()].map((id) => model.getBin(id)),
  );

  for (const [i, side] of RESERVES) {
    expectAtMost("A bin pool's reserve [I1]", state[side], balances[i]);
    const inTicks = sum(ticks.map((tick) => tick[side])) * 10n ** BigInt(model.decimals[i]);
    expectAtMost("What a bin pool owes [I1]", inTicks, (state[side] - protocolFees[i]) * W);
  }

  for (const { tick, reserveA, reserveB, totalSupply, binIdsByTick } of ticks) {
    const live = [...binIdsByTick].flatMap((id, kind) => (id === 0n ? [] : [{ bin: bins[Number(id) - 1], kind }]));
    for (const { bin, kind } of live) expectSame("A live bin's place [I5]", bin, { tick, kind, mergeId: 0n });
    expectSame("A tick's supply [I5]", totalSupply, sum(live.map(({ bin }) => bin?.tickBalance ?? 0n)));
    if (tick !== state.activeTick)
      expectSame("A tick's far token [I5]", tick < state.activeTick ? reserveB : reserveA, 0n);
  }

  for (const [i, { totalSupply }] of bins.entries()) {
    const held = accounts.map((account) => model.balanceOf(account, i + 1));
    const children = [...bins].filter((bin) => bin.mergeId === BigInt(i + 1)).map((bin) => bin.mergeBinBalance);
    expectSame("A bin's supply [I23]", totalSupply, MINIMUM_SHARES + sum(held) + sum(children));
  }
}

/**
 * Once everyone has left, the ticks keep only what backs the shares that belong to nobody. Beside that stays less than
 * one of the token's units for each rounding: two in a swap, and one in a deposit or for each bin of a withdrawal.
 */
export function checkDust(model: BinModel, roundings: number) {
  for (const [i, side] of RESERVES) {
    const toUnits = (amount: bigint) => ceilDiv(amount * 10n ** BigInt(model.decimals[i]), W);
    const backing = toUnits(sum([...model.ticks.values()].map((tick) => tick[side])));
    const dust = model.getState()[side] - model.protocolFees[i] - backing;
    expectAtMost("A bin pool's dust [I2]", dust, toUnits(1n) * BigInt(roundings));
  }
}

export type Claims = ReturnType<typeof claimsOf>;

/** The ticks' total reserves, and what each bin is worth without rounding, in both tokens together. */
export function claimsOf(model: BinModel) {
  function claim(id: number): { worth: bigint; supply: bigint; liveWorth: bigint } {
    const bin = model.getBin(id);
    if (bin.mergeId !== 0n) {
      const parent = claim(Number(bin.mergeId));
      return { ...parent, worth: (parent.worth * bin.mergeBinBalance) / parent.supply, supply: bin.totalSupply };
    }
    const tick = model.getTick(Number(bin.tick));
    const worth = ((tick.reserveA + tick.reserveB) * FINE * bin.tickBalance) / tick.totalSupply;
    return { worth, supply: bin.totalSupply, liveWorth: worth };
  }
  const ticks = [...model.ticks.values()];
  return {
    reserves: [sum(ticks.map((tick) => tick.reserveA)), sum(ticks.map((tick) => tick.reserveB))],
    bins: new Map([...model.bins.keys()].map((id) => [id, claim(id)])),
  };
}

/** Movement keeps every reserve, and costs a bin's holders at most 1e-8 of the bin that they end in, plus a few wei. */
export function checkMovement(before: Claims, after: Claims) {
  expectSame("The reserves after movement [I23]", after.reserves, before.reserves);
  for (const [id, was] of before.bins) {
    const now = after.bins.get(id);
    assert(now);
    const loss = was.worth - (now.worth * was.supply) / now.supply;
    expectAtMost("A bin's loss by movement [I23]", loss, now.liveWorth / 10n ** 8n + FEW_WEI);
  }
}
