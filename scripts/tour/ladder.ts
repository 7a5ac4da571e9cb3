import type { BinDeposit } from "../../sdk";
import type { Token } from "./tokens";

/**
 * A bin pool's ticks as the tour tells them: rungs of the base token's price, counted up from where the pool opens.
 * The pool's own ticks run the other way when the base token has the lower address.
 */
export class Ladder {
  readonly tokenA: Token;
  readonly tokenB: Token;
  readonly openingTick: number;
  /** Whether the pool's tick rises with the base token's price. */
  readonly isUpright: boolean;

  constructor(
    readonly base: Token,
    readonly quote: Token,
    readonly spacing: number,
    price: number,
  ) {
    this.isUpright = BigInt(quote.address) < BigInt(base.address);
    [this.tokenA, this.tokenB] = this.inPoolOrder(quote, base);
    this.openingTick = Math.round(Math.log(this.isUpright ? price : 1 / price) / Math.log(1.0001) / spacing);
  }

  /** The tick between a rung and the one above it. */
  tickAbove(rung: number): number {
    return this.isUpright ? this.openingTick + rung : this.openingTick - rung - 1;
  }

  /** The part of a deposit that spans two rungs with these amounts at most, within 1% of the opening price. */
  deposit(low: number, high: number, quoteAmount: bigint, baseAmount: bigint): Omit<BinDeposit, "kind" | "shape"> {
    const [lowerTick, upperTick] = this.inPoolOrder(this.tickAbove(low), this.tickAbove(high - 1));
    const [maxAmountA, maxAmountB] = this.inPoolOrder(quoteAmount, baseAmount);
    const root = BigInt(Math.round(1e18 * 1.0001 ** ((this.openingTick * this.spacing) / 2)));
    return {
      lowerTick,
      upperTick,
      maxAmountA,
      maxAmountB,
      minSqrtPrice: (root * 995n) / 1000n,
      maxSqrtPrice: (root * 1005n) / 1000n,
    };
  }

  /** Turns the quote's and the base's values into A's and B's, or back. */
  inPoolOrder<T>(first: T, second: T): [T, T] {
    return this.isUpright ? [first, second] : [second, first];
  }

  showRung(rung: number): string {
    const steps = ((this.isUpright ? this.openingTick : -this.openingTick) + rung) * this.spacing;
    return (1.0001 ** steps).toLocaleString("en-US", { maximumFractionDigits: 0 });
  }

  /** For example "2,991 to 3,000". */
  showTick(tick: number): string {
    const rung = this.isUpright ? tick - this.openingTick : this.openingTick - tick - 1;
    return `${this.showRung(rung)} to ${this.showRung(rung + 1)}`;
  }
}
