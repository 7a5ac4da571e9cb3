import { highestWhere } from "../../base/integers";

export const SQRT_PRICE_ONE = 10n ** 24n;
const MAX_TICK = 665_455;

/** The binary places of the logarithms, which are ln(1.0001) / 2 and ln(2), rounded down. */
const PLACES = 104n;
const LN_ROOT_STEP = 1014069777538722482790588335n;
const LN_2 = 14058695031733113177892216608771n;

/** The Padé approximant of e^x: the coefficients of x^8, x^6 … x^0, and of x^9, x^7 … x^1. */
const EVEN_TERMS = [90n, 110_880n, 30_270_240n, 2_075_673_600n, 17_643_225_600n].map((term) => term << PLACES);
const ODD_TERMS = [1n, 3_960n, 2_162_160n, 302_702_400n, 8_821_612_800n].map((term) => term << PLACES);

/** A route search asks for the same few ticks again and again. When this is full, it starts afresh. */
const knownPrices = new Map<number, bigint>();
const MOST_KNOWN_PRICES = 50_000;

/** 1.0001^(tick / 2) with 24 decimals, for a tick in bounds. */
export function sqrtPriceAtTick(tick: number): bigint {
  let price = knownPrices.get(tick);
  if (price === undefined) {
    if (knownPrices.size === MOST_KNOWN_PRICES) knownPrices.clear();
    price = workOutPrice(tick);
    knownPrices.set(tick, price);
  }
  return price;
}

/** Rounds at the same points as the contracts. */
function workOutPrice(tick: number): bigint {
  const logarithm = BigInt(tick) * LN_ROOT_STEP;
  const doublings = logarithm / LN_2;
  const x = logarithm % LN_2;
  const square = (x * x) >> PLACES;
  const sumOf = (terms: bigint[]): bigint => terms.reduce((sum, term) => ((sum * square) >> PLACES) + term);
  const even = sumOf(EVEN_TERMS);
  const odd = (sumOf(ODD_TERMS) * x) >> PLACES;
  return (SQRT_PRICE_ONE * (even + odd)) / ((even - odd) >> doublings);
}

/** The highest usable tick at a spacing. Its negative is the lowest. */
export function edgeTick(spacing: number): number {
  return MAX_TICK - (MAX_TICK % spacing);
}

/** The highest usable tick at or below a root price. */
export function usableTickDown(sqrtPrice: bigint, spacing: number): number {
  const last = BigInt(edgeTick(spacing) / spacing);
  return spacing * Number(highestWhere(-last, last, (step) => sqrtPriceAtTick(Number(step) * spacing) <= sqrtPrice));
}
