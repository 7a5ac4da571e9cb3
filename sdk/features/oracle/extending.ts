import { formatDuration, HOUR, MINUTE } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { ceilDiv, min } from "../../base/integers";
import { defineAction, type Action } from "../../client/actions/action";
import { BASE_GAS } from "../../client/actions/grants";
import type { Call, Context, Plan } from "../../client/actions/plan";
import { POOL_OPTIONS, type PoolOptions } from "../../pools/choosing";
import type { PoolInfo } from "../../pools/listing";
import type { Parsed } from "../../values/options";
import { duration, type Duration } from "../../values/time";
import { checkUnhooked, checkWindow, loadOracle, type LoadedOracle } from "./oracles";

export interface ExtendOracleOptions extends PoolOptions {
  /** The longest time that a mean is to cover, in whole minutes from "30 minutes" to "7 days". */
  window: Duration;
}

export interface ExtendedOracle {
  pool: PoolInfo<"range">;
  /** In seconds: the oracle's window afterwards, and before, which is zero if this starts it. */
  window: number;
  previousWindow: number;
}

const MIN_WINDOW = 30n * MINUTE;
/** Each minute is a fresh slot. So many take 11 million gas, which with headroom fits a transaction's 16.7. */
const WINDOW_PER_TRANSACTION = 8n * HOUR;
const GAS_PER_MINUTE = 22_300n;

const ONE_WAY = "An oracle can never be stopped again, and it makes every swap in this pool cost more gas.";
const GO_ON = "What has been added stays, so sending it again goes on from there.";

const OPTIONS = { ...POOL_OPTIONS, window: duration };

/**
 * Starts a range pool's oracle, which only the admin may, or lengthens its window, which anyone may. It sends a
 * transaction for every 8 hours added, and none if the window is that long already.
 *
 * @example
 * await extendOracle(exchange, { base: "ETH", quote: "USDC", window: "1 hour" });
 */
export const extendOracle: Action<ExtendOracleOptions, ExtendedOracle> = defineAction(OPTIONS, planExtension);

async function planExtension(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<ExtendedOracle>> {
  const { window } = options;
  checkWindow(window, MIN_WINDOW, "minute");
  const oracle = await loadOracle(context, options);
  checkUnhooked(oracle);
  const { pool, name, window: previous } = oracle;
  const previousWindow = Number(previous);
  if (window <= previous) {
    const message = `The oracle of the ${name} keeps ${formatDuration(previous)} already`;
    return {
      calls: [],
      expected: { result: { pool, window: previousWindow, previousWindow }, movements: [], message },
    };
  }

  const isNew = previous === 0n;
  if (isNew) await checkStarter(context, oracle);
  const calls = callsFor(context, oracle, window);
  const change = isNew ? `Start the oracle of the ${name}, with a window of` : `Lengthen the oracle of the ${name} to`;
  const message = `${change} ${formatDuration(window)}${calls.length > 1 ? `, in ${calls.length} transactions` : ""}`;
  const result = { pool: { ...pool, oracleWindow: Number(window) }, window: Number(window), previousWindow };
  return {
    calls,
    warnings: isNew ? [ONE_WAY] : [],
    advice: calls.length > 1 ? GO_ON : undefined,
    expected: { result, movements: [], message },
  };
}

async function checkStarter({ clamm, account }: Context, { name }: LoadedOracle): Promise<void> {
  const admin = await clamm.getAdmin();
  if (account === admin) return;
  throw new TickworkError(
    "NotAdmin",
    `The ${name} has no oracle, and only the admin may start one, since that makes every swap in it dearer.`,
    `Ask the admin, ${admin}. Once it is started, anyone may lengthen it.`,
    { args: [account, admin] },
  );
}

function callsFor({ exchange }: Context, { pool, window: previous }: LoadedOracle, window: bigint): Call[] {
  const contract = exchange.contracts.clamm;
  return Array.from({ length: Number(ceilDiv(window - previous, WINDOW_PER_TRANSACTION)) }, (_, index) => {
    const from = previous + BigInt(index) * WINDOW_PER_TRANSACTION;
    const to = min(from + WINDOW_PER_TRANSACTION, window);
    const steps = [contract.interface.encodeFunctionData("extendOracle", [pool.key, to])];
    return { contract, steps, isSequel: index > 0, gas: BASE_GAS + (GAS_PER_MINUTE * (to - from)) / MINUTE };
  });
}
