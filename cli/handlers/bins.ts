import * as sdk from "../../sdk";
import * as read from "../inputs";
import { plain } from "../output/json";
import { depositFacts, positionBlocks } from "../output/positions";
import { rangeText, shortAmounts } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface AddInput extends read.PoolInput, read.LimitsInput {
  amount: string[];
  min: string;
  max: string;
  mode?: string;
  shape?: string;
  id?: string;
}

export function addBins(cli: Cli, input: AddInput): Promise<void> {
  const { base, quote } = input;
  const pool = read.pool(input);
  const id = read.id(input.id, "--id");
  const deposit = {
    ...read.limits(input),
    minPrice: read.number(input.min, "--min"),
    maxPrice: read.number(input.max, "--max"),
    amounts: read.amounts(input.amount),
    // The SDK checks these words.
    mode: input.mode as sdk.BinMode | undefined,
    shape: input.shape as sdk.BinShape | undefined,
    ...PREVIEW,
  };
  return spend(
    cli,
    (exchange) =>
      id === undefined
        ? sdk.openBinPosition(exchange, { ...pool, ...deposit })
        : sdk.increaseBinPosition(exchange, { base, quote, id, ...deposit }),
    { before: depositFacts, after: (funded) => [["Position", `${funded.id}`]] },
  );
}

export async function listBins(cli: Cli, input: { owner?: string; quote?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const positions = await sdk.listBinPositions(exchange, { owner, quote: input.quote });
  cli.terminal.result(plain(positions), (palette) =>
    positions.length === 0
      ? [`${owner} has no bin positions.`]
      : positionBlocks(palette, positions, ({ bins, amounts }) => [
          ["Range", spanOf(bins)],
          ["Bins", `${bins.length} ${[...new Set(bins.map(({ mode }) => mode))].join(", ")}`],
          ["Holds", shortAmounts(amounts)],
        ]),
  );
}

interface RemoveInput extends read.LimitsInput {
  id: string;
  portion?: string;
  unwrap?: boolean;
  recipient?: string;
  quote?: string;
}

export function removeBins(cli: Cli, input: RemoveInput): Promise<void> {
  const options = {
    id: read.id(input.id, "The id"),
    portion: read.percent(input.portion, "The portion") ?? "100%",
    recipient: read.address(input.recipient, "--recipient"),
    unwrap: input.unwrap,
    quote: input.quote,
    ...read.limits(input),
  };
  return spend(cli, (exchange) => sdk.decreaseBinPosition(exchange, { ...options, ...PREVIEW }), {
    before: ({ limits }) => [["Receive at least", sdk.describeAmounts(limits)]],
  });
}

export function transferBins(cli: Cli, input: read.TransferInput): Promise<void> {
  const options = read.transfer(input);
  return spend(cli, (exchange) => sdk.transferBinPosition(exchange, { ...options, ...PREVIEW }));
}

function spanOf(bins: sdk.Bin[]): string {
  const first = bins.at(0);
  const last = bins.at(-1);
  return first && last ? rangeText({ minPrice: first.minPrice, maxPrice: last.maxPrice }) : "";
}
