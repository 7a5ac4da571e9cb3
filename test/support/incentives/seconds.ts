import { WEEK } from "../escrow/votes";
import { max } from "../exact";

/** A meter's readings are seconds times this. */
export const SECOND = 2n ** 88n;

/** Slack is counted in 2^-172 seconds. */
export const SLACK_PER_SECOND = 2n ** 172n;

export type Bounds = [least: bigint, most: bigint];

/** Some seconds as an exact fraction, with how far short of it a meter's rounding may fall. */
export class ExactSeconds {
  static readonly NONE = new ExactSeconds(0n);

  constructor(
    private readonly numerator: bigint,
    private readonly denominator = 1n,
    private readonly slack = 0n,
  ) {
    Object.freeze(this);
  }

  plus(other: ExactSeconds): ExactSeconds {
    const slack = this.slack + other.slack;
    if (this.denominator % other.denominator === 0n) {
      const added = other.numerator * (this.denominator / other.denominator);
      return new ExactSeconds(this.numerator + added, this.denominator, slack);
    }
    const numerator = this.numerator * other.denominator + other.numerator * this.denominator;
    return new ExactSeconds(numerator, this.denominator * other.denominator, slack);
  }

  /** The least and the most that a meter may read for these seconds. */
  bounds(): Bounds {
    const lessSlack = this.numerator * SLACK_PER_SECOND - this.slack * this.denominator;
    const least = (lessSlack * SECOND) / (this.denominator * SLACK_PER_SECOND);
    return [max(0n, least), (this.numerator * SECOND) / this.denominator];
  }

  /** The least and the most that these seconds may get of a week's pot. */
  shareOf(pot: bigint): Bounds {
    const week = BigInt(WEEK);
    return [(this.bounds()[0] * pot) / (SECOND * week), (this.numerator * pot) / (this.denominator * week)];
  }
}
