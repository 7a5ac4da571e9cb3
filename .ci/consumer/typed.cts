import { swap, type Exchange } from "tickwork";

export async function sell(exchange: Exchange): Promise<bigint> {
  // @ts-expect-error An amount is never a number, so this compiles only if the types are really there.
  await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: 1.5 });
  return (await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1.5" })).amountOut.units;
}
