import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { isFirstRelease } from "../../client/releases";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import { describePool, readKeepsTime, type PoolInfo } from "../../pools/listing";
import type { Parsed } from "../../values/options";
import { nameOfRangePool } from "../range/pools";
import { checkAdmin } from "./roles";

export interface StartedClock {
  pool: PoolInfo<"range">;
  /** False if it kept time already. */
  wasUntimed: boolean;
}

const ONE_WAY =
  "A clock can never be stopped again, and it makes every swap that crosses a tick of this pool cost more gas.";

/**
 * Makes an untimed range pool count seconds per liquidity, from now and for good. If it keeps time already, this sends
 * nothing.
 *
 * @example
 * await startClock(exchange, { base: "ETH", quote: "USDC", fee: "0.3%" });
 */
export const startClock: Action<PoolOptions, StartedClock> = defineAction(POOL_OPTIONS, planStart);

async function planStart(context: Context, options: Parsed<typeof POOL_OPTIONS>): Promise<Plan<StartedClock>> {
  const [priced, isOld] = await Promise.all([choosePool(context, "range", options), isFirstRelease(context, "clamm")]);
  const pool = describePool(priced);
  const name = nameOfRangePool(pool);
  if (await readKeepsTime(context, pool.key)) {
    const reason = isOld ? ". These range pools are of release 0.1.0, which has no untimed ones" : "";
    const message = `The ${name} keeps time already${reason}`;
    return { calls: [], expected: { result: { pool, wasUntimed: false }, movements: [], message } };
  }

  await checkAdmin(context, context.account, ["range"]);
  const contract = context.exchange.contracts.clamm;
  return {
    calls: [{ contract, steps: [contract.interface.encodeFunctionData("startClock", [pool.key])] }],
    warnings: [ONE_WAY],
    expected: { result: { pool, wasUntimed: true }, movements: [], message: `Start the clock of the ${name}` },
  };
}
