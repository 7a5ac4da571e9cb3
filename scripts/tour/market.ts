import type { FeeTier, PoolKey, SwapHop } from "../../sdk";
import { showAmount, type Token } from "./tokens";

const SQRT_PRICE_ONE = 1e24;
const TICK_BASE = 1.0001;

/**
 * A pool as a person thinks of it: the price of one `base` in `quote`. The contract instead prices the lower address
 * in the higher, in their smallest units. Floating point is enough here, since it only picks and prints round prices.
 */
export class Market {
  readonly key: PoolKey;
  private readonly baseIsX: boolean;

  constructor(
    readonly base: Token,
    readonly quote: Token,
    feeTier: FeeTier,
  ) {
    this.baseIsX = BigInt(base.address) < BigInt(quote.address);
    const [x, y] = this.baseIsX ? [base, quote] : [quote, base];
    this.key = { tokenX: x.address, tokenY: y.address, feeTier };
  }

  sqrtPriceOf(price: number): bigint {
    return BigInt(Math.round(Math.sqrt(this.toRaw(price)) * SQRT_PRICE_ONE));
  }

  /** The usable tick at or below a price. */
  tickOf(price: number): number {
    const { tickSpacing } = this.key.feeTier;
    return Math.floor(Math.log(this.toRaw(price)) / Math.log(TICK_BASE) / tickSpacing) * tickSpacing;
  }

  /** The lower and upper ticks of a range of prices. */
  ticksOf(low: number, high: number): [number, number] {
    return this.baseIsX ? [this.tickOf(low), this.tickOf(high)] : [this.tickOf(high), this.tickOf(low)];
  }

  selling(token: Token): SwapHop {
    return { poolKey: this.key, xToY: token.address === this.key.tokenX };
  }

  showPrice(sqrtPrice: bigint): string {
    return this.showRaw((Number(sqrtPrice) / SQRT_PRICE_ONE) ** 2);
  }

  showRange(ticks: [number, number]): string {
    const prices = ticks.map((tick) => this.showRaw(TICK_BASE ** tick));
    return (this.baseIsX ? prices : prices.reverse()).join(" to ");
  }

  showAmounts(x: bigint, y: bigint): string {
    const [base, quote] = this.baseIsX ? [x, y] : [y, x];
    return `${showAmount(base, this.base)} and ${showAmount(quote, this.quote)}`;
  }

  private get unit(): number {
    return 10 ** (this.quote.decimals - this.base.decimals);
  }

  private toRaw(price: number): number {
    return (price * this.unit) ** (this.baseIsX ? 1 : -1);
  }

  private showRaw(raw: number): string {
    const price = raw ** (this.baseIsX ? 1 : -1) / this.unit;
    return price.toLocaleString("en-US", { minimumSignificantDigits: 6, maximumSignificantDigits: 6 });
  }
}
