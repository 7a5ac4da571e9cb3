// Rewards and refunds are listed and claimed alike. They differ only in where they are looked for.
import type { Addressable } from "ethers";
import * as v from "valibot";
import { defineAction, type Action } from "../../client/actions/action";
import { recipientOf } from "../../client/actions/recipients";
import { incentivesIn } from "../../client/incentives";
import { OWNER_OPTIONS, ownerOf, type OwnerOptions } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { totalsOf, type TokenAmount } from "../../values/amount";
import { account, type Parsed } from "../../values/options";
import { hasIncentives } from "../incentives/catalogue";
import { readDebts, type Debt, type Prospect } from "../incentives/dues";
import { chooseFarm, farm, loadFarm, type FarmInfo, type FarmLike } from "../incentives/farms";
import {
  amountOf,
  FOLD_OPTIONS,
  readSieve,
  type FoldOptions,
  type OfferedAmount,
  type Sieve,
} from "../incentives/folding";
import { Kind, kindOf, type OfferKind } from "../incentives/offers";
import { planPayout, type Payout } from "./payout";

interface ScopeOptions extends FoldOptions {
  /** Only the offers of this farm. */
  farm?: FarmLike;
}

export interface ListDuesOptions extends ScopeOptions, OwnerOptions {}

export interface ClaimDuesOptions extends ScopeOptions {
  /** The default is the sender. */
  recipient?: string | Addressable;
}

export interface Due extends OfferedAmount {
  /** What a budget has given a farm counts as that farm's. */
  kind: OfferKind;
  /** A budget has none. */
  farm?: FarmInfo;
  /** The id of the range position that earned it, open or closed. */
  position?: bigint;
}

export interface Dues {
  dues: Due[];
  /** One for each token. */
  totals: TokenAmount[];
  /** How many offers are left out, which may owe something too. */
  folded: number;
}

/** Where one kind of debt is found, and the event of its payment. */
export interface Source {
  find(view: View, account: string): Promise<Prospect[]>;
  event: "Claimed" | "Refunded";
}

const SCOPE = { ...FOLD_OPTIONS, farm: v.optional(farm) };

export function defineListing(source: Source): Read<ListDuesOptions, Dues> {
  return defineRead({ ...SCOPE, ...OWNER_OPTIONS }, async (view, options) => {
    const owner = await ownerOf(view.exchange, options.owner);
    if (!hasIncentives(view)) return { dues: [], totals: [], folded: 0 };
    const { kept, folded, sieve } = await readOwed(view, owner, source, options);
    const dues = (await Promise.all(kept.map((debt) => describeDebt(view, debt, sieve)))).flat();
    return { dues, totals: totalsOf(dues.map(({ amount }) => amount)), folded };
  });
}

export function defineClaim(source: Source): Action<ClaimDuesOptions, Payout> {
  return defineAction({ ...SCOPE, recipient: v.optional(account) }, async (context, options) => {
    incentivesIn(context);
    const recipient = await recipientOf(context, options.recipient);
    const { kept, folded, sieve } = await readOwed(context, context.account, source, options);
    return planPayout(context, kept, { recipient, folded, sieve, event: source.event });
  });
}

async function readOwed(
  view: View,
  owner: string,
  { find }: Source,
  options: Parsed<typeof SCOPE>,
): Promise<{ kept: Debt[]; folded: number; sieve: Sieve }> {
  const [sieve, only, prospects] = await Promise.all([
    readSieve(view, options),
    options.farm === undefined ? undefined : chooseFarm(view, options.farm),
    find(view, owner),
  ]);
  const wanted = prospects.filter(({ offer }) => offer.farm === (only?.id ?? offer.farm));
  return { ...(await readDebts(view, wanted, sieve)), sieve };
}

async function describeDebt(view: View, { offer, parts }: Debt, sieve: Sieve): Promise<Due[]> {
  const loaded = offer.kind === Kind.Budget ? undefined : await loadFarm(view, offer.farm);
  const dues = parts.map(async ({ claim, units }) => ({
    kind: kindOf(offer),
    ...(loaded && { farm: loaded.info }),
    ...(claim.id !== 0n && { position: claim.id }),
    ...(await amountOf(view, { offer, units }, sieve)),
  }));
  return Promise.all(dues);
}
