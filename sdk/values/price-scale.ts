import { TickworkError } from "../base/error";
import { highestWhere, ONE, sqrtDown, tenTo } from "../base/integers";
import type { Two } from "../base/lists";
import { phrase, term } from "../base/phrase";
import { MAX_STEPS, sqrtPriceAtEdge } from "../engine/bins/edges";
import { edgeTick, SQRT_PRICE_ONE, sqrtPriceAtTick } from "../engine/range/ticks";
import { writeSignificant } from "./decimal";
import { Pair } from "./pair";
import { isBelow, Price } from "./price";

export interface PriceRange {
  minPrice: Price;
  maxPrice: Price;
}

/**
 * How an engine writes prices. Its boundaries are the prices at which a range can end, numbered from a root price of 1.
 */
interface Grid {
  /** Whether the pool prices its first token in its second. */
  pricesFirst: boolean;
  /** A price in whole tokens is the square of the root price times the first of these, over the second. */
  ratio: Two<bigint>;
  lastBoundary: number;
  sqrtPriceAt(boundary: number): bigint;
}

/** A price that is typed back as it was printed is right to one part in this many. */
const PRINTED_PRECISION = 10n ** 11n;

/** Translates between a pair's prices as people write them, and a pool's root prices and boundaries. */
export class PriceScale {
  private constructor(
    readonly pair: Pair,
    private readonly grid: Grid,
  ) {}

  /** A boundary is a usable tick, divided by the spacing. */
  static ofRangePool(pair: Pair, spacing: number): PriceScale {
    const [x, y] = pair.tokens;
    return new PriceScale(pair, {
      pricesFirst: true,
      ratio: [tenTo(x.decimals), tenTo(y.decimals) * SQRT_PRICE_ONE ** 2n],
      lastBoundary: edgeTick(spacing) / spacing,
      sqrtPriceAt: (boundary) => sqrtPriceAtTick(boundary * spacing),
    });
  }

  /** A boundary is the lower edge of the tick with its number. */
  static ofBinPool(pair: Pair, spacing: number): PriceScale {
    return new PriceScale(pair, {
      pricesFirst: false,
      ratio: [1n, ONE ** 2n],
      lastBoundary: Math.floor(MAX_STEPS / spacing),
      sqrtPriceAt: (boundary) => sqrtPriceAtEdge(boundary, spacing),
    });
  }

  get lastBoundary(): number {
    return this.grid.lastBoundary;
  }

  /** The same pool, priced in the token at `quote` if it has that one, and otherwise in the cheaper of them. */
  quotedIn(quote: string | undefined, sqrtPrice: bigint): PriceScale {
    const { pair } = this;
    const { numerator, denominator } = this.priceAt(sqrtPrice);
    const isNamed = pair.tokens.some(({ address }) => address === quote);
    const isRight = isNamed ? quote === pair.quote.address : numerator >= denominator;
    return isRight ? this : new PriceScale(new Pair(pair.tokens, !pair.isBaseFirst, pair.wrappedNative), this.grid);
  }

  priceAt(sqrtPrice: bigint): Price {
    const [over, under] = this.grid.ratio;
    return new Price(this.pair.base, this.pair.quote, ...this.oriented([sqrtPrice * sqrtPrice * over, under]));
  }

  priceAtBoundary(boundary: number): Price {
    return this.priceAt(this.grid.sqrtPriceAt(boundary));
  }

  rangeOf(low: number, high: number): PriceRange {
    const [minPrice, maxPrice] = this.oriented([this.priceAtBoundary(low), this.priceAtBoundary(high)]);
    return { minPrice, maxPrice };
  }

  /** Rounded down. It throws for a price that the pool cannot have. */
  sqrtPriceOf(price: Price): bigint {
    const { ratio, lastBoundary, sqrtPriceAt } = this.grid;
    const [numerator, denominator] = this.oriented([price.numerator, price.denominator]);
    const sqrtPrice = sqrtDown((numerator * ratio[1]) / (denominator * ratio[0]));
    if (sqrtPrice >= sqrtPriceAt(-lastBoundary) && sqrtPrice <= sqrtPriceAt(lastBoundary)) return sqrtPrice;
    const { minPrice, maxPrice } = this.rangeOf(-lastBoundary, lastBoundary);
    // Rounding to two digits moves a price by under 5%, so both of these can be typed back.
    const inward = ({ numerator, denominator }: Price, percent: bigint): string =>
      writeSignificant(numerator * percent, denominator * 100n, 2);
    const remedy = `Keep between ${inward(minPrice, 105n)} and ${inward(maxPrice, 95n)}.`;
    throw new TickworkError("InvalidPrice", `The pool cannot have a price of ${price}.`, remedy, {
      values: { price, minPrice, maxPrice },
    });
  }

