import * as sdk from "../../sdk";
import * as read from "../inputs";
import { hookText } from "../output/hooks";
import { plain } from "../output/json";
import { blocks, type Fact } from "../output/table";
import { poolText, poolWithPrice, priceWithUnit, shortAmount, shortAmounts, shortPrice } from "../output/values";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface PlaceInput extends read.PoolInput {
  side: string;
  amount: string;
  price: string;
  total?: boolean;
  deadline?: string;
}

interface ClaimInput {
  id: string;
  quote?: string;
  keepAsCredit?: string[];
}

export function placeOrder(cli: Cli, input: PlaceInput): Promise<void> {
  const options = {
    side: read.side(input.side, "The side"),
    [input.total ? "total" : "amount"]: read.number(input.amount, "The amount"),
    ...read.pool(input),
    price: read.number(input.price, "--price"),
    deadline: read.deadline(input.deadline),
  };
  return spend(cli, (exchange) => sdk.placeOrder(exchange, { ...options, ...PREVIEW }), {
    before: (terms) => [
      ["Proceeds", `${terms.amountOut} and fees, to claim once it is filled`],
      ["Pool", poolWithPrice(terms.pool)],
      ...priceFacts(terms),
    ],
    after: ({ id }) => [["Order", `${id}`]],
  });
}

export async function listOrders(cli: Cli, input: { owner?: string; quote?: string }): Promise<void> {
  const [exchange, owner] = await Session.openAs(cli, read.address(input.owner, "--owner"));
  const orders = await sdk.listOrders(exchange, { owner, quote: input.quote });
  cli.terminal.result(plain(orders), (palette) =>
    orders.length === 0
      ? [`${owner} has no orders.`]
      : blocks(palette, orders, (order) => [
          `Order ${order.id} in ${poolText(order.pool)}`,
          [
            tradeFact(order),
            ["State", stateOf(order)],
            ["Market", priceWithUnit(order.pool.price)],
            ...priceFacts(order),
            ["Holds", shortAmounts(order.principal)],
            ["Fees", shortAmounts(order.fees)],
            ["Hook", hookText(order.pool)],
          ],
        ]),
  );
}

export function cancelOrder(cli: Cli, input: ClaimInput & Omit<read.LimitsInput, "price">): Promise<void> {
  const options = {
    ...claimOf(input),
    slippage: read.percent(input.slippage, "--slippage"),
    deadline: read.deadline(input.deadline),
  };
  return spend(cli, (exchange) => sdk.cancelOrder(exchange, options), {
    before: ({ limits }) => [
      ["Receive at least", limits.some(({ units }) => units > 0n) && sdk.describeAmounts(limits)],
    ],
  });
}

export function claimOrder(cli: Cli, input: ClaimInput): Promise<void> {
  const options = claimOf(input);
  return spend(cli, (exchange) => sdk.claimOrder(exchange, options));
}

export function transferOrder(cli: Cli, input: read.TransferInput): Promise<void> {
  const options = read.transfer(input);
  return spend(cli, (exchange) => sdk.transferOrder(exchange, { ...options, ...PREVIEW }));
}

function claimOf({ id, quote, keepAsCredit }: ClaimInput): sdk.ClaimOrderOptions & typeof PREVIEW {
  return { id: read.id(id, "The id"), quote, keepAsCredit, ...PREVIEW };
}

function tradeFact({ side, amountIn, amountOut }: sdk.OrderTerms): Fact {
  return side === "sell"
    ? ["Sells", `${shortAmount(amountIn)} for ${shortAmount(amountOut)}`]
    : ["Buys", `${shortAmount(amountOut)} for ${shortAmount(amountIn)}`];
}

function priceFacts({ limitPrice, triggerPrice, meanPrice }: sdk.OrderTerms): Fact[] {
  return [
    ["Fills from", shortPrice(limitPrice)],
    ["Trigger", shortPrice(triggerPrice)],
    ["Mean price", shortPrice(meanPrice)],
  ];
}

function stateOf({ id, state, progress }: sdk.Order): string {
  if (state === "filled") return `filled: \`tickwork order claim ${id}\` collects it`;
  return state === "open" ? state : `${progress} filled, which is undone if the price returns`;
}
