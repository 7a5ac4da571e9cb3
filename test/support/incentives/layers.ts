// What backs a bin farm's units, in unbounded integers. It migrates bins, and leaves buying and selling to its caller.
import type { Deposit, Withdrawal } from "../bins/checker";
import { W } from "../bins/curve";
import type { BinModel } from "../bins/model";
import { binAt } from "../bins/movement";
import { ceilDiv, min, sum } from "../exact";

/** A rate of one share for each unit. */
export const RATE_ONE = 10n ** 36n;

export interface Layer {
  units: bigint;
  parts: { binId: number; rate: bigint }[];
}

/** How a deposit followed a merge: by a layer above the top one, in place of an empty one, or in an empty farm. */
export type Following = "added" | "replaced" | "restarted";

/** Each call takes the model of the farm's pool. */
export class FarmLayers {
  top: Layer;
  /** The older layers, with the newest last. */
  readonly below: Layer[] = [];

  constructor(binIds: readonly number[], weights: readonly bigint[]) {
    const parts = binIds.map((binId, i) => ({ binId, rate: ((weights[i] ?? 0n) * RATE_ONE) / W }));
    this.top = { units: 0n, parts };
  }

  get supply(): bigint {
    return sum([...this.below, this.top].map(({ units }) => units));
  }

  /** The shares of each bin that the farm owes, times `RATE_ONE`. */
  owed(): Map<number, bigint> {
    const parts = [...this.below, this.top].flatMap(({ units, parts }) => parts.map((part) => ({ ...part, units })));
    return new Map(parts.map(({ binId, rate, units }) => [binId, units * rate]));
  }

  /** Books new units, and gives the shares to buy. */
  deposit(pool: BinModel, units: bigint): Deposit & { following: Following | undefined } {
    const following = this.follow(pool);
    const { parts } = this.top;
    const bins = parts.map(({ binId }) => binAt(pool, binId));
    this.top.units += units;
    const amounts = parts.map(({ rate }) => ceilDiv(units * rate, RATE_ONE));
    return { kind: bins[0]?.kind ?? 0, ticks: bins.map(({ tick }) => tick), amounts, following };
  }

  /** Burns units, no more than the supply, and gives the shares to sell. */
  withdraw(pool: BinModel, units: bigint): Withdrawal {
    const sale: Withdrawal = { binIds: [], amounts: [] };
    for (let left = units; ; this.top = this.below.pop() as Layer) {
      const taken = min(left, this.top.units);
      for (const { binId, rate } of this.top.parts) {
        pool.migrate(binId, 0);
        sale.binIds.push(binId);
        sale.amounts.push((taken * rate) / RATE_ONE);
      }
      this.top.units -= taken;
      left -= taken;
      if (left === 0n) return sale;
    }
  }

  private follow(pool: BinModel): Following | undefined {
    const merged = this.top.parts.find(({ binId }) => binAt(pool, binId).mergeId !== 0);
    if (!merged) return undefined;
    pool.migrate(merged.binId, 0);
    const { mergeId, mergeBinBalance, totalSupply } = binAt(pool, merged.binId);

    const following = this.supply === 0n ? "restarted" : this.top.units === 0n ? "replaced" : "added";
    const rate = following === "restarted" ? RATE_ONE : ceilDiv(merged.rate * (mergeBinBalance + 1n), totalSupply);
    if (following === "added") this.below.push(this.top);
    this.top = { units: 0n, parts: [{ binId: mergeId, rate }] };
    return following;
  }
}
