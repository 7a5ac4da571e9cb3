import * as v from "valibot";
import type { FeesRecordedEvent, SweepSkippedEvent } from "../../../typechain-types/contracts/escrow/FeeDistributor";
import { eventsIn } from "../../abi/events";
import { sum } from "../../base/integers";
import { chunksOf, groupBy } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import type { Call, Context, Plan, Report } from "../../client/actions/plan";
import { onTrial } from "../../client/actions/trials";
import { askBalance, loadTokens } from "../../client/erc20";
import { resolveTokens } from "../../client/tokens";
import { isRevert } from "../../rpc/explain";
import { describeAmounts, TokenAmount } from "../../values/amount";
import type { Parsed } from "../../values/options";
import { NATIVE, tokens, type Token, type TokenLike } from "../../values/token";
import { readPoolFees, type PoolFees } from "./pool-fees";

export interface SweepFeesOptions {
  /** Tokens not to touch. A pool that holds one is left out. */
  exclude?: TokenLike[];
}

export interface Sweep {
  /** What the distributor books for the lockers. A preview assumes that every pool's tokens will move. */
  recorded: TokenAmount[];
  /** The tokens that would not move. Their fees stay where they were. */
  skipped: Token[];
}

interface Sum {
  token: string;
  amount: bigint;
}

interface LeftOver {
  token: string;
  /** What the distributor could record of it, or `undefined` if that fails. */
  amount: bigint | undefined;
  /** Whether some is a credit at the range pools, which is what a sweep leaves when it skips a token. */
  hasCredit: boolean;
}

/**
 * A token whose own transaction would burn more than this is left alone. `sweep` allows a token 1,000,000, and the rest
 * is headroom for a first vault and its books, which take about as much again after the Amsterdam fork.
 */
const MOST_GAS_ALONE = 4_000_000n;
/** A pool makes two moves, so this many fit a transaction's 16.7 million gas even if every token burns its million. */
const POOLS_PER_TRANSACTION = 6;

const OPTIONS = { exclude: v.optional(tokens, []) };

/**
 * Brings the protocol's fees from every pool of both kinds, hooked or not, into the distributor, with whatever of the pools' tokens and
 * the native coin was left over or sent there directly. Anyone may. It sends one transaction for every six pools of a
 * kind that have fees, and one for each other token with something left over.
 *
 * @example
 * const { recorded, skipped } = await sweepFees(exchange);
 */
export const sweepFees: Action<SweepFeesOptions, Sweep> = defineAction(OPTIONS, planSweep);

async function planSweep(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<Sweep>> {
  const contract = context.exchange.contracts.distributor;
  const [poolFees, excluded] = await Promise.all([readPoolFees(context), resolveTokens(context, options.exclude)]);
  const isAllowed = (token: string): boolean => !excluded.some(({ address }) => address === token);
  const due = poolFees.filter(({ entry, fees }) => sum(fees) > 0n && entry.tokens.every(isAllowed));
  const inPools = due.flatMap(sumsOf).filter(({ amount }) => amount > 0n);

  const everyToken = [...new Set([NATIVE, ...poolFees.flatMap(({ entry }) => entry.tokens)])].filter(isAllowed);
  const tried = (await Promise.all(everyToken.map((token) => tryLeftOver(context, token)))).flat();
  const leftOver = tried.filter((each): each is LeftOver & Sum => each.amount !== undefined);
  const stuck = tried.filter(({ amount }) => amount === undefined).map(({ token }) => token);
  await loadTokens(context, [...due.flatMap(({ entry }) => entry.tokens), ...tried.map(({ token }) => token)]);

  // Sweeping a token from a pool brings in what is left over of it too, but not its credit if that is a bin pool.
  // One that a sweep has skipped may be too dear for it, as a first vault is for the first release after Amsterdam.
  const sweptWithCredit = due
    .filter(({ entry }) => entry.engine === "range")
    .flatMap(sumsOf)
    .filter(({ amount }) => amount > 0n);
  const singles = leftOver.filter(
    ({ token, hasCredit }) => hasCredit || !sweptWithCredit.some((each) => each.token === token),
  );
  const steps = [
    ...singles.map(({ token }) => contract.interface.encodeFunctionData("sweepCredit", [token])),
    ...poolSteps(context, due),
  ];
  return {
    calls: steps.map((step): Call => ({ contract, steps: [step] })),
    expected: reportOf(context, [...inPools.filter(({ token }) => !stuck.includes(token)), ...leftOver], stuck),
    read(logs) {
      const skips = eventsIn<SweepSkippedEvent.OutputObject>(logs, contract, "SweepSkipped").map(({ token }) => token);
      return reportOf(context, eventsIn<FeesRecordedEvent.OutputObject>(logs, contract, "FeesRecorded"), [
        ...stuck,
        ...skips,
      ]);
    },
  };
}

function sumsOf({ entry, fees }: PoolFees): Sum[] {
  return entry.tokens.map((token, side) => ({ token, amount: fees[side] as bigint }));
}

function poolSteps({ distributor }: Context, due: PoolFees[]): string[] {
  const keys = due.flatMap(({ entry }) => (entry.engine === "range" ? [entry.key] : []));
  const pools = due.flatMap(({ entry }) => (entry.engine === "bins" ? [entry.address] : []));
  return [
    ...chunksOf(keys, POOLS_PER_TRANSACTION).map((batch) =>
      distributor.interface.encodeFunctionData("sweep", [batch, []]),
    ),
    ...chunksOf(pools, POOLS_PER_TRANSACTION).map((batch) =>
      distributor.interface.encodeFunctionData("sweep", [[], batch]),
    ),
  ];
}

/** Gives nothing for a token that the distributor has neither a credit nor a balance of. */
async function tryLeftOver(context: Context, token: string): Promise<LeftOver[]> {
  const { addresses, contracts } = context.exchange;
  const [credit, balance] = await Promise.all([
    context.clamm.getCredit(addresses.distributor, token),
    askBalance(context, token, addresses.distributor),
  ]);
  const hasCredit = credit > 0n;
  if (!hasCredit && !balance) return [];
  try {
    const amount = await onTrial(context, contracts.distributor).sweepCredit.staticCall(token, {
      gasLimit: MOST_GAS_ALONE,
    });
    return amount === 0n ? [] : [{ token, amount, hasCredit }];
  } catch (error) {
    if (isRevert(error)) return [{ token, amount: undefined, hasCredit }];
    throw error;
  }
}

function reportOf({ exchange: { registry } }: Context, sums: Sum[], stuck: string[]): Report<Sweep> {
  const recorded = [...groupBy(sums, ({ token }) => token)].flatMap(([address, parts]) => {
    // A token's hook can record any other token meanwhile, which is not this sweep's doing.
    const token = registry.find(address);
    return token ? [new TokenAmount(token, sum(parts.map(({ amount }) => amount)))] : [];
  });
  const skipped = [...new Set(stuck)].flatMap((address) => registry.find(address) ?? []);
  return { result: { recorded, skipped }, movements: [], message: `Sweep ${describeAmounts(recorded)} to the lockers` };
}
