import type { Addressable } from "ethers";
import * as v from "valibot";
import type { FeesClaimedEvent } from "../../../typechain-types/contracts/escrow/FeeDistributor";
import { eventsIn } from "../../abi/events";
import { chunksOf } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { paidTo, recipientOf } from "../../client/actions/recipients";
import { onTrial } from "../../client/actions/trials";
import { readPages } from "../../client/batching";
import { loadTokens } from "../../client/erc20";
import { OWNER_OPTIONS, ownerOf, type OwnerOptions } from "../../client/owner";
import { resolveTokens } from "../../client/tokens";
import { defineRead, type Read, type View } from "../../client/view";
import { MAX_DELTA } from "../../ledger/balances";
import { credits } from "../../ledger/outcome";
import { describeAmounts, TokenAmount } from "../../values/amount";
import { account, type Parsed } from "../../values/options";
import { tokens, type TokenLike } from "../../values/token";

export interface ClaimableFees {
  /** What the next claim of this token pays. */
  amount: TokenAmount;
  /** Whether that claim stops at its limit of weeks, and leaves some for another. */
  hasMore: boolean;
}

export interface ClaimLockerFeesOptions {
  /** The default is every token with something to claim. */
  tokens?: TokenLike[];
  /** The default is the sender. */
  recipient?: string | Addressable;
}

export interface ClaimedFees {
  amounts: TokenAmount[];
  /** Whether tokens or weeks are left for another claim. */
  hasMore: boolean;
}

const PAGE = 1_000;
/** This many fit a transaction, even if each has 104 weeks to add up and then burns all the gas that it is allowed. */
const TOKENS_PER_CLAIM = 8;

const OPTIONS = { tokens: v.optional(tokens), recipient: v.optional(account) };

/**
 * Lists what a locker can claim of the protocol's fees.
 *
 * @example
 * for (const { amount } of await listLockerFees(exchange)) console.log(`${amount}`);
 */
export const listLockerFees: Read<OwnerOptions, ClaimableFees[]> = defineRead(OWNER_OPTIONS, async (view, { owner }) =>
  readClaimable(view, await ownerOf(view.exchange, owner)),
);

/**
 * Claims the sender's share of the protocol's fees, in up to eight tokens. One that will not move is left out with a
 * warning, and stays claimable. With nothing to claim, it sends nothing.
 *
 * @example
 * const { amounts, hasMore } = await claimLockerFees(exchange);
 */
export const claimLockerFees: Action<ClaimLockerFeesOptions, ClaimedFees> = defineAction(OPTIONS, planClaim);

async function readClaimable(view: View, owner: string, named?: TokenLike[]): Promise<ClaimableFees[]> {
  const { distributor } = view;
  const addresses = named
    ? [...new Set((await resolveTokens(view, named)).map(({ address }) => address))]
    : await readPages(await distributor.tokenCount(), PAGE, (start) => distributor.getTokens(start, PAGE));
  const answers = await Promise.all(
    addresses.map(async (address) => ({ address, due: await distributor.claimable(owner, address) })),
  );
  const open = answers.filter(({ due }) => due.amount > 0n || due.more);
  await loadTokens(
    view,
    open.map(({ address }) => address),
  );
  const { registry } = view.exchange;
  return open.map(({ address, due }) => ({
    amount: new TokenAmount(registry.get(address), due.amount),
    hasMore: due.more,
  }));
}

async function planClaim(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<ClaimedFees>> {
  const { registry, contracts } = context.exchange;
  const contract = contracts.distributor;
  const recipient = await recipientOf(context, options.recipient);
  const { chosen, refused, hasMore } = await choose(
    context,
    await readClaimable(context, context.account, options.tokens),
    recipient,
  );

  const report = (amounts: TokenAmount[]): Report<ClaimedFees> => ({
    result: { amounts, hasMore },
    movements: credits(recipient, amounts),
    message: `Claim ${describeAmounts(amounts)}${paidTo(context, recipient)}`,
  });
  const step = contract.interface.encodeFunctionData("claim", [chosen.map(addressOf), recipient]);
  return {
    calls: chosen.length === 0 ? [] : [{ contract, steps: [step] }],
    warnings: refused.map((each) => `${each.amount} cannot be claimed now. It is the token at ${addressOf(each)}.`),
    expected: report(chosen.map(({ amount }) => amount).filter(({ units }) => units > 0n)),
    read(logs) {
      const claims = eventsIn<FeesClaimedEvent.OutputObject>(logs, contract, "FeesClaimed").filter(
        ({ amount }) => amount > 0n,
      );
      return report(claims.map(({ token, amount }) => new TokenAmount(registry.get(token), amount)));
    },
  };
}

/** Anyone can put a token in the distributor, so each batch is tried, and those that fail cannot crowd the rest out. */
async function choose(
  context: Context,
  claimable: ClaimableFees[],
  recipient: string,
): Promise<{ chosen: ClaimableFees[]; refused: ClaimableFees[]; hasMore: boolean }> {
  const { exchange } = context;
  const fitsLedger = ({ amount }: ClaimableFees): boolean =>
    exchange.registry.toLedgerDown(amount.token.id, amount.units) <= MAX_DELTA;
  const refused = claimable.filter((each) => !fitsLedger(each));
  const batches = chunksOf(claimable.filter(fitsLedger), TOKENS_PER_CLAIM);
  for (const [index, batch] of batches.entries()) {
    const paid = await onTrial(context, exchange.contracts.distributor).claim.staticCall(
      batch.map(addressOf),
      recipient,
    );
    const chosen = batch.filter(({ amount }, place) => paid[place] === amount.units);
    refused.push(...batch.filter((each) => !chosen.includes(each)));
    if (chosen.length > 0)
      return { chosen, refused, hasMore: index < batches.length - 1 || chosen.some(({ hasMore }) => hasMore) };
  }
  return { chosen: [], refused, hasMore: false };
}

function addressOf({ amount }: ClaimableFees): string {
  return amount.token.address;
}
