import * as sdk from "../../sdk";
import { misuse } from "../misuse";
import * as read from "../inputs";
import { plain } from "../output/json";
import { facts, table, type Fact } from "../output/table";
import { shortAmounts, timeText } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend, type Details } from "../spending";

const LOCKED: Details<sdk.Locked, sdk.Locked> = {
  before: lockupFacts,
  after: (locked) => [["Lockup", `${locked.lockup.id}`], ...lockupFacts(locked)],
};

export function createLockup(cli: Cli, input: { amount: string; duration?: string; until?: string }): Promise<void> {
  if ((input.duration === undefined) === (input.until === undefined)) {
    throw misuse("A lockup needs either a duration or --until.", "Write it as lock create 100 6months.");
  }
  const options = {
    amount: read.number(input.amount, "The amount"),
    duration: read.duration(input.duration, "The duration"),
    until: read.date(input.until, "--until"),
  };
  return spend(cli, (exchange) => sdk.lock(exchange, { ...options, ...PREVIEW }), LOCKED);
}

export async function listLockups(cli: Cli, input: { owner?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const at = { owner, block: (await sdk.getBlock(exchange)).number };
  const [lockups, { votes, delegate }, fees] = await Promise.all([
    sdk.listLockups(exchange, at),
    sdk.getVotes(exchange, at),
    sdk.listLockerFees(exchange, at),
  ]);
  const claimable = fees.map(({ amount }) => amount);
  cli.terminal.result(plain({ owner, lockups, votes, delegate, claimable }), (palette) => [
    ...(lockups.length === 0
      ? [`${owner} has no lockups.`]
      : table(palette, lockups, [
          ["Id", ({ id }) => `${id}`, "number"],
          ["Locked", ({ amount }) => `${amount}`, "number"],
          ["Votes", (lockup) => lockup.votes, "number"],
          ["Ends", ({ end }) => timeText(end)],
        ])),
    "",
    ...facts(palette, [
      ["Votes to cast", votes],
      ["Delegate", delegate !== owner && delegate],
      ["Fees to claim", shortAmounts(claimable)],
    ]),
  ]);
}

export function extendLockup(
  cli: Cli,
  input: { id: string; by?: string; until?: string; add?: string },
): Promise<void> {
  if ((input.by ?? input.until ?? input.add) === undefined) {
    throw misuse("There is nothing to extend the lockup with.", "Give --by, --until or --add.");
  }
  const options = {
    id: read.id(input.id, "The id"),
    by: read.duration(input.by, "--by"),
    until: read.date(input.until, "--until"),
    amount: read.number(input.add, "--add"),
  };
  return spend(cli, (exchange) => sdk.extendLockup(exchange, { ...options, ...PREVIEW }), LOCKED);
}

export function mergeLockups(cli: Cli, input: { ids: string[] }): Promise<void> {
  const ids = input.ids.map((id) => read.id(id, "The id"));
  return spend(cli, (exchange) => sdk.mergeLockups(exchange, { ids, ...PREVIEW }), LOCKED);
}

export function delegateVotes(cli: Cli, input: { delegate?: string }): Promise<void> {
  const delegate = read.address(input.delegate, "The delegate");
  return spend(cli, (exchange) => sdk.delegateVotes(exchange, { delegate, ...PREVIEW }), {
    before: ({ countsFrom }) => [["Counts in gauges", countsFrom && `from ${timeText(countsFrom)}`]],
  });
}

export function withdrawLockup(cli: Cli, input: { id: string }): Promise<void> {
  const id = read.id(input.id, "The id");
  return spend(cli, (exchange) => sdk.withdrawLockup(exchange, { id, ...PREVIEW }));
}

export function sweep(cli: Cli, { exclude }: { exclude?: string[] }): Promise<void> {
  return spend(cli, (exchange) => sdk.sweepFees(exchange, { exclude, ...PREVIEW }), {
    after: ({ recorded, skipped }) => [
      ["Swept", shortAmounts(recorded)],
      ...skipped.map(({ symbol, address }): Fact => ["Would not move", `${symbol} at ${address}`]),
    ],
  });
}

export function claimLockerFees(cli: Cli, input: { tokens: string[]; recipient?: string }): Promise<void> {
  const options = { tokens: read.list(input.tokens), recipient: read.address(input.recipient, "--recipient") };
  return spend(cli, (exchange) => sdk.claimLockerFees(exchange, { ...options, ...PREVIEW }), {
    after: ({ hasMore }) => [["Left", hasMore && "more, for another claim"]],
  });
}

function lockupFacts({ lockup }: sdk.Locked): Fact[] {
  return [
    ["Votes", lockup.votes],
    ["Locked until", timeText(lockup.end)],
  ];
}
