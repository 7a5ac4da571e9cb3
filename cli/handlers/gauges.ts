import * as sdk from "../../sdk";
import * as readFarm from "../farm-inputs";
import * as read from "../inputs";
import { drawGauges } from "../output/gauges";
import { plain } from "../output/json";
import { timeText } from "../output/values";
import { Session, withIncentives, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

export async function listGauges(cli: Cli, input: readFarm.FoldInput & { owner?: string }): Promise<void> {
  const named = read.address(input.owner, "--owner");
  const session = await Session.open(cli);
  const options = { ...readFarm.folding(input), owner: named ?? (await session.account()) };
  const gauges = await sdk.listGauges(withIncentives(await session.reader()), options);
  cli.terminal.result(plain(gauges), (palette) => drawGauges(palette, gauges));
}

export function voteForGauges(cli: Cli, input: { ballot: string[] }): Promise<void> {
  const votes = readFarm.ballot(input.ballot);
  return spend(cli, (exchange) => sdk.voteForGauges(exchange, { votes, ...PREVIEW }), {
    before: ({ end }) => [["Lapses", timeText(end)]],
  });
}

export function addGauge(cli: Cli, input: { farm: string }): Promise<void> {
  return setListed(cli, input.farm, true);
}

export function removeGauge(cli: Cli, input: { farm: string }): Promise<void> {
  return setListed(cli, input.farm, false);
}

function setListed(cli: Cli, name: string, listed: boolean): Promise<void> {
  const farm = readFarm.farm(name);
  return spend(cli, (exchange) => sdk.setGaugeListed(exchange, { farm, listed, ...PREVIEW }));
}