  /** The boundary at or below a root price. It is never the last, so another lies above it. */
  boundaryBelow(sqrtPrice: bigint): number {
    const { lastBoundary, sqrtPriceAt } = this.grid;
    return Number(
      highestWhere(
        BigInt(-lastBoundary),
        BigInt(lastBoundary - 1),
        (boundary) => sqrtPriceAt(Number(boundary)) <= sqrtPrice,
      ),
    );
  }

  nearestBoundary(sqrtPrice: bigint): number {
    const boundary = this.boundaryBelow(sqrtPrice);
    return sqrtPrice * sqrtPrice > this.grid.sqrtPriceAt(boundary) * this.grid.sqrtPriceAt(boundary + 1)
      ? boundary + 1
      : boundary;
  }

  /**
   * The boundaries nearest to the ends of a range, in ascending order. An end that is left out is the furthest
   * boundary. A range too narrow to reach from one boundary to the next becomes the one step that holds its middle.
   */
  snap({ minPrice, maxPrice }: Partial<PriceRange>): Two<number> {
    if (minPrice && maxPrice && isBelow(maxPrice, minPrice)) {
      const highest = phrase`the ${term.option("maxPrice")} of ${maxPrice.value}`;
      const sentence = phrase`${term.option("minPrice")} is ${minPrice}, which is above ${highest}.`;
      throw new TickworkError("InvalidPrice", sentence, "Swap the two, or swap base and quote.");
    }
    const [low, high] = this.sqrtPricesOf({ minPrice, maxPrice });
    const boundaries: Two<number> = [this.nearestBoundary(low), this.nearestBoundary(high)];
    if (boundaries[0] !== boundaries[1]) return boundaries;
    const boundary = this.boundaryBelow(sqrtDown(low * high));
    return [boundary, boundary + 1];
  }

  /**
   * Snaps a range that is to take only the one token on offer. An end that snaps across the pool's price moves one
   * boundary back, if it was on the right side of that price, or if the other token is refused outright.
   *
   * @param offered In the pool's order: zero for a token that is refused, and `undefined` for one that is not named.
   */
  snapBeside(range: Partial<PriceRange>, sqrtPrice: bigint, offered: Two<bigint | undefined>): Two<number> {
    const { pricesFirst, lastBoundary, sqrtPriceAt } = this.grid;
    const [low, high] = this.snap(range);
    const [from, to] = this.sqrtPricesOf(range);
    // A pool holds the token that it prices above its price, and the other below.
    const [above, below] = pricesFirst ? offered : [offered[1], offered[0]];
    if (from === to || sqrtPrice <= sqrtPriceAt(low) || sqrtPrice >= sqrtPriceAt(high)) return [low, high];

    const step = this.boundaryBelow(sqrtPrice);
    const margin = sqrtPrice / PRINTED_PRECISION;
    const isWide = high - low > 1;
    if (above && !below && low === step && step + 2 <= lastBoundary) {
      if (from >= sqrtPrice - margin || (below === 0n && isWide)) return [step + 1, Math.max(high, step + 2)];
    }
    if (below && !above && high === step + 1 && step - 1 >= -lastBoundary) {
      if (to <= sqrtPrice + margin || (above === 0n && isWide)) return [Math.min(low, step - 1), step];
    }
    return [low, high];
  }

  /** From the order of the boundaries into that of the base token's price. */
  ascending<T>(items: T[]): T[] {
    return this.oriented([items, [...items].reverse()])[0];
  }

  /** Those of a range's ends, in ascending order. */
  private sqrtPricesOf({ minPrice, maxPrice }: Partial<PriceRange>): Two<bigint> {
    const { lastBoundary, sqrtPriceAt } = this.grid;
    const [from, to] = this.oriented([minPrice, maxPrice]);
    return [
      from ? this.sqrtPriceOf(from) : sqrtPriceAt(-lastBoundary),
      to ? this.sqrtPriceOf(to) : sqrtPriceAt(lastBoundary),
    ];
  }

  /** Swaps two values if the pool's price falls as the base token's rises. */
  private oriented<T>([first, second]: Two<T>): Two<T> {
    return this.grid.pricesFirst === this.pair.isBaseFirst ? [first, second] : [second, first];
  }
}
