import { MAX_STEPS, rootPriceAtEdge } from "../bins/math/edges";
import { edgeTick, SQRT_PRICE_ONE, sqrtPriceAtTick } from "../clamm/math/ticks";
import { highestWhere, ONE, sqrtDown, tenTo } from "../common/integers";
import { TickworkError } from "../errors/error";
import { isBelow, Price } from "../units/price";
import { Pair, type Two } from "./pair";

export interface PriceRange {
  minPrice: Price;
  maxPrice: Price;
}

/** How an engine writes prices. Its marks are the prices at which a range can end, numbered from a root price of 1. */
interface Grid {
  /** Whether the pool prices its first token in its second. */
  pricesFirst: boolean;
  /** A price in whole tokens is the square of the root price times the first of these, over the second. */
  scale: Two<bigint>;
  lastMark: number;
  rootAt(mark: number): bigint;
}

/** Translates between a pair's prices as people write them, and a pool's root prices and marks. */
export class Axis {
  private constructor(
    readonly pair: Pair,
    private readonly grid: Grid,
  ) {}

  /** A mark is a usable tick, divided by the spacing. */
  static ofRangePool(pair: Pair, spacing: number): Axis {
    const [x, y] = pair.tokens;
    return new Axis(pair, {
      pricesFirst: true,
      scale: [tenTo(x.decimals), tenTo(y.decimals) * SQRT_PRICE_ONE ** 2n],
      lastMark: edgeTick(spacing) / spacing,
      rootAt: (mark) => sqrtPriceAtTick(mark * spacing),
    });
  }

  /** A mark is the lower edge of the tick with its number. */
  static ofBinPool(pair: Pair, spacing: number): Axis {
    return new Axis(pair, {
      pricesFirst: false,
      scale: [1n, ONE ** 2n],
      lastMark: Math.floor(MAX_STEPS / spacing),
      rootAt: (mark) => rootPriceAtEdge(mark, spacing),
    });
  }

  get lastMark(): number {
    return this.grid.lastMark;
  }

  /** The same pool, priced in the token at `quote` if it has that one, and otherwise in the cheaper of them. */
  facing(quote: string | undefined, root: bigint): Axis {
    const { pair } = this;
    const { numerator, denominator } = this.priceAt(root);
    const isNamed = pair.tokens.some(({ address }) => address === quote);
    const isRight = isNamed ? quote === pair.quote.address : numerator >= denominator;
    return isRight ? this : new Axis(new Pair(pair.tokens, !pair.isBaseFirst, pair.wrappedNative), this.grid);
  }

  priceAt(root: bigint): Price {
    const [over, under] = this.grid.scale;
    return new Price(this.pair.base, this.pair.quote, ...this.upright([root * root * over, under]));
  }

  priceAtMark(mark: number): Price {
    return this.priceAt(this.grid.rootAt(mark));
  }

  rangeOf(low: number, high: number): PriceRange {
    const [minPrice, maxPrice] = this.upright([this.priceAtMark(low), this.priceAtMark(high)]);
    return { minPrice, maxPrice };
  }

  /** Rounded down. It throws for a price that the pool cannot have. */
  rootOf(price: Price): bigint {
    const { scale, lastMark, rootAt } = this.grid;
    const [numerator, denominator] = this.upright([price.numerator, price.denominator]);
    const root = sqrtDown((numerator * scale[1]) / (denominator * scale[0]));
    if (root >= rootAt(-lastMark) && root <= rootAt(lastMark)) return root;
    const { minPrice, maxPrice } = this.rangeOf(-lastMark, lastMark);
    const remedy = `Keep between ${minPrice.toSignificant(2)} and ${maxPrice.toSignificant(2)}.`;
    throw new TickworkError("InvalidPrice", `The pool cannot have a price of ${price}.`, remedy);
  }

  /** The mark at or below a root price. It is never the last, so another lies above it. */
  markBelow(root: bigint): number {
    const { lastMark, rootAt } = this.grid;
    return Number(highestWhere(BigInt(-lastMark), BigInt(lastMark - 1), (mark) => rootAt(Number(mark)) <= root));
  }

  nearestMark(root: bigint): number {
    const mark = this.markBelow(root);
    return root * root > this.grid.rootAt(mark) * this.grid.rootAt(mark + 1) ? mark + 1 : mark;
  }

  /**
   * The marks nearest to the ends of a range, in ascending order. An end that is left out is the furthest mark. A range
   * too narrow to reach from one mark to the next becomes the one step that holds its middle.
   */
  snap({ minPrice, maxPrice }: Partial<PriceRange>): Two<number> {
    if (minPrice && maxPrice && isBelow(maxPrice, minPrice)) {
      const sentence = `minPrice is ${minPrice}, which is above the maxPrice of ${maxPrice.value}.`;
      throw new TickworkError("InvalidPrice", sentence, "Swap the two, or swap base and quote.");
    }
    const { lastMark, rootAt } = this.grid;
    const [from, to] = this.upright([minPrice, maxPrice]);
    const [low, high] = [from ? this.rootOf(from) : rootAt(-lastMark), to ? this.rootOf(to) : rootAt(lastMark)];
    const marks: Two<number> = [this.nearestMark(low), this.nearestMark(high)];
    if (marks[0] !== marks[1]) return marks;
    const mark = this.markBelow(sqrtDown(low * high));
    return [mark, mark + 1];
  }

  /** From the order of the marks into that of the base token's price. */
  ascending<T>(items: T[]): T[] {
    return this.upright([items, [...items].reverse()])[0];
  }

  /** Swaps two values if the pool's price falls as the base token's rises. */
  private upright<T>([first, second]: Two<T>): Two<T> {
    return this.grid.pricesFirst === this.pair.isBaseFirst ? [first, second] : [second, first];
  }
}
