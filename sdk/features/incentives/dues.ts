// What the offers owe an account. The logs say which weeks to ask about, and the contract how much is due.
import { sum } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { explainError } from "../../rpc/explain";
import { spansOf, weekOf, weeksIn, type Span } from "../../values/weeks";
import { sift, USUAL_ROOM, type Sieve } from "./folding";
import { lotOf, type Lot, type Offer, type Schedule } from "./offers";
import { readFarmSchedules } from "./schedules";

/** What earns in a farm. */
export interface Stake {
  farm: string;
  /** A range position's, and otherwise zero. */
  id: bigint;
  /** A listed position's place in its owner's list, and otherwise zero. */
  index: number;
}

/** One way in which an offer may owe an account. */
export interface Claim {
  /** The range position that earned it, if any. */
  id: bigint;
  ask(span: Span): Promise<bigint>;
  encode(span: Span, recipient: string): string;
}

/** An offer, the weeks that may owe something, and the claims to them. Its units are an estimate. */
export interface Prospect extends Schedule, Lot {
  claims: Claim[];
}

/** An offer that does owe something, and how much. */
export interface Debt extends Lot {
  parts: { claim: Claim; weeks: bigint[]; units: bigint }[];
}

/** More offers are asked about than are kept, since those that look best may have been paid already. */
const ROOM_TO_ASK = 4 * USUAL_ROOM;

export function claimOf(view: View, account: string, offer: Offer, { id, index }: Omit<Stake, "farm">): Claim {
  const { rewards } = incentivesIn(view);
  return {
    id,
    ask: (span) =>
      rewards.claimable(offer, account, id, index, ...span).catch((error: unknown) => {
        // Nobody holds a closed order, nor a position that closed without having been metered.
        if (explainError(error).code === "NotHolder") return 0n;
        throw error;
      }),
    encode: (span, recipient) => rewards.interface.encodeFunctionData("claim", [offer, id, index, ...span, recipient]),
  };
}

/** The offers of the farms in which an account has stakes, emissions included. */
export async function readFarmProspects(view: View, account: string, stakes: Stake[]): Promise<Prospect[]> {
  const byFarm = groupBy(stakes, ({ farm }) => farm);
  const to = weekOf(view.block.timestamp);
  const schedules = await readFarmSchedules(view, { to, farms: new Set(byFarm.keys()) }, to);
  return schedules.map(lotOf).map((lot) => ({
    ...lot,
    claims: (byFarm.get(lot.offer.farm) ?? []).map((stake) => claimOf(view, account, lot.offer, stake)),
  }));
}

/** Those that are folded away may or may not owe something. */
export async function readDebts(
  view: View,
  prospects: Prospect[],
  sieve: Sieve,
): Promise<{ kept: Debt[]; folded: number }> {
  const asked = await sift(view, prospects, sieve, ROOM_TO_ASK);
  const debts = await Promise.all(asked.kept.map(readDebt));
  const owed = debts.filter(({ units }) => units > 0n);
  const { kept, folded } = await sift(view, owed, sieve);
  return { kept, folded: asked.folded.length + folded.length };
}

async function readDebt({ offer, pots, claims }: Prospect): Promise<Debt> {
  const weeks = [...pots.keys()];
  const asked = claims.map(async (claim) => {
    const spans = spansOf(weeks, { withGaps: true });
    const amounts = await Promise.all(spans.map((span) => claim.ask(span)));
    const owing = spans.filter((_, index) => amounts[index] !== 0n).flatMap(weeksIn);
    return { claim, weeks: owing.filter((week) => pots.has(week)), units: sum(amounts) };
  });
  const parts = (await Promise.all(asked)).filter(({ units }) => units > 0n);
  return { offer, parts, units: sum(parts.map(({ units }) => units)) };
}
