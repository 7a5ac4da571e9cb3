import { compare, sum } from "../../base/integers";
import { groupBy } from "../../base/lists";
import { readBaseToken } from "../../client/erc20";
import { ownerOf } from "../../client/owner";
import { defineRead, type Read, type View } from "../../client/view";
import { resolveQuote } from "../../pools/listing";
import { TokenAmount } from "../../values/amount";
import { writeShortDecimal } from "../../values/decimal";
import type { Parsed } from "../../values/options";
import { periodOf, WEEK, weekOf, type Period } from "../../values/weeks";
import { loadFarm, type FarmInfo } from "../incentives/farms";
import { FOLD_OPTIONS, readSieve, type FoldOptions, type OfferedAmount } from "../incentives/folding";
import { partByVotes, partOfBribe } from "../incentives/offers";
import { readBribes, readBudgets } from "../incentives/pots";
import { POSITION_OPTIONS, type ReadPositionsOptions } from "../liquidity/options";
import { readStandings, shareOf, type Standing } from "./polls";
import { readPower } from "./power";

export interface ListGaugesOptions extends ReadPositionsOptions, FoldOptions {}

/** This week's vote, which is open until `end`. Votes are decimal strings. */
export interface Gauges extends Period {
  /** All that have been cast. */
  votes: string;
  /** Next week's, which the votes share out. */
  budgets: OfferedAmount[];
  /** How many more there are, of those that seem worth least. */
  foldedBudgets: number;
  /** Absent if the exchange has no signer, and no owner is named. */
  voter?: Voter;
  /** Each farm that is listed or has votes, from the most votes down. */
  gauges: Gauge[];
}

export interface Voter {
  account: string;
  /** What it can cast this week, and how much of that it has. */
  power: string;
  used: string;
  /** What it can cast next week, if nothing changes. */
  nextPower: string;
  /** Who casts the votes of its own lockups, if anyone does. */
  delegate?: string;
}

export interface Gauge {
  farm: FarmInfo;
  isListed: boolean;
  votes: string;
  /** Of all the votes, such as "62.5%". */
  share: string;
  ownVotes: string;
  /** What it gets of each budget, if the votes end as they are. */
  emissions: OfferedAmount[];
  bribes: GaugeBribe[];
  foldedBribes: number;
}

export interface GaugeBribe extends OfferedAmount {
  /** With fewer votes for the farm than this, it pays only in proportion. */
  quorum: string;
  /** What the voter gets of it, if the votes end as they are. */
  ownPart: TokenAmount;
}

const OPTIONS = { ...POSITION_OPTIONS, ...FOLD_OPTIONS };

/**
 * This week's vote: the farms, their votes and bribes, and what each would get of next week's budgets.
 *
 * @example
 * const { gauges, voter, end } = await listGauges(exchange);
 * for (const { farm, share, bribes } of gauges) console.log(farm.name, share, bribes.map(({ amount }) => `${amount}`));
 */
export const listGauges: Read<ListGaugesOptions, Gauges> = defineRead(OPTIONS, readGaugeList);

async function readGaugeList(view: View, options: Parsed<typeof OPTIONS>): Promise<Gauges> {
  const { exchange } = view;
  const week = weekOf(view.block.timestamp);
  const account = (options.owner ?? exchange.account) && (await ownerOf(exchange, options.owner));
  const [all, power, token, quote] = await Promise.all([
    readStandings(view, week, account),
    account ? readPower(view, account, week) : undefined,
    readBaseToken(view),
    resolveQuote(view, options),
  ]);
  const standings = all
    .filter(({ isListed, votes }) => isListed || votes > 0n)
    .sort((a, b) => compare(b.votes, a.votes));
  const ids = standings.map(({ id }) => id);
  const sieve = await readSieve(view, options, quote);
  const [budgets, bribes] = await Promise.all([
    readBudgets(view, week + WEEK, sieve),
    readBribes(view, ids, week, sieve),
  ]);
  const bribesOf = groupBy(bribes.pots, ({ offer }) => offer.farm);
  const foldedOf = groupBy(bribes.folded, ({ farm }) => farm);

  const write = (votes: bigint): string => writeShortDecimal(votes, token.decimals);
  const describe = async ({ id, isListed, total, votes, own }: Standing): Promise<Gauge> => ({
    farm: (await loadFarm(view, id, quote)).info,
    isListed,
    votes: write(votes),
    share: shareOf(votes, total),
    ownVotes: write(own),
    emissions: budgets.pots.map(({ amount, isTrusted }) => ({
      amount: new TokenAmount(amount.token, partByVotes(amount.units, votes, total)),
      isTrusted,
    })),
    bribes: (bribesOf.get(id) ?? []).map(({ offer: { quorum }, amount, isTrusted }) => ({
      amount,
      isTrusted,
      quorum: write(quorum),
      ownPart: new TokenAmount(amount.token, partOfBribe(amount.units, quorum, own, votes)),
    })),
    foldedBribes: foldedOf.get(id)?.length ?? 0,
  });
  return {
    ...periodOf([week, 1n]),
    votes: write(all[0]?.total ?? 0n),
    budgets: budgets.pots.map(({ amount, isTrusted }) => ({ amount, isTrusted })),
    foldedBudgets: budgets.folded.length,
    voter: power && {
      account: power.account,
      power: write(power.present),
      used: write(sum(all.map(({ own }) => own))),
      nextPower: write(power.next),
      delegate: power.delegate,
    },
    gauges: await Promise.all(standings.map(describe)),
  };
}
