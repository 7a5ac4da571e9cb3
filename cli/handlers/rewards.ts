import * as sdk from "../../sdk";
import * as readFarm from "../farm-inputs";
import * as read from "../inputs";
import { plain } from "../output/json";
import { FARM_COLUMNS, offerNotes, offerText } from "../output/offers";
import { facts, table, type Fact } from "../output/table";
import type { Palette } from "../output/terminal";
import { shortAmounts } from "../output/values";
import { Session, withIncentives, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface ScopeInput {
  tokens: string[];
  farm?: string;
  all?: boolean;
}

type ClaimInput = ScopeInput & { recipient?: string };

export async function listRewards(cli: Cli, input: ScopeInput & { owner?: string }): Promise<void> {
  const scope = scopeOf(input);
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const at = { ...scope, owner, block: (await sdk.getBlock(withIncentives(exchange))).number };
  const [rewards, refunds] = await Promise.all([sdk.listRewards(exchange, at), sdk.listRefunds(exchange, at)]);
  const dues = [...rewards.dues, ...refunds.dues];
  cli.terminal.result(plain({ owner, rewards, refunds }), (palette) => [
    ...(dues.length === 0 ? [`${owner} is owed nothing${scope.tokens || scope.farm ? " of that" : ""} now.`] : []),
    ...drawDues(palette, rewards, "Earned by", earnerOf, `rewards claim${scopeText(input)}`),
    ...(rewards.dues.length > 0 && refunds.dues.length > 0 ? [""] : []),
    ...drawDues(palette, refunds, "Refund of", ({ kind }) => kind, `farm refund${scopeText(input)}`),
    ...offerNotes(dues, { offer: rewards.folded + refunds.folded }),
  ]);
}

export function claimRewards(cli: Cli, input: ClaimInput): Promise<void> {
  return collect(cli, sdk.claimRewards, input);
}

export function claimRefunds(cli: Cli, input: ClaimInput): Promise<void> {
  return collect(cli, sdk.claimRefunds, input);
}

function collect(cli: Cli, action: typeof sdk.claimRewards, input: ClaimInput): Promise<void> {
  const options = { ...scopeOf(input), recipient: read.address(input.recipient, "--recipient") };
  return spend(cli, (exchange) => action(exchange, { ...options, ...PREVIEW }), {
    before: ({ folded }) => [["Dust", folded > 0 && "left out, unless you name its token or add --all"]],
    after: ({ failed }) => [["Still owed", failed.length > 0 && shortAmounts(failed.map(({ amount }) => amount))]],
  });
}

function scopeOf({ tokens, farm, all }: ScopeInput): sdk.ListDuesOptions {
  return { tokens: read.list(tokens), farm: farm === undefined ? undefined : readFarm.farm(farm), all };
}

/** What makes a claim collect just what a listing has shown. */
function scopeText({ tokens, farm, all }: ScopeInput): string {
  return ["", ...tokens, ...(farm === undefined ? [] : ["--farm", farm]), ...(all ? ["--all"] : [])].join(" ");
}

function drawDues(
  palette: Palette,
  { dues, totals }: sdk.Dues,
  heading: string,
  sourceOf: (due: sdk.Due) => string,
  command: string,
): string[] {
  if (dues.length === 0) return [];
  const rows = table(palette, dues, [[heading, sourceOf], ...FARM_COLUMNS, ["Amount", offerText]]);
  const sums = totals.map((amount): Fact => {
    const isTrusted = dues.some((due) => due.isTrusted && due.amount.token === amount.token);
    return ["Total", offerText({ amount, isTrusted })];
  });
  return [...rows, ...facts(palette, [...sums, ["To collect", `tickwork ${command}`]])];
}

function earnerOf({ kind, position }: sdk.Due): string {
  if (kind === "bribe") return "votes";
  return position === undefined ? "deposit" : `position ${position}`;
}
