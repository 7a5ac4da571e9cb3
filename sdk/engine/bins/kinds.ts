import { BinKind } from "./types";

export const ALL_KINDS: readonly BinKind[] = [BinKind.Static, BinKind.Right, BinKind.Left, BinKind.Both];

/** The contracts keep a pool's kinds as one bit each. */
export function kindsToMask(kinds: readonly BinKind[]): number {
  return kinds.reduce((mask: number, kind) => mask | (1 << kind), 0);
}

export function kindsFromMask(mask: bigint): BinKind[] {
  return ALL_KINDS.filter((kind) => (mask >> BigInt(kind)) & 1n);
}
