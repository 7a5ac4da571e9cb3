import { highestWhere, ratioAt } from "../../common/integers";

export const SQRT_PRICE_ONE = 10n ** 24n;
export const MAX_TICK = 665_455;

/** For bit j, floor(2^128 / 1.0001^(2^j / 2)). */
const FACTORS = [
  340265354078544963557816517032075149313n,
  340248342086729790484326174814286782777n,
  340214320654664324051920982716015181259n,
  340146287995602323631171512101879684303n,
  340010263488231146823593991679159461443n,
  339738377640345403697157401104375502015n,
  339195258003219555707034227454543997024n,
  338111622100601834656805679988414885970n,
  335954724994790223023589805789778977699n,
  331682121138379247127172139078559817299n,
  323299236684853023288211250268160618738n,
  307163716377032989948697243942600083928n,
  277268403626896220162999269216087595045n,
  225923453940442621947126027127485391332n,
  149997214084966997727330242082538205942n,
  66119101136024775622716233608466517925n,
  12847376061809297530290974190478138312n,
  485053260817066172746253684029974020n,
  691415978906521570653435304214167n,
  1404880482679654955896180642n,
];

/** 1.0001^(tick / 2) with 24 decimals, for a tick in bounds. */
export function sqrtPriceAtTick(tick: number): bigint {
  const ratio = ratioAt(Math.abs(tick), FACTORS);
  return tick > 0 ? (SQRT_PRICE_ONE << 128n) / ratio : (SQRT_PRICE_ONE * ratio) >> 128n;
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
