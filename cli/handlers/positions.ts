import * as sdk from "../../sdk";
import * as read from "../inputs";
import { depositFacts, positionBlocks } from "../output/positions";
import { plain } from "../output/json";
import type { Fact } from "../output/table";
import { rangeText, shortAmounts } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface ChangeInput extends read.LimitsInput {
  id: string;
  quote?: string;
}

interface KeepInput {
  keepAsCredit?: string[];
}

type OpenInput = read.PoolInput & read.LimitsInput & { amount: string[]; min?: string; max?: string };

export function openPosition(cli: Cli, input: OpenInput): Promise<void> {
  const options = {
    ...read.pool(input),
    ...read.limits(input),
    minPrice: read.number(input.min, "--min"),
    maxPrice: /^\s*(inf|∞)/i.test(input.max ?? "") ? input.max : read.number(input.max, "--max"),
    amounts: read.amounts(input.amount),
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

function withdrawalFacts(withdrawal: sdk.RangeWithdrawal): Fact[] {
  return [["Receive at least", sdk.describeAmounts(withdrawal.limits ?? [])], ...feeFacts(withdrawal)];
}

function feeFacts({ fees }: { fees: sdk.PairAmounts }): Fact[] {
  return [["Fees claimed", shortAmounts(fees)]];
}
