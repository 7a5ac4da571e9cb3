import type { Action } from "../../client/actions/action";
import { incentivesIn } from "../../client/incentives";
import type { Read, View } from "../../client/view";
import { WEEK, weekOf } from "../../values/weeks";
import { readTrail } from "../incentives/catalogue";
import type { Claim, Prospect } from "../incentives/dues";
import { Kind, lotOf, type Offer } from "../incentives/offers";
import { readFarmSchedules, readSchedules } from "../incentives/schedules";
import { readUnpaidBribes, refundeesPart } from "./bribes";
import {
  defineClaim,
  defineListing,
  type ClaimDuesOptions,
  type Dues,
  type ListDuesOptions,
  type Source,
} from "./owed";
import type { Payout } from "./payout";

const REFUNDS: Source = { find: findRefunds, event: "Refunded" };

/**
 * Lists what nobody earned, in weeks that have ended, of the offers whose refundee an account is. What a budget gave to
 * a farm that stood idle is listed under that farm.
 *
 * @example
 * for (const { kind, farm, amount } of (await listRefunds(exchange)).dues) console.log(farm?.name ?? kind, `${amount}`);
 */
export const listRefunds: Read<ListDuesOptions, Dues> = defineListing(REFUNDS);

/**
 * Takes back what `listRefunds` shows, in the same way as `claimRewards`.
 *
 * @example
 * const { amounts } = await claimRefunds(exchange);
 */
export const claimRefunds: Action<ClaimDuesOptions, Payout> = defineClaim(REFUNDS);

async function findRefunds(view: View, refundee: string): Promise<Prospect[]> {
  const { rewards } = incentivesIn(view);
  const refundOf = (offer: Offer): Claim => ({
    id: 0n,
    ask: (span) => rewards.refundable(offer, refundee, ...span),
    encode: (span, recipient) => rewards.interface.encodeFunctionData("refund", [offer, ...span, recipient]),
  });
  const scope = { refundee, to: weekOf(view.block.timestamp) - WEEK };
  const [farms, budgets, bribes, { refunded }] = await Promise.all([
    readFarmSchedules(view, scope, scope.to),
    readSchedules(view, Kind.Budget, scope),
    readSchedules(view, Kind.Bribe, scope),
    readTrail(view, refundee),
  ]);
  const unpaid = await readUnpaidBribes(view, refundee, bribes, { partOf: refundeesPart, paid: refunded });
  return [...[...farms, ...budgets].map(lotOf), ...unpaid].map((lot) => ({ ...lot, claims: [refundOf(lot.offer)] }));
}
