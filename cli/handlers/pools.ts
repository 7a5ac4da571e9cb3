import * as sdk from "../../sdk";
import { misuse } from "../misuse";
import * as read from "../inputs";
import { drawDepth } from "../output/depth";
import { hookOf, hookText } from "../output/hooks";
import { plain } from "../output/json";
import { table } from "../output/table";
import type { Palette } from "../output/terminal";
import { feeText, pairText, shortPrice } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

export async function listPools(cli: Cli, { tokens, quote }: { tokens: string[]; quote?: string }): Promise<void> {
  const pools = await sdk.listPools(await (await Session.open(cli)).reader(), { tokens, quote });
  cli.terminal.result(plain(pools), (palette) =>
    pools.length === 0 ? ["There are no such pools. `tickwork pool create` makes one."] : poolTable(palette, pools),
  );
}

interface CreateInput extends Omit<read.PoolInput, "pool"> {
  price: string;
  engine?: string;
  spacing?: string;
  lookback?: string;
  modes?: string[];
}

export function createPool(cli: Cli, input: CreateInput): Promise<void> {
  const options = {
    base: input.base,
    quote: input.quote,
    price: read.number(input.price, "--price"),
    fee: read.percent(input.fee, "--fee"),
    tickSpacing: read.count(input.spacing, "--spacing"),
    ...PREVIEW,
  };
  // The SDK checks these words.
  const modes = input.modes as sdk.BinMode[] | undefined;
  const movement = { lookback: read.duration(input.lookback, "--lookback"), modes };
  const isOfBins = read.engine(input.engine, "--engine") === "bins";
  if (!isOfBins && (input.lookback !== undefined || input.modes)) {
    throw misuse("--lookback and --modes are settings of a bin pool.", "Add --engine bins, or leave them out.");
  }
  return spend<sdk.CreatedPool, sdk.CreatedPool>(
    cli,
    (exchange) =>
      isOfBins ? sdk.createBinPool(exchange, { ...options, ...movement }) : sdk.createRangePool(exchange, options),
    { after: ({ pool }) => [["Pool", pool.id]] },
  );
}

interface ShowInput extends read.PoolInput {
  engine?: string;
  step?: string;
  rows?: string;
}

export async function showPool(cli: Cli, input: ShowInput): Promise<void> {
  const options = {
    ...read.pool(input),
    engine: read.engine(input.engine, "--engine"),
    step: read.percent(input.step, "--step"),
    bands: read.count(input.rows, "--rows"),
  };
  const depths = await sdk.listDepths(await (await Session.open(cli)).reader(), options);
  cli.terminal.result(plain(depths), (palette) =>
    depths.flatMap((depth) => ["", ...drawDepth(palette, depth)]).slice(1),
  );
}

function poolTable(palette: Palette, pools: sdk.PoolInfo[]): string[] {
  const hooks = pools.flatMap((pool) => hookOf(pool) ?? []);
  const rows = table(palette, pools, [
    ["Pair", pairText],
    ["Engine", ({ engine }) => engine],
    ["Fee", feeText, "number"],
    ["Price", ({ price }) => shortPrice(price), "number"],
    ["Id", ({ id }) => id],
    [hooks.length > 0 ? "Hook" : "", hookText],
  ]);
  const advice = "A hook sets its pool's fee, up to the cap, and may refuse you. To use one, add --hook <address>.";
  return hooks.every(({ isListed }) => isListed) ? rows : [...rows, advice];
}
