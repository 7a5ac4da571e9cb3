import * as v from "valibot";
import { IBinPoolAbi } from "../../../typechain-types/abis/IBinPool";
import type { IMeter } from "../../../typechain-types/contracts/interfaces/IMeter";
import { interfaceOf } from "../../abi/contracts";
import type { BinFarms, Clamm } from "../../abi/types";
import type { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { idOf, readDirectory, readWholeDirectory } from "../../client/directory";
import { incentivesIn } from "../../client/incentives";
import { isFirstRelease } from "../../client/releases";
import { defineRead, type Read, type View } from "../../client/view";
import { meteredUntil, meterField } from "../../pools/meter";
import { readCoinRules } from "../../pools/snapshot";
import { readLogRanges, USUAL_BLOCKS_PER_REQUEST } from "../../rpc/logs";
import { pause } from "../../rpc/requests";
import { readBlock } from "../../rpc/timeline";
import { block, invalidOption, wholeNumber } from "../../values/options";
import { hasIncentives } from "../incentives/catalogue";
import { isBinFarm } from "../incentives/farms";
import { BinEngineReplay } from "./bin-engine";
import { Dispatcher, type Handlers } from "./events";
import { RangeEngineReplay } from "./range-engine";
import { RewardsReplay } from "./rewards";
import type { History } from "./types";
import { checkAgainstState } from "./witness";

export interface ReplayLogsOptions {
  /**
   * The first block to read, at or before the deployment. The default is the record's first block or, for an exchange
   * that was connected without one, 0, which is slow on a long chain.
   */
  fromBlock?: number;
  /** The most blocks to ask for at once. The default is 10,000. A range that the node refuses is halved. */
  blocksPerRequest?: number;
}

/** The milliseconds before each new reading of logs that fell short, as those of a node that is behind do. */
const WAITS = [300, 600, 1_200, 2_400];
/** A long history is read only twice: after so many milliseconds, a node that was behind has caught up. */
const LONGEST_REPEATS = 30_000;

/**
 * Rebuilds every pool, position, farm, offer and vote from the logs up to `block`. It works out every swap again, and then holds the
 * result to the contracts' state at that block. If a log does not follow from those before it, or some are missing, it
 * reads them again a few times, and then throws `IncompleteHistory`.
 *
 * @example
 * const history = await replayLogs(exchange);
 * const mine = history.binPositions.filter(({ owner }) => owner === exchange.account);
 * const route = findRoute(history, { tokenIn, tokenOut, amountIn: 10n ** 18n });
 */
export const replayLogs: Read<ReplayLogsOptions, History> = defineRead(
  {
    fromBlock: block,
    blocksPerRequest: v.optional(wholeNumber(1, Number.MAX_SAFE_INTEGER, "blocks"), USUAL_BLOCKS_PER_REQUEST),
  },
  replay,
);

async function replay(view: View, options: ReplayLogsOptions & { blocksPerRequest: number }): Promise<History> {
  const toBlock = view.block.number;
  const { fromBlock = Math.min(view.exchange.firstBlock ?? 0, toBlock), blocksPerRequest } = options;
  if (fromBlock > toBlock) {
    const sentence = phrase`${term.option("fromBlock")} is ${fromBlock}, which is after the last block to read, ${toBlock}.`;
    throw invalidOption(sentence, "Give the block of the deployment, or an earlier one.");
  }

  const start = Date.now();
  for (let attempt = 0; ; attempt++) {
    try {
      const history = await rebuild(view, { fromBlock, blocksPerRequest });
      await checkAgainstState(view, history);
      return history;
    } catch (error) {
      const wait = WAITS[attempt];
      const isOver = wait === undefined || (attempt > 0 && Date.now() - start > LONGEST_REPEATS);
      if (isOver || (error as TickworkError).code !== "IncompleteHistory") throw error;
      await pause(wait);
    }
  }
}

async function rebuild(view: View, { fromBlock, blocksPerRequest }: Required<ReplayLogsOptions>): Promise<History> {
  const { provider, addresses } = view.exchange;
  const toBlock = view.block.number;
  const [directory, whole, coinRules, hasOldBins] = await Promise.all([
    readDirectory(view),
    readWholeDirectory(view),
    readCoinRules(view),
    isFirstRelease(view, "factory"),
  ]);
  const settings = new Map(directory.flatMap((each) => (each.engine === "bins" ? [[each.address, each.report]] : [])));
  const ranges = new RangeEngineReplay(addresses.clamm);
  const bins = new BinEngineReplay(settings, addresses, !hasOldBins);
  const rewards = new RewardsReplay();
  const meters = new Map<string, bigint>();
  const metering: Handlers<IMeter> = { MeterExtended: ({ farm, lastWeek }) => meters.set(farm, lastWeek) };
  const dispatcher = new Dispatcher();
  dispatcher.listen<Clamm>(view.clamm.interface, [addresses.clamm], { ...ranges.handlers, ...metering });
  dispatcher.listen(view.factory.interface, [addresses.factory], bins.factoryHandlers);
  dispatcher.listen(view.positions.interface, [addresses.positions], bins.positionHandlers);
  dispatcher.listen(interfaceOf(IBinPoolAbi), [...settings.keys()], bins.poolHandlers);
  if (hasIncentives(view)) {
    const { binFarms, rewards: contract } = incentivesIn(view);
    dispatcher.listen<BinFarms>(binFarms.interface, [binFarms.target as string], { ...bins.farmHandlers, ...metering });
    dispatcher.listen(contract.interface, [contract.target as string], rewards.handlers);
  }

  const query = { fromBlock, toBlock, blocksPerRequest, addresses: dispatcher.addresses, topics: dispatcher.topics };
  for await (const logs of readLogRanges(provider, query)) {
    for (const log of logs) dispatcher.dispatch(log);
  }
  for (const [farm, lastWeek] of meters) {
    if (!isBinFarm(farm)) Object.assign(ranges.pool(farm).snapshot, meterField(meteredUntil(view, lastWeek)));
  }

  return {
    block: toBlock,
    ...coinRules,
    // Going by the directory gives its order, and finds a pool that has no log since `fromBlock`.
    pools: directory.map((entry) =>
      entry.engine === "range" ? ranges.pool(idOf(entry)).snapshot : bins.pool(entry.address).finish(),
    ),
    unlistedPools: whole.slice(directory.length).map((entry) => ranges.pool(idOf(entry)).snapshot),
    ...ranges.records(),
    binPositions: bins.positions.records(),
    meters: [...meters].map(([farm, lastWeek]) => ({ farm, lastWeek })),
    binFarms: bins.farms.records(),
    ...(await rewards.records(async (number) => (await readBlock(provider, number)).timestamp)),
  };
}
