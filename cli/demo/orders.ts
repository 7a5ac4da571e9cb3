import { claimOrder, getOrder, placeOrder, swap, type PoolInfo } from "../../sdk";
import { shortPrice } from "../output/values";
import { showAmount, showAmounts, type Tour } from "./narration";

/** @param pool One of ETH and USDC, with liquidity, whose price is a little under 2,870. */
export async function tourOrders({ alice, bob, heading, say }: Tour, pool: PoolInfo<"range">): Promise<void> {
  heading("Place a limit order, and see it filled");
  const placed = await placeOrder(alice, {
    base: "ETH",
    quote: "USDC",
    pool,
    side: "sell",
    amount: "1",
    price: "2870",
  });
  const { id, amountIn, amountOut, triggerPrice } = placed;
  const offer = `${showAmount(amountIn)} for ${showAmount(amountOut)}`;
  say(`Alice offered ${offer}, to be filled once the price passes ${shortPrice(triggerPrice)}`, placed);

  for (const amountIn of ["4000", "5000"]) {
    const bought = await swap(bob, { tokenIn: "USDC", tokenOut: "ETH", amountIn, pools: [pool] });
    const order = await getOrder(alice, { id, quote: "USDC" });
    const outcome = `the price is ${shortPrice(order.pool.price)}, and the order is ${order.progress} filled`;
    say(`Bob bought ${showAmount(bought.amountOut)}: ${outcome}`, bought);
  }

  const claimed = await claimOrder(alice, { id });
  say(`Alice collected ${showAmounts(claimed.principal)}, plus fees of ${showAmounts(claimed.fees)}`, claimed);
}
