import { Refusal } from "../../../test/support/model";
import { expectSame, Violation } from "../../../test/support/random/assertions";
import { defined } from "../lists";
import type { World } from "../world";
import { floorTo } from "./prices";

export const MINUTE = 60;

/** The tick that a swap left, and all that came before it. */
interface Past {
  time: number;
  tick: number;
  earlier?: Past;
}

/** A started oracle. It forgets no swap, and adds a mean up second by second. Its ring only says how far back to answer. */
export class Oracle {
  /** Each window, with the time of the call that bought it. */
  private readonly purchases = new Map<number, number>();
  private past: Past;
  /** When the tick last changed. */
  private since: number;
  /** When each stretch in the ring began. */
  private readonly ring: number[] = [];
  private next = 0;

  constructor(time: number, tick: number) {
    this.past = Object.freeze({ time, tick });
    this.since = time;
  }

  get window(): number {
    return Math.max(...this.purchases.keys());
  }

  /** The earliest time that is still recorded. */
  get oldest(): number {
    return Math.min(this.since, ...this.ring);
  }

  extend(world: World, window: number): void {
    world.count("oracles lengthened in mid-lap", Number(this.next < this.ring.length));
    this.purchases.set(window, world.now);
  }

  record(world: World, tick: number): void {
    const { now } = world;
    const hasMoved = tick !== this.past.tick;
    this.past = Object.freeze({ time: now, tick, earlier: this.past });
    if (!hasMoved) return;
    if (floorTo(now - 1, MINUTE) >= this.since) {
      if (this.next === this.ring.length && this.ring.length > this.window / MINUTE) this.next = 0;
      world.count(`oracle entries ${this.next < this.ring.length ? "overwritten" : "added"}`);
      this.ring[this.next++] = this.since;
    }
    this.since = now;
    world.count(
      "swaps that leave a ring nothing to spare",
      Number(this.ring.length > this.window / MINUTE && now - this.oldest < this.window + 2 * MINUTE),
    );
  }

  /** The mean tick, and the seconds that it covers. */
  mean(now: number, window: number): [meanTick: number, elapsed: number] {
    const start = floorTo(now - window, MINUTE);
    if (window === 0 || window > this.window || start < this.oldest) {
      const isPromised = [...this.purchases].some(([bought, time]) => window > 0 && window <= bought && time <= start);
      if (isPromised) throw new Violation("An oracle's promise", `it has lost the start of a window of ${window}`);
      throw new Refusal("OracleWindowUnavailable");
    }
    let total = 0;
    let { past } = this;
    for (let second = now - 1; second >= start; second--) {
      while (past.time > second) past = defined(past.earlier);
      total += past.tick;
    }
    return [floorTo(total, now - start) / (now - start), now - start];
  }

  /** Reads the shortest window, and the longest that can be had. */
  async check({ deployment: { clamm }, now }: World, poolId: string): Promise<void> {
    const longest = Math.min(this.window, now + floorTo(-this.oldest, MINUTE));
    const windows = longest > 0 ? [1, longest] : [];
    const shown = await Promise.all(windows.map((window) => clamm.read("getMeanTick", poolId, window)));
    const expected = windows.map((window) => this.mean(now, window));
    expectSame("A mean tick [I36]", shown, expected);
  }
}
