import { TokenAmount } from "../sdk";
import type { ExecEvent, ExecOutcome, Exchange, PoolInfo, Preview, Sent } from "../sdk";
import { confirm } from "./confirm";
import { hookText } from "./output/hooks";
import { plain } from "./output/json";
import { facts, type Fact } from "./output/table";
import type { Palette } from "./output/terminal";
import { gasText } from "./output/values";
import { Session, type Cli } from "./session";

/** What a command adds to the account of its action. */
export interface Details<Result, Mined> {
  before?(preview: Result, exchange: Exchange): Fact[];
  after?(sent: Mined): Fact[];
  /** Fields that replace the result's own in JSON. */
  json?(result: Result | Mined, exchange: Exchange): object;
}

type Outcome = ExecOutcome & Partial<Pick<Sent<unknown>, "receipts"> & Pick<Preview<unknown>, "calls">>;

/** What every action takes from a command that spends. */
export const PREVIEW = { preview: true } as const;

/** Previews an action, shows what will be paid and received, asks, sends it, and reports what came of it. */
export async function spend<Result, Mined>(
  cli: Cli,
  plan: (exchange: Exchange) => Promise<Preview<Result, Mined>>,
  details: Details<NoInfer<Result>, NoInfer<Mined>> = {},
): Promise<void> {
  const { terminal } = cli;
  const session = await Session.open(cli);
  const exchange = await session.actor();
  const preview = await plan(exchange);
  const jsonOf = (outcome: Outcome & (Result | Mined)): unknown =>
    plain({ ...summaryOf(outcome, exchange), ...details.json?.(outcome, exchange) });
  const warn = ({ events }: ExecOutcome): void => messagesOf(events, "warning").forEach(exchange.onWarning);

  warn(preview);
  if (preview.calls.length === 0) return terminal.result(jsonOf(preview), () => messagesOf(preview.events, "action"));
  const before = (palette: Palette): string[] => [
    ...messagesOf(preview.events, "action").map((message) => palette.bold(message)),
    ...facts(palette, [
      ...flowsOf(preview, "Pay", "Receive"),
      ...keptOf(preview, "Keep as credit"),
      ...(details.before?.(preview, exchange) ?? []),
      hookFact(preview, exchange),
      ...messagesOf(preview.events, "approval", "permit").map((message): Fact => ["First", message]),
      ...unlistedTokens(preview, exchange),
      ["Account", preview.account],
      ["Gas", `about ${gasText(preview.gasUsed, gasCostOf(preview, exchange))}`],
    ]),
  ];
  if (!(await confirm(cli, session.chainId, jsonOf(preview), before))) return;

  const sent = await preview.send();
  warn(sent);
  terminal.result(jsonOf(sent), (palette) => [
    palette.green("Done."),
    ...facts(palette, [
      ...flowsOf(sent, "Paid", "Received"),
      ...keptOf(sent, "Kept as credit"),
      ...(details.after?.(sent) ?? []),
      ["Gas", gasText(sent.gasUsed, gasCostOf(sent, exchange))],
      ...sent.receipts.map(({ hash }): Fact => ["Transaction", hash]),
    ]),
  ]);
}

function messagesOf(events: ExecEvent[], ...types: ExecEvent["type"][]): string[] {
  return events.filter(({ type }) => types.includes(type)).map(({ message }) => message);
}

function flowsOf({ movements, account }: ExecOutcome, paid: string, received: string): Fact[] {
  return movements.map(({ account: holder, token, units }) => [
    units < 0n ? paid : received,
    `${new TokenAmount(token, units < 0n ? -units : units)}${holder === account ? "" : ` at ${holder}`}`,
  ]);
}

function keptOf({ kept = [] }: ExecOutcome & { kept?: TokenAmount[] }, label: string): Fact[] {
  return kept.filter(({ units }) => units > 0n).map((amount) => [label, `${amount}`]);
}

/** Listing a hook does not choose its pool, so someone who did is told of a pool that has none. */
function hookFact({ pool }: ExecOutcome & { pool?: PoolInfo }, { hooks }: Exchange): Fact {
  return ["Hook", pool && (hookText(pool) || (hooks.length > 0 && "none in this pool"))];
}

/** Anyone can give a token any symbol, so the address is shown of each one that the record does not name. */
function unlistedTokens({ movements, pool }: ExecOutcome & { pool?: PoolInfo }, exchange: Exchange): Fact[] {
  const listed = [exchange.addresses.wrappedNative, ...exchange.trustedTokens.map(({ address }) => address)];
  const tokens = new Set([
    ...movements.map(({ token }) => token),
    ...(pool ? [pool.price.base, pool.price.quote] : []),
  ]);
  return [...tokens]
    .filter(({ address }) => !listed.includes(address))
    .map(({ symbol, address }) => ["Unlisted token", `${symbol} at ${address}`]);
}

function gasCostOf({ gasCost }: ExecOutcome, { registry }: Exchange): TokenAmount {
  return new TokenAmount(registry.coin, gasCost);
}

function summaryOf(outcome: Outcome, exchange: Exchange): object {
  const { receipts = [], movements } = outcome;
  const results = Object.entries(outcome).filter(([name]) => !["delta", "send", "receipts"].includes(name));
  return {
    sent: receipts.length > 0,
    ...Object.fromEntries(results),
    gasCost: gasCostOf(outcome, exchange),
    movements: movements.map(({ account, token, units }) => ({ account, amount: new TokenAmount(token, units) })),
    transactions: receipts.map(({ hash }) => hash),
  };
}
