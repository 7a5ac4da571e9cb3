// Warnings for the actions on a position that cost its owner rewards. Where no meter has run, they read no logs.
import { toBeHex, type EventFragment, type Log } from "ethers";
import { MINUTE, writeTime } from "../../base/dates";
import { min } from "../../base/integers";
import { count } from "../../base/wording";
import type { Context } from "../../client/actions/plan";
import { ifPresent, withView } from "../../client/view";
import { readMeteredUntil } from "../../pools/meter";
import { readLogRanges } from "../../rpc/logs";
import { describeAmounts } from "../../values/amount";
import { WEEK, weekOf } from "../../values/weeks";
import { hasIncentives } from "../incentives/catalogue";
import { readDebts, readFarmProspects } from "../incentives/dues";
import { amountOf, readSieve } from "../incentives/folding";
import type { LoadedRangePosition } from "./positions";

/** For so long after it has grown, a position forfeits what it has earned meanwhile if it shrinks. */
const YOUTH = 5n * MINUTE;
/** That time on a chain with ten blocks a second. */
const YOUTH_BLOCKS = 3_000;

/** Unclaimed rewards follow a position to its next owner. */
export async function warnOfUnclaimed(
  context: Context,
  { position, index = 0 }: LoadedRangePosition,
): Promise<string[]> {
  const { id, pool } = position;
  if (!hasIncentives(context) || !(await ifPresent(context.clamm.getMeterEnd(pool.id)))) return [];
  const warningOf = (rewards: string): string =>
    `Position ${id} takes ${rewards} with it. Claim them first to keep them.`;
  try {
    const [sieve, prospects] = await Promise.all([
      readSieve(context, { all: false }),
      readFarmProspects(context, context.account, [{ farm: pool.id, id, index }]),
    ]);
    const { kept, folded } = await readDebts(context, prospects, sieve);
    const amounts = await Promise.all(kept.map(async (debt) => (await amountOf(context, debt, sieve)).amount));
    const owed = [
      ...(amounts.length > 0 ? [describeAmounts(amounts)] : []),
      ...(folded > 0 ? [`whatever is due from ${count(folded, "offer")} that may be dust`] : []),
    ];
    return owed.length > 0 ? [warningOf(`its unclaimed rewards, ${owed.join(" and ")},`)] : [];
  } catch {
    // A node without the logs must not stop a transfer.
    return [warningOf("any unclaimed rewards")];
  }
}

/** For an action that shrinks or moves a position. It never fails, since nothing may hold up an exit. */
export async function warnIfYoung(
  context: Context,
  { position: { id, pool } }: LoadedRangePosition,
): Promise<string[]> {
  const read = async (): Promise<string[]> => {
    const growth = pool.meteredUntil && (await findGrowth(context, pool.id, id));
    if (!growth) return [];
    const [grownAt, wasMetered] = await withView(context.exchange, { block: growth.blockNumber }, async (then) => {
      return [then.block.timestamp, (await readMeteredUntil(then, pool.id)) !== undefined] as const;
    });
    const until = min(grownAt + YOUTH, weekOf(grownAt) + WEEK);
    if (!wasMetered || context.now >= until) return [];
    const cause = `Position ${id} grew less than five minutes ago, so this forfeits its latest rewards.`;
    return [`${cause} To keep them, wait until ${writeTime(until)}.`];
  };
  return read().catch(() => []);
}

/** The log of a position's latest growth, if that is recent. */
async function findGrowth({ exchange, clamm, block }: Context, pool: string, id: bigint): Promise<Log | undefined> {
  const abi = clamm.interface;
  const events: EventFragment[] = [abi.getEvent("PositionCreated"), abi.getEvent("LiquidityChanged")];
  const query = {
    addresses: [exchange.addresses.clamm],
    topics: events.map(({ topicHash }) => topicHash),
    indexed: [pool, null, toBeHex(id, 32)],
    fromBlock: Math.max(block.number - YOUTH_BLOCKS, exchange.firstBlock ?? 0),
    toBlock: block.number,
  };
  let latest: Log | undefined;
  for await (const logs of readLogRanges(exchange.provider, query)) {
    for (const log of logs) if (abi.parseLog(log)?.args.added !== false) latest = log;
  }
  return latest;
}
