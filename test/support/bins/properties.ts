import { expect } from "chai";
import { sum } from "../exact";
import { W } from "./curve";
import { MIN_INT32 } from "./market";
import type { Mirror } from "./mirror";
import type { BinModel } from "./model";
import { MINIMUM_SHARES } from "./movement";

/** Claims are fractions of a wei, so they are kept with this many more digits. */
const FINE = 10n ** 40n;
const FEW_WEI = 4n * FINE;

/** Reads the whole pool, compares it with the model, and checks what must hold whatever the model says. */
export async function checkPool(mirror: Mirror) {
  const { pool, model, market } = mirror;
  const { isLocked, ...state } = (await pool.getState()).toObject();
  const fees = [await pool.protocolFeeA(), await pool.protocolFeeB()];
  expect([state, isLocked, fees]).to.deep.equal([model.getState(), false, model.protocolFees]);

  // The quoter finds ticks through the bitmap, so this also shows that the bitmap has the right ones.
  const { ticks } = await market.quoter.getTicks(pool, MIN_INT32, true, 500);
  expect(ticks.map((tick) => tick.toArray(true))).to.deep.equal(
    [...model.ticks.keys()]
      .sort((a, b) => a - b)
      .map((index) => {
        const { reserveA, reserveB, totalSupply, binIdsByTick } = model.getTick(index);
        return [index, reserveA, reserveB, totalSupply, binIdsByTick];
      }),
  );
  const bins = new Map((await market.client.binsOf(pool)).map((bin, i) => [BigInt(i + 1), bin.toObject()]));
  for (const [id, bin] of bins) expect(bin, `bin ${id}`).to.deep.equal(model.getBin(Number(id)));

  const balances = await mirror.balances();
  for (const [i, side] of ["reserveA", "reserveB"].entries()) {
    expect(balances[i], "balance").to.equal(state[side]);
    const inTicks = sum(ticks.map((tick) => tick[side]));
    expect((state[side] - fees[i]) * W, "solvency").to.be.at.least(inTicks * 10n ** BigInt(model.decimals[i]));
  }

  for (const { tick, reserveA, reserveB, totalSupply, binIdsByTick } of ticks) {
    const seated = binIdsByTick.toArray().flatMap((id, kind) => (id === 0n ? [] : [{ ...bins.get(id), seat: kind }]));
    for (const bin of seated) expect([bin.tick, bin.kind, bin.mergeId]).to.deep.equal([tick, bin.seat, 0n]);
    expect(sum(seated.map((bin) => bin.tickBalance)), "a tick's supply").to.equal(totalSupply);
    if (tick !== state.activeTick) expect(tick < state.activeTick ? reserveB : reserveA, "the far token").to.equal(0n);
  }

  for (const [id, { totalSupply }] of bins) {
    const held = [...mirror.accounts].map((account) => model.balanceOf(String(account), Number(id)));
    const children = [...bins.values()].filter((bin) => bin.mergeId === id).map((bin) => bin.mergeBinBalance);
    expect(MINIMUM_SHARES + sum(held) + sum(children), "a bin's supply").to.equal(totalSupply);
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
  expect(after.reserves, "reserves after movement").to.deep.equal(before.reserves);
  for (const [id, was] of before.bins) {
    const now = after.bins.get(id);
    const loss = was.worth - (now.worth * was.supply) / now.supply;
    expect(loss, `bin ${id}'s loss`).to.be.at.most(now.liveWorth / 10n ** 8n + FEW_WEI);
  }
}
