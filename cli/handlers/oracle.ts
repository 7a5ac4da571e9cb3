import * as sdk from "../../sdk";
import * as read from "../inputs";
import { hookText } from "../output/hooks";
import { plain } from "../output/json";
import { facts } from "../output/table";
import { poolText, priceWithUnit } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

export function startOracle(cli: Cli, input: read.PoolInput & { window: string }): Promise<void> {
  const options = { ...read.pool(input), window: read.duration(input.window, "--window") };
  return spend(cli, (exchange) => sdk.extendOracle(exchange, { ...options, ...PREVIEW }));
}

/** It gives the mean of the window asked for or none, since a shorter one is cheaper to move. */
export async function showOracle(cli: Cli, input: read.PoolInput & { window?: string }): Promise<void> {
  const pool = read.pool(input);
  const window = read.duration(input.window, "--window");
  const exchange = await (await Session.open(cli)).reader();
  const at = { ...pool, block: (await sdk.getBlock(exchange)).number };
  const [mean, oracle] = await Promise.all([
    sdk.getMeanPrice(exchange, { ...at, window }),
    sdk.getOracle(exchange, at),
  ]);
  const { window: longestWindow, recorded } = oracle;
  cli.terminal.result(plain({ ...mean, longestWindow, recorded }), (palette) => [
    palette.bold(`The oracle of ${poolText(mean.pool)}`),
    ...facts(palette, [
      ["Mean price", `${priceWithUnit(mean.meanPrice)}, over the last ${sdk.formatDuration(mean.window)}`],
      ["Price now", priceWithUnit(mean.spotPrice)],
      ["Keeps", sdk.formatDuration(longestWindow)],
      ["Has recorded", recorded < longestWindow && sdk.formatDuration(recorded - (recorded < 60 ? 0 : recorded % 60))],
      ["Hook", hookText(mean.pool)],
    ]),
  ]);
}
