import * as sdk from "../../sdk";
import * as read from "../inputs";
import { amountTable } from "../output/amounts";
import { plain } from "../output/json";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

export async function listCredits(cli: Cli, input: { tokens: string[]; owner?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const tokens = read.list(input.tokens);
  const credits = await sdk.listCredits(exchange, { owner, tokens });
  cli.terminal.result(plain({ owner, credits }), (palette) =>
    credits.length === 0
      ? [`${owner} has no ${tokens ? "such " : ""}credits.`]
      : [`Credits of ${owner}`, ...amountTable(palette, "Credit", credits)],
  );
}

export function withdrawCredit(cli: Cli, input: { token: string; amount?: string; recipient?: string }): Promise<void> {
  const options = {
    token: input.token,
    amount: read.number(input.amount, "The amount"),
    recipient: read.address(input.recipient, "--recipient"),
  };
  return spend(cli, (exchange) => sdk.withdrawCredit(exchange, { ...options, ...PREVIEW }));
}
