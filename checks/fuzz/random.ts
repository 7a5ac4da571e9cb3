import { Random as SeededRandom } from "../../bench/random";
import { sizeUpTo, type Dice } from "../../test/support/random/dice";
import type { Pair } from "./lists";

/** The choices behind one operation, all of which follow from one seed. */
export class Random extends SeededRandom {
  below(bound: number): number {
    return Math.floor(this.between(0, bound));
  }

  oneIn(times: number): boolean {
    return this.below(times) === 0;
  }

  flag(): boolean {
    return this.oneIn(2);
  }

  override pick<T>(items: readonly T[]): T {
    if (items.length === 0) throw new Error("There is nothing to pick from.");
    return super.pick(items);
  }

  /** For a list that may be empty. */
  maybePick<T>(items: readonly T[]): T | undefined {
    return super.pick(items);
  }

  /** Half of the time one that suits, if any does, and otherwise any. */
  favour<T>(items: readonly T[], suits: (item: T) => boolean): T | undefined {
    return (this.flag() ? this.maybePick(items.filter(suits)) : undefined) ?? this.maybePick(items);
  }

  /** From 1 up to `most`, with every order of magnitude alike. */
  size(most: bigint): bigint {
    return sizeUpTo(most, { digits: this.digits(), c: this.below(2 ** 20) });
  }

  /** A word with one bit set, at `lowest` or above. Half are at one end or the other. */
  bitFrom(lowest: number): bigint {
    return 1n << BigInt(this.flag() ? this.pick([lowest, 255]) : lowest + this.below(256 - lowest));
  }

  /** Mostly `usual`, and one time in `times` one of the others. */
  mostly<T>(usual: T, others: readonly T[], times = 16): T {
    return this.oneIn(times) ? this.pick(others) : usual;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const ranked = items.map((item) => ({ item, rank: this.between(0, 1) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }

  shuffledPair<T>([first, second]: Pair<T>): Pair<T> {
    return this.between(0, 1) <= this.between(0, 1) ? [first, second] : [second, first];
  }

  dice(): Dice {
    const a = this.below(2 ** 20);
    const b = this.below(2 ** 20);
    const c = this.below(2 ** 20);
    return { user: this.below(2), a, b, c, flag: this.flag(), otherFlag: this.flag(), digits: this.digits(), wait: 1 };
  }

  private digits(): bigint {
    return [0, 1, 2].reduce((digits) => (digits << 48n) | BigInt(this.below(2 ** 48)), 0n);
  }
}
