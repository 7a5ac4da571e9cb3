import * as sdk from "../../sdk";
import * as readFarm from "../farm-inputs";
import * as read from "../inputs";
import { binFacts, drawFarm, drawFarms } from "../output/farms";
import { plain } from "../output/json";
import { farmTitle } from "../output/offers";
import { blocks } from "../output/table";
import { poolWithPrice, priceWithUnit, shortAmounts } from "../output/values";
import { Session, withIncentives, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface RatesInput extends readFarm.FoldInput {
  within?: string;
}

interface CreateInput extends read.PoolInput {
  min?: string;
  max?: string;
  mode?: string;
  shape?: string;
}

interface ChangeInput extends read.LimitsInput {
  farm: string;
  recipient?: string;
  quote?: string;
}

export async function listFarms(cli: Cli, input: RatesInput): Promise<void> {
  const options = ratesOf(input);
  const list = await sdk.listFarms(withIncentives(await (await Session.open(cli)).reader()), options);
  cli.terminal.result(plain(list), (palette) => drawFarms(palette, list, options.within));
}

export async function showFarm(cli: Cli, input: RatesInput & { farm: string }): Promise<void> {
  const options = { farm: readFarm.farm(input.farm), ...ratesOf(input) };
  const farm = await sdk.getFarm(await (await Session.open(cli)).reader(), options);
  cli.terminal.result(plain(farm), (palette) => drawFarm(palette, farm, options.within));
}

export function createFarm(cli: Cli, input: CreateInput): Promise<void> {
  const options = {
    ...read.pool(input),
    minPrice: read.number(input.min, "--min"),
    maxPrice: read.number(input.max, "--max"),
    // The SDK checks these words.
    mode: input.mode as sdk.BinMode | undefined,
    shape: input.shape as sdk.BinShape | undefined,
  };
  return spend(cli, (exchange) => sdk.createFarm(exchange, { ...options, ...PREVIEW }), {
    before: binFacts,
    after: ({ farm }) => [["Farm", farm.shortId]],
  });
}

export function depositToFarm(cli: Cli, input: ChangeInput & { amount: string[] }): Promise<void> {
  const options = { ...changeOf(input), amounts: read.amounts(input.amount) };
  return spend(cli, (exchange) => sdk.depositToFarm(exchange, options), {
    before: ({ farm, limits }) => [
      ["Pay at most", sdk.describeAmounts(limits)],
      ["Pool", poolWithPrice(farm.pool)],
    ],
  });
}

export async function listFarmHoldings(cli: Cli, input: { owner?: string; quote?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const holdings = await sdk.listFarmHoldings(withIncentives(exchange), { owner, quote: input.quote });
  cli.terminal.result(plain(holdings), (palette) =>
    holdings.length === 0
      ? [`${owner} has nothing in bin farms.`]
      : blocks(palette, holdings, (holding) => [
          farmTitle(holding.farm),
          [
            ["Price", priceWithUnit(holding.farm.pool.price)],
            ...binFacts(holding),
            ["Holds", shortAmounts(holding.amounts)],
            ["Share", holding.share],
          ],
        ]),
  );
}

export function withdrawFromFarm(cli: Cli, input: ChangeInput & { portion?: string; unwrap?: boolean }): Promise<void> {
  const options = { ...changeOf(input), portion: read.percent(input.portion, "The portion"), unwrap: input.unwrap };
  return spend(cli, (exchange) => sdk.withdrawFromFarm(exchange, options), {
    before: ({ limits }) => [["Receive at least", sdk.describeAmounts(limits)]],
  });
}

function ratesOf(input: RatesInput): sdk.ListFarmsOptions {
  return { ...readFarm.folding(input), within: read.percent(input.within, "--within") };
}

function changeOf(input: ChangeInput): sdk.WithdrawFromFarmOptions & typeof PREVIEW {
  const recipient = read.address(input.recipient, "--recipient");
  return { farm: readFarm.farm(input.farm), recipient, quote: input.quote, ...read.limits(input), ...PREVIEW };
}
