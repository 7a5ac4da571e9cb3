import { Random } from "../../../bench/random";
import { sizeUpTo, type Dice } from "../random/dice";

/** The choices behind one operation, all of which follow from one number. */
export class Rolls extends Random {
  below(bound: number) {
    return Math.floor(this.between(0, bound));
  }

  oneIn(times: number) {
    return this.below(times) === 0;
  }

  flag() {
    return this.oneIn(2);
  }

  /** From 1 up to `most`, with every order of magnitude alike. */
  size(most: bigint) {
    return sizeUpTo(most, { digits: this.digits(), c: this.below(2 ** 20) });
  }

  /** Mostly `usual`, and one time in `times` one of the others. */
  mostly<T>(usual: T, others: T[], times = 16) {
    return this.oneIn(times) ? this.pick(others) : usual;
  }

  shuffled<T>(items: T[]) {
    const ranked = items.map((item) => ({ item, rank: this.between(0, 1) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
  }

  dice(): Dice {
    const [a, b, c] = [0, 1, 2].map(() => this.below(2 ** 20));
    return { user: this.below(2), a, b, c, flag: this.flag(), otherFlag: this.flag(), digits: this.digits(), wait: 1 };
  }

  private digits() {
    return [0, 1, 2].reduce((digits) => (digits << 48n) | BigInt(this.below(2 ** 48)), 0n);
  }
}
