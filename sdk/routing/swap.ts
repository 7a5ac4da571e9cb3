import { resolveAddress, type Addressable, type Log } from "ethers";
import type { SwapEvent } from "../../typechain-types/contracts/interfaces/IClamm";
import type { PoolSwapEvent } from "../../typechain-types/contracts/interfaces/IBinPool";
import { defineAction, type Action } from "../actions/action";
import { eventIn } from "../actions/logs";
import { withPermits } from "../actions/permits";
import { paidTo, type Call, type Context, type Plan, type Report } from "../actions/plan";
import { connectBinPool } from "../bins/connect";
import { binHop, rangeHop } from "../bins/hops";
import { BinKind } from "../bins/types";
import type { Parsed } from "../chain/view";
import type { RangeSnapshot } from "../clamm/types";
import { MAX_UINT128, min, ONE } from "../common/integers";
import { account } from "../common/options";
import { TickworkError } from "../errors/error";
import { credits, debits } from "../ledger/outcome";
import { NATIVE } from "../ledger/registry";
import { TokenAmount } from "../units/amount";
import { lessByUp, moreByDown, percent, slippage, writePercent } from "../units/percent";
import { isDirect } from "./gas";
import { paysFirst } from "./hops";
import { QUOTE_OPTIONS, readQuote, tradeOf, type QuoteOptions, type SwapQuote } from "./quote";
import type { Route, RouteHop } from "./types";

export interface SwapOptions extends QuoteOptions {
  /** How much worse than the quote the trade may turn out. The default is "0.5%". */
  slippage?: string;
  /** A trade with more price impact than this is refused. The default is "25%". */
  maxPriceImpact?: string;
  /** The default is the sender. */
  recipient?: string | Addressable;
}

/** Once it is sent, the amounts and the price are those of the receipt. The rest stays as quoted. */
export interface Swap extends SwapQuote {
  /** The least to receive or, for an exact output, the most to pay. */
  limit: TokenAmount;
}

interface Order {
  route: Route;
  exactOutput: boolean;
  limit: bigint;
  recipient: string;
}

const NOTABLE_IMPACT = ONE / 20n;
/** Time alone can make a swap move and merge two kinds of bin, which the node's estimate did not see. */
const MOVEMENT_GAS = 300_000n;

const OPTIONS = { ...QUOTE_OPTIONS, slippage, maxPriceImpact: percent.prefault("25%"), recipient: account.optional() };

/**
 * Trades along the best route: straight through the range pools if it has no other kind, and otherwise by the router.
 *
 * @example
 * const { amountOut } = await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1.5" });
 * console.log(`Bought ${amountOut}`);
 */
export const swap: Action<SwapOptions, Swap> = defineAction(OPTIONS, planSwap);

async function planSwap(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<Swap>> {
  const quote = await readQuote(context, options);
  const { route, amountIn, amountOut } = quote;
  const warnings = judgeImpact(quote, options.maxPriceImpact);
  const exactOutput = options.amountIn === undefined;
  const limit = exactOutput
    ? new TokenAmount(amountIn.token, min(moreByDown(amountIn.units, options.slippage), MAX_UINT128))
    : new TokenAmount(amountOut.token, lessByUp(amountOut.units, options.slippage));
  const recipient = await resolveAddress(options.recipient ?? context.account);
  const most = exactOutput ? limit.units : amountIn.units;

  const report = (paid: bigint, received: bigint): Report<Swap> => {
    const trade = tradeOf(amountIn.token, paid, amountOut.token, received);
    return {
      result: { ...quote, ...trade, limit },
      movements: [...debits(context.account, [trade.amountIn]), ...credits(recipient, [trade.amountOut])],
      message: `Sell ${trade.amountIn} for ${trade.amountOut}${paidTo(context, recipient)}`,
    };
  };
  const call = callFor(context, { route, exactOutput, limit: limit.units, recipient });
  const [first, last] = [route.hops[0], route.hops.at(-1)] as [RouteHop, RouteHop];
  return {
    calls: [withPermits({ ...call, value: amountIn.token.address === NATIVE ? most : 0n })],
    spends: [{ amount: amountIn, most }],
    warnings,
    expected: report(amountIn.units, amountOut.units),
    read: (logs) =>
      report(readHop(context, route, first, logs).amountIn, readHop(context, route, last, logs).amountOut),
  };
}

function judgeImpact({ route, amountIn, amountOut, priceImpact }: SwapQuote, most: bigint): string[] {
  const sentence = `Selling ${amountIn} for ${amountOut} has a price impact of ${priceImpact}`;
  if (route.priceImpact > most) {
    const remedy = "Trade less, or raise maxPriceImpact if you mean it.";
    throw new TickworkError("PriceTooFar", `${sentence}, and the limit is ${writePercent(most)}.`, remedy);
  }
  return route.priceImpact > NOTABLE_IMPACT ? [`${sentence}.`] : [];
}

function callFor({ exchange, deadline }: Context, { route, exactOutput, limit, recipient }: Order): Call {
  const { clamm, router } = exchange.contracts;
  const [{ hops, gas }, amount] = [route, exactOutput ? route.amountOut : route.amountIn];
  if (isDirect(hops)) {
    const swaps = hops.map((hop) => ({ poolKey: (hop.pool as RangeSnapshot).key, xToY: paysFirst(hop) }));
    const step = clamm.interface.encodeFunctionData("swapRouteTo", [
      swaps,
      amount,
      !exactOutput,
      limit,
      recipient,
      deadline,
    ]);
    return { contract: clamm, steps: [step], gas };
  }

  const path = hops.map(({ pool, tokenOut }) =>
    pool.engine === "range" ? rangeHop(pool.key.feeTier, tokenOut) : binHop(pool.id, tokenOut),
  );
  const values = [(hops[0] as RouteHop).tokenIn, path, amount, limit, recipient, deadline] as const;
  const step = exactOutput
    ? router.interface.encodeFunctionData("swapExactOutput", [...values])
    : router.interface.encodeFunctionData("swapExactInput", [...values]);
  const moving = hops.filter(
    ({ pool }) => pool.engine === "bins" && pool.kinds.some((kind) => kind !== BinKind.Static),
  );
  return {
    contract: router,
    steps: [step],
    gas,
    extraHeadroom: MOVEMENT_GAS * BigInt(moving.length),
  };
}

/** A token's hook can trade too, so the event must name this route's own trader. */
function readHop(
  context: Context,
  route: Route,
  { pool }: RouteHop,
  logs: readonly Log[],
): Pick<Route, "amountIn" | "amountOut"> {
  const { contracts, addresses, provider } = context.exchange;
  const trader = isDirect(route.hops) ? context.account : addresses.router;
  if (pool.engine === "bins") {
    const source = connectBinPool(pool.id, provider);
    return eventIn<PoolSwapEvent.OutputObject>(logs, source, "PoolSwap", ({ sender }) => sender === trader);
  }
  const isThisHop = ({ poolId, account }: SwapEvent.OutputObject): boolean => poolId === pool.id && account === trader;
  return eventIn(logs, contracts.clamm, "Swap", isThisHop);
}
