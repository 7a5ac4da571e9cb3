import { MAX_UINT128, min } from "../../base/integers";
import { askBalance } from "../../client/erc20";
import { requireExtensions } from "../../client/extensions";
import { resolveToken } from "../../client/tokens";
import { defineRead, type Read } from "../../client/view";
import { TokenAmount } from "../../values/amount";
import { token, type TokenLike } from "../../values/token";

/**
 * The most of a token that one `borrow` can take during a `flash`: what all the range pools hold of it together. It is
 * zero for a token that does not report balances.
 *
 * @example
 * const { units } = await getBorrowable(exchange, { token: "USDC" });
 */
export const getBorrowable: Read<{ token: TokenLike }, TokenAmount> = defineRead({ token }, async (view, options) => {
  const [named] = await Promise.all([resolveToken(view, options.token), requireExtensions(view, "loans")]);
  const held = await askBalance(view, named.address, view.exchange.addresses.clamm);
  return new TokenAmount(named, min(held ?? 0n, MAX_UINT128));
});
