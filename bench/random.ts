import { createHash } from "node:crypto";

/** Choices that are the same on every run with the same seed. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: string) {}

  between(low: number, high: number): number {
    const digest = createHash("sha256").update(`${this.seed} ${this.draws++}`).digest();
    return low + ((high - low) * digest.readUIntBE(0, 6)) / 2 ** 48;
  }

  /** Every order of magnitude is as likely as any other. */
  magnitude(low: number, high: number): number {
    return Math.exp(this.between(Math.log(low), Math.log(high)));
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.between(0, items.length))] as T;
  }

  pickTwo<T>(items: readonly T[]): [T, T] {
    const first = this.pick(items);
    return [first, this.pick(items.filter((item) => item !== first))];
  }
}
