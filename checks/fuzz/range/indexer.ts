import { sum } from "../../../test/support/exact";
import type { Log } from "../chain";
import type { Deployment } from "../deployment";
import { defined } from "../lists";

interface Range {
  poolId: string;
  lower: bigint;
  upper: bigint;
  liquidity: bigint;
}

/** What a program knows of the pools' liquidity, if it reads nothing but the position events of the first release. */
export class Indexer {
  /** No prediction changes these, so they are kept out of the reach of its undoing. */
  readonly #ranges = new Map<bigint, Range>();

  read({ clamm }: Deployment, logs: readonly Log[]): void {
    for (const event of clamm.allEvents(logs)) {
      if (event[0] === "PositionCreated") {
        const [, poolId, , id, lower, upper, liquidity] = event;
        this.#ranges.set(id, { poolId, lower, upper, liquidity });
      } else if (event[0] === "LiquidityChanged") {
        const [, , , id, delta, added] = event;
        defined(this.#ranges.get(id)).liquidity += added ? delta : -delta;
      } else if (event[0] === "PositionRemoved") {
        this.#ranges.delete(event[3]);
      }
    }
  }

  liquidityAt(poolId: string, tick: bigint): bigint {
    const inPool = [...this.#ranges.values()].filter((range) => range.poolId === poolId);
    return sum(inPool.filter(({ lower, upper }) => lower <= tick && tick < upper).map(({ liquidity }) => liquidity));
  }
}
