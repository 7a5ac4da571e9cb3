// A contract's error counts in smallest units and root prices. An action knows the tokens, and can say it as people do.
import type { ErrorValues, TickworkError } from "../base/error";
import { whole } from "../base/wording";
import type { TokenRegistry } from "../ledger/registry";
import { TokenAmount } from "../values/amount";
import { isBelow, type Price } from "../values/price";
import type { PriceScale } from "../values/price-scale";
import type { Token } from "../values/token";
import { sentenceOf } from "./reverts";
import { isContractErrorName, type ContractErrorName } from "./wording";

/** What the numbers in an action's reverts count. */
export interface Units {
  /** What a swap pays and receives. An escrow's action pays the token that it locks. */
  tokenIn?: Token;
  tokenOut?: Token;
  /** That of the pool of a deposit or a withdrawal. */
  scale?: PriceScale;
}

/** "first" and "second" are a pool's tokens in its own order. A number is the place of a token's address. */
type Unit = "tokenIn" | "tokenOut" | "first" | "second" | "coin" | "price" | number;

/** For each field of an error's `values`, the place of its argument and what that counts. */
const QUANTITIES: Partial<Record<ContractErrorName, Record<string, [place: number, unit: Unit]>>> = {
  AmountUnderMinimumAmountOut: { amountOut: [0, "tokenOut"], limit: [1, "tokenOut"] },
  AmountOverMaximumAmountIn: { amountIn: [0, "tokenIn"], limit: [1, "tokenIn"] },
  PriceLimitReached: { price: [0, "price"], limit: [1, "price"] },
  PriceOutOfBounds: { price: [0, "price"], minPrice: [1, "price"], maxPrice: [2, "price"] },
  PayoutUnderMinimum: { amountA: [0, "first"], amountB: [1, "second"], limitA: [2, "first"], limitB: [3, "second"] },
  CostOverMaximum: { amountA: [0, "first"], amountB: [1, "second"], limitA: [2, "first"], limitB: [3, "second"] },
  WrongNative: { needed: [0, "coin"], sent: [1, "coin"] },
  InsufficientNative: { needed: [0, "coin"], sent: [1, "coin"] },
  UnexpectedNative: { amount: [1, "coin"] },
  InsufficientCredit: { needed: [1, 0], held: [2, 0] },
  TabUnderMinimum: { balance: [1, 0], limit: [2, 0] },
  TransferError: { amount: [3, 0] },
  TransferShortfall: { needed: [1, 0], received: [2, 0] },
  PermitFailed: { amount: [1, 0] },
  UnwrapFailed: { amount: [1, 0] },
  PoolTokenNotSolvent: { needed: [0, 2], held: [1, 2] },
  ERC20InsufficientBalance: { held: [1, "tokenIn"], needed: [2, "tokenIn"] },
  ERC20InsufficientAllowance: { allowance: [1, "tokenIn"], needed: [2, "tokenIn"] },
  VotingEscrowInvalidAmount: { amount: [0, "tokenIn"] },
};

/**
 * The same error in whole tokens and prices, which are its `values` too. Its code and its `args` stay the contract's.
 * One that counts anything unknown is left as it is.
 */
export function restate(error: TickworkError, registry: TokenRegistry, units: Units = {}): TickworkError {
  const { code, args } = error;
  if (!isContractErrorName(code) || !QUANTITIES[code] || args.length === 0) return error;
  const quantities = Object.entries(QUANTITIES[code]);
  const shown = [...args];
  for (const [, [place, unit]] of quantities) {
    shown[place] = quantityOf(whole(args[place]), unit, args, registry, units);
    if (!shown[place]) return error;
  }

  const values = inOrder(Object.fromEntries(quantities.map(([name, [place]]) => [name, shown[place]])) as ErrorValues);
  // Whoever sent the transaction may have put words of their own around the contract's.
  const sentence = error.sentence.replace(
    sentenceOf(code, args),
    () => priceSentence(values) ?? sentenceOf(code, shown),
  );
  return error.restated(sentence, { ...error.values, ...values });
}

function quantityOf(
  raw: bigint,
  unit: Unit,
  args: readonly unknown[],
  registry: TokenRegistry,
  { tokenIn, tokenOut, scale }: Units,
): TokenAmount | Price | undefined {
  if (unit === "price") return raw > 0n ? scale?.priceAt(raw) : undefined;
  const [first, second] = scale?.pair.tokens ?? [];
  const token =
    typeof unit === "number"
      ? registry.find(String(args[unit]))
      : { tokenIn, tokenOut, first, second, coin: registry.coin }[unit];
  return token && new TokenAmount(token, raw);
}

/** A pool's lower bound is a person's upper one, if they price the pair the other way round. */
function inOrder(values: ErrorValues): ErrorValues {
  const { minPrice, maxPrice } = values as Record<string, Price | undefined>;
  const isInverted = minPrice && maxPrice && isBelow(maxPrice, minPrice);
  return isInverted ? { ...values, minPrice: maxPrice, maxPrice: minPrice } : values;
}

/** The contracts' own wording is of root prices, in the pool's direction. */
function priceSentence(values: ErrorValues): string | undefined {
  const { price, limit, minPrice, maxPrice } = values as Record<string, Price | undefined>;
  if (!price) return undefined;
  const bounds = limit ? `past the limit of ${limit.value}` : `outside ${minPrice?.value} to ${maxPrice?.value}`;
  return `The pool's price has moved to ${price}, which is ${bounds}.`;
}
