// What a deposit into bins may need.
const BASE_GAS = 250_000n;
const BIN_GAS = 140_000n;

/** A swap that comes first can make a deposit take its other token too, and move away bins that it must then open. */
const PRICE_MOVE_GAS = 60_000n;
const BIN_MOVE_GAS = 250_000n;

/** A limit in the coin leaves enough for this many times the usual gas, since some chains charge more for storage. */
const GAS_KEPT_TIMES = 5n;

export function gasOfDeposit(
  binCount: number,
  isMoving: boolean,
): Record<"gas" | "extraHeadroom" | "keptBack", bigint> {
  const gas = BASE_GAS + BIN_GAS * BigInt(binCount);
  return { gas, extraHeadroom: PRICE_MOVE_GAS + (isMoving ? BIN_MOVE_GAS : 0n), keptBack: GAS_KEPT_TIMES * gas };
}
