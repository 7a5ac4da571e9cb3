import * as sdk from "../../sdk";
import * as read from "../inputs";
import { depositFacts, positionBlocks } from "../output/positions";
import { plain } from "../output/json";
import type { Fact } from "../output/table";
import { rangeText, shortAmounts } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend, type Details } from "../spending";

interface ChangeInput extends read.LimitsInput {
  id: string;
  quote?: string;
}

interface KeepInput {
  keepAsCredit?: string[];
}

interface RangeInput {
  min?: string;
  max?: string;
}

type OpenInput = read.PoolInput & read.LimitsInput & RangeInput & { amount: string[]; token?: boolean };
type ReinvestInput = ChangeInput & { amount?: string[] };

const REINVESTED: Details<sdk.Reinvestment, sdk.Reinvestment> = {
  before: (reinvestment) => [
    ...depositFacts(reinvestment),
    ["Fees earned", shortAmounts(reinvestment.fees)],
    kindFact(reinvestment),
  ],
  after: ({ amounts }) => [["Deposited", sdk.describeAmounts(amounts)]],
};

export function openPosition(cli: Cli, input: OpenInput): Promise<void> {
  const options = {
    ...read.pool(input),
    ...read.limits(input),
    ...rangeOf(input),
    amounts: read.amounts(input.amount),
    asToken: input.token,
  };
  return spend(cli, (exchange) => sdk.openRangePosition(exchange, { ...options, ...PREVIEW }), {
    before: depositFacts,
    after: ({ id }) => [["Position", `${id}`]],
  });
}

export async function listPositions(cli: Cli, input: { owner?: string; quote?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const positions = await sdk.listRangePositions(exchange, { owner, quote: input.quote });
  cli.terminal.result(plain(positions), (palette) =>
    positions.length === 0
      ? [`${owner} has no range positions.`]
      : positionBlocks(palette, positions, (position) => [
          ["Range", rangeText(position)],
          ["Holds", shortAmounts(position.principal)],
          ["Fees", shortAmounts(position.fees)],
          kindFact(position),
        ]),
  );
}

export function addToPosition(cli: Cli, input: ChangeInput & { amount: string[] }): Promise<void> {
  const options = { ...changeOf(input), amounts: read.amounts(input.amount) };
  return spend(cli, (exchange) => sdk.increaseRangePosition(exchange, options), {
    before: (deposit) => [...depositFacts(deposit), ...feeFacts(deposit)],
  });
}

export function reducePosition(cli: Cli, input: ChangeInput & KeepInput & { portion: string }): Promise<void> {
  const portion = read.percent(input.portion, "The portion");
  const options = { ...changeOf(input), portion, keepAsCredit: input.keepAsCredit };
  return spend(cli, (exchange) => sdk.decreaseRangePosition(exchange, options), { before: withdrawalFacts });
}

export function claimPosition(cli: Cli, input: KeepInput & { id: string }): Promise<void> {
  const options = { id: read.id(input.id, "The id"), keepAsCredit: input.keepAsCredit };
  return spend(cli, (exchange) => sdk.claimRangeFees(exchange, { ...options, ...PREVIEW }));
}

export function compoundPosition(cli: Cli, input: ReinvestInput): Promise<void> {
  const options = reinvestmentOf(input);
  return spend(cli, (exchange) => sdk.compoundRangePosition(exchange, options), REINVESTED);
}

export function movePosition(cli: Cli, input: ReinvestInput & RangeInput): Promise<void> {
  const options = { ...reinvestmentOf(input), ...rangeOf(input) };
  return spend(cli, (exchange) => sdk.moveRangePosition(exchange, options), REINVESTED);
}

export function wrapPosition(cli: Cli, input: { id: string }): Promise<void> {
  const id = read.id(input.id, "The id");
  return spend(cli, (exchange) => sdk.wrapRangePosition(exchange, { id, ...PREVIEW }), {
    before: (_, { addresses }) => [["Token", `${id} of the ERC-721 at ${addresses.clamm}, for good`]],
  });
}

export async function showArt(cli: Cli, input: { id: string }): Promise<void> {
  const id = read.id(input.id, "The id");
  const art = await sdk.getRangeArt(await (await Session.open(cli)).reader(), { id });
  cli.terminal.result(art, () => [sdk.printable(art.svg, Infinity)]);
}

export function transferPosition(cli: Cli, input: read.TransferInput): Promise<void> {
  const options = read.transfer(input);
  return spend(cli, (exchange) => sdk.transferRangePosition(exchange, { ...options, ...PREVIEW }));
}

export function closePosition(cli: Cli, input: ChangeInput & KeepInput): Promise<void> {
  const options = { ...changeOf(input), keepAsCredit: input.keepAsCredit };
  return spend(cli, (exchange) => sdk.closeRangePosition(exchange, options), { before: withdrawalFacts });
}

function changeOf(input: ChangeInput): sdk.CloseRangePositionOptions & typeof PREVIEW {
  return { id: read.id(input.id, "The id"), quote: input.quote, ...read.limits(input), ...PREVIEW };
}

function reinvestmentOf(input: ReinvestInput): sdk.CompoundRangePositionOptions & typeof PREVIEW {
  return { ...changeOf(input), amounts: input.amount && read.amounts(input.amount) };
}

function rangeOf({ min, max }: RangeInput): { minPrice?: string; maxPrice?: string } {
  return {
    minPrice: read.number(min, "--min"),
    maxPrice: /^\s*(inf|∞)/i.test(max ?? "") ? max : read.number(max, "--max"),
  };
}

function kindFact({ isToken }: { isToken: boolean }): Fact {
  return ["Kind", isToken ? "token (ERC-721)" : "listed"];
}

function withdrawalFacts(withdrawal: sdk.RangeWithdrawal): Fact[] {
  return [["Receive at least", sdk.describeAmounts(withdrawal.limits ?? [])], ...feeFacts(withdrawal)];
}

function feeFacts({ fees }: { fees: sdk.PairAmounts }): Fact[] {
  return [["Fees claimed", shortAmounts(fees)]];
}
