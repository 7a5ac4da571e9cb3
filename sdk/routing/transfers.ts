import { erc20, saysFalse } from "../client/erc20";
import type { View } from "../client/view";
import { isRevert } from "../rpc/explain";
import { simulateCall } from "../rpc/uncached";
import { wrapped } from "../values/token";
import type { Route, RouteHop } from "./types";

/** Ample for a transfer, and all that a hostile token can burn. */
const TRANSFER_GAS = 1_000_000n;

/** The hops whose output has to move to the next pool. Between two range pools it stays where it is. */
export function transfersBetween(hops: readonly RouteHop[], wrappedNative: string): [from: RouteHop, to: RouteHop][] {
  return hops
    .slice(1)
    .map((next, index): [RouteHop, RouteHop] => [hops[index] as RouteHop, next])
    .filter((pair) => pair.some(({ pool }) => pool.engine === "bins"))
    .filter(([{ tokenOut }]) => wrapped(tokenOut, wrappedNative) !== wrappedNative);
}

/** Anyone can offer a fine price by way of a token that is paused, so each such move is tried. */
export async function findStuckToken({ exchange }: View, { hops }: Route): Promise<string | undefined> {
  const { provider, addresses } = exchange;
  for (const [{ pool, tokenOut, amountOut }, next] of transfersBetween(hops, addresses.wrappedNative)) {
    const from = pool.engine === "bins" ? pool.id : addresses.clamm;
    const data = erc20.encodeFunctionData("transfer", [
      next.pool.engine === "bins" ? next.pool.id : addresses.router,
      amountOut,
    ]);
    try {
      if (saysFalse(await simulateCall(provider, { from, to: tokenOut, data, gasLimit: TRANSFER_GAS })))
        return tokenOut;
    } catch (error) {
      if (!isRevert(error)) throw error;
      return tokenOut;
    }
  }
  return undefined;
}
