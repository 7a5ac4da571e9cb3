/** 100%, as fees and the protocol's share are written. */
export const PERCENTAGE_ONE = 10n ** 12n;

/** Bin pools count the protocol's share in thousandths, up to a quarter. Here 10^12 is 100%, as for range pools. */
export const BIN_SHARE_UNIT = PERCENTAGE_ONE / 1_000n;
const MAX_BIN_SHARE = 250n * BIN_SHARE_UNIT;

export function isBinShare(share: bigint): boolean {
  return share <= MAX_BIN_SHARE && share % BIN_SHARE_UNIT === 0n;
}
