import { ONE } from "../../base/integers";

const MAX_UINT256 = 2n ** 256n - 1n;

/** How far an edge may lie from a price of 1, in steps of 0.01%. */
export const MAX_STEPS = 322_378;

/** For bit j, floor(2^128 / g^(2^j / 2)), where g is the IEEE double nearest to 1.0001. */
const FACTORS = [
  340265354078544965431370497311998063830n,
  340248342086729794231246794026588613148n,
  340214320654664331545012911947695715209n,
  340146287995602338614358583319126755649n,
  340010263488231176777984580494872092343n,
  339738377640345463558033113767844981834n,
  339195258003219675237393574436345262027n,
  338111622100602072953790885437560576992n,
  335954724994790696577250188183299808437n,
  331682121138380182189374648132698058295n,
  323299236684854846147371017352195725758n,
  307163716377036453713101313799928272000n,
  277268403626902473456442803890002229342n,
  225923453940452812546810566511926915891n,
  149997214084980529403974483200279882395n,
  66119101136036705208236052565045205568n,
  12847376061813933524090083398152231510n,
  485053260817416237054882529517060645n,
  691415978907519564383951502661902n,
];

/** The root price, with 18 decimals, at which tick `edge` starts and the tick below it ends. */
export function sqrtPriceAtEdge(edge: number, spacing: number): bigint {
  const steps = Math.abs(edge) * spacing;
  let ratio = 1n << 128n;
  for (let bit = 0; steps >> bit !== 0; bit++) {
    if ((steps >> bit) & 1) ratio = (ratio * (FACTORS[bit] as bigint)) >> 128n;
  }
  return ((edge > 0 ? MAX_UINT256 / ratio : ratio) * ONE) >> 128n;
}

/** The root prices between which a tick trades. */
export function edgesOf(tick: number, spacing: number): [lower: bigint, upper: bigint] {
  return [sqrtPriceAtEdge(tick, spacing), sqrtPriceAtEdge(tick + 1, spacing)];
}
