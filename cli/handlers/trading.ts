import * as sdk from "../../sdk";
import * as read from "../inputs";
import { amountTable } from "../output/amounts";
import { plain } from "../output/json";
import { facts, type Fact } from "../output/table";
import { priceWithUnit, shortAmounts } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface QuoteInput {
  amount: string;
  from: string;
  to: string;
  exactOut?: boolean;
  via?: string[];
  maxHops?: string;
  pool?: string[];
}

interface SwapInput extends QuoteInput, read.LimitsInput {
  limit?: string;
  maxImpact?: string;
  recipient?: string;
}

export async function quote(cli: Cli, input: QuoteInput): Promise<void> {
  const order = orderOf(input);
  const exchange = await (await Session.open(cli)).quoter();
  const found = await sdk.quoteSwap(exchange, order);
  cli.terminal.result(plain({ ...found, route: hopsOf(found, exchange) }), (palette) => [
    palette.bold(`${found.amountIn} buys ${found.amountOut}.`),
    ...facts(palette, termsOf(found, exchange)),
  ]);
}

export function swap(cli: Cli, input: SwapInput): Promise<void> {
  const order = {
    ...orderOf(input),
    slippage: read.percent(input.slippage, "--slippage"),
    limit: read.number(input.limit, "--limit"),
    maxPriceImpact: read.percent(input.maxImpact, "--max-impact"),
    recipient: read.address(input.recipient, "--recipient"),
    deadline: read.deadline(input.deadline),
  };
  return spend(cli, (exchange) => sdk.swap(exchange, { ...order, ...PREVIEW }), {
    before: (trade, exchange) => [
      [input.exactOut ? "Pay at most" : "Receive at least", `${trade.limit}`],
      ...termsOf(trade, exchange),
    ],
    json: (trade, exchange) => ({ route: hopsOf(trade, exchange) }),
  });
}

export function wrap(cli: Cli, input: { amount: string }): Promise<void> {
  const amount = read.number(input.amount, "The amount");
  return spend(cli, (exchange) => sdk.wrapCoin(exchange, { amount, ...PREVIEW }));
}

export function unwrap(cli: Cli, input: { amount: string }): Promise<void> {
  const amount = read.number(input.amount, "The amount");
  return spend(cli, (exchange) => sdk.unwrapCoin(exchange, { amount, ...PREVIEW }));
}

export async function balances(cli: Cli, input: { tokens: string[]; owner?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const held = await sdk.listBalances(exchange, { owner, tokens: read.list(input.tokens) });
  cli.terminal.result(plain({ owner, balances: held }), (palette) => [
    `Balances of ${owner}`,
    ...amountTable(palette, "Balance", held),
  ]);
}

function orderOf(input: QuoteInput): sdk.QuoteSwapOptions {
  return {
    tokenIn: input.from,
    tokenOut: input.to,
    [input.exactOut ? "amountOut" : "amountIn"]: read.number(input.amount, "The amount"),
    via: input.via,
    pools: input.pool,
    maxHops: read.count(input.maxHops, "--max-hops"),
  };
}

interface Hop {
  pool: string;
  engine: string;
  hook?: string;
  amountIn: sdk.TokenAmount;
  amountOut: sdk.TokenAmount;
}

function hopsOf({ route, fees, amountOut }: sdk.SwapQuote, { registry }: sdk.Exchange): Hop[] {
  return route.hops.map((hop, index) => ({
    pool: hop.pool.id,
    engine: hop.pool.engine,
    ...(hop.pool.engine === "range" && hop.pool.hook && { hook: hop.pool.hook }),
    amountIn: new sdk.TokenAmount(registry.get(hop.tokenIn), hop.amountIn),
    amountOut: new sdk.TokenAmount(fees[index + 1]?.token ?? amountOut.token, hop.amountOut),
  }));
}

function termsOf(trade: sdk.SwapQuote, exchange: sdk.Exchange): Fact[] {
  const hops = hopsOf(trade, exchange);
  const steps = hops.map(({ engine, amountOut }) => `${amountOut.token.symbol} (${engine})`);
  return [
    ["Price", priceWithUnit(trade.price)],
    ["Price impact", trade.priceImpact],
    ["Fees", shortAmounts(trade.fees)],
    ["Route", [trade.amountIn.token.symbol, ...steps].join(" > ")],
    ...[...new Set(hops.flatMap(({ hook }) => hook ?? []))].map((hook) => hookFact(hook, exchange)),
  ];
}

function hookFact(hook: string, { hooks }: sdk.Exchange): Fact {
  const isTrusted = hooks.some(({ address, trusted }) => trusted && address === hook);
  return ["Hook", `${hook}, priced ${isTrusted ? "as it quotes" : "at its cap"}`];
}
