import type { RowResult } from "../measurement";
import { grouped, type Table } from "../tables";
import { PEERS } from "../variants";

const REASONS: Record<string, string> = {
  L1: "Tickwork lists each pool on chain.",
  L2: "It fills both words of each new tick, so that no trader pays for fresh storage, and lists the owner's positions.",
  L11: "As in L2. It also starts the pool's index of ticks, and fills its fee words so that no trader has to.",
  B8: "Each bin pool holds its own tokens, so every hop moves some. v4 moves tokens only at the ends.",
  B9: "A bin pool holds the coin wrapped, so the router wraps it first.",
};

/** Every row in which a peer is cheaper. One that has no reason yet is an error, so that none goes unexplained. */
export function lossesOf(results: RowResult[]): Table {
  const lines = results.flatMap(({ row, gas }) => {
    const winners = PEERS.flatMap((peer) => {
      const lead = gas.tickwork - (gas[peer] ?? Infinity);
      return lead > 0 ? [`${peer}, by ${grouped(lead)}`] : [];
    });
    if (winners.length === 0) return [];
    const reason = REASONS[row.id];
    if (!reason) throw new Error(`${row.id} loses to ${winners.join(" and ")}. Say why in bench/page/losses.ts.`);
    return [[row.id, row.title, winners.join("; "), reason]];
  });
  return { labels: 4, lines: [["Row", "Transaction", "Cheaper", "Why"], ...lines] };
}
