// Anyone can offer a fine price by way of a token that is paused, so each move of a token in between is tried.
import { erc20, saysFalse } from "../client/erc20";
import { oncePerView, type View } from "../client/view";
import { unlessReverted } from "../rpc/explain";
import { simulateCall } from "../rpc/state";
import { wrapped } from "../values/token";
import type { Prospect } from "./prospects";
import type { RouteHop } from "./types";

type Transfer = [from: RouteHop, to: RouteHop];

/** Ample for a transfer, and all that a hostile token can burn. */
const TRANSFER_GAS = 1_000_000n;
/** The most moves that are tried in advance. */
const LIKELY_TRANSFERS = 16;

const trialsIn = oncePerView(() => Promise.resolve([] as { way: string; amount: bigint; hasMoved: boolean }[]));

/** The hops whose output has to move to the next pool. Between two range pools it stays where it is. */
export function transfersBetween(hops: readonly RouteHop[], wrappedNative: string): Transfer[] {
  return hops
    .slice(1)
    .map((next, index): Transfer => [hops[index] as RouteHop, next])
    .filter((pair) => pair.some(({ pool }) => pool.engine === "bins"))
    .filter(([{ tokenOut }]) => wrapped(tokenOut, wrappedNative) !== wrappedNative);
}

export async function findStuckToken(view: View, hops: readonly RouteHop[]): Promise<string | undefined> {
  const transfers = transfersBetween(hops, view.exchange.addresses.wrappedNative);
  const haveMoved = await Promise.all(transfers.map((transfer) => tryTransfer(view, transfer)));
  return transfers.find((_, index) => !haveMoved[index])?.[0].tokenOut;
}

/** Tries the moves between the most promising hops, at their largest, so that `findStuckToken` need not wait. */
export async function tryLikelyTransfers(view: View, likely: readonly Prospect[]): Promise<void> {
  // Each hop is paired with those before it in the list, so that the pairs come in order of their weaker hop.
  const transfers = likely
    .flatMap((weaker, rank) => likely.slice(0, rank).map((other) => [weaker, other].sort((a, b) => a.place - b.place)))
    .filter(([from, to]) => to?.place === Number(from?.place) + 1 && from?.hop.tokenOut === to.hop.tokenIn)
    .map((pair) => pair.map(({ hop }) => hop))
    .flatMap((hops) => transfersBetween(hops, view.exchange.addresses.wrappedNative));
  await Promise.all(transfers.slice(0, LIKELY_TRANSFERS).map((transfer) => tryTransfer(view, transfer)));
}

/** A token that has moved a larger amount the same way is not asked again. */
async function tryTransfer(view: View, [{ pool, tokenOut, amountOut }, next]: Transfer): Promise<boolean> {
  const { provider, addresses } = view.exchange;
  const from = pool.engine === "bins" ? pool.id : addresses.clamm;
  const to = next.pool.engine === "bins" ? next.pool.id : addresses.router;
  const way = `${tokenOut} ${from} ${to}`;
  const trials = await trialsIn(view);
  const earlier = trials.find(
    (trial) => trial.way === way && (trial.hasMoved ? trial.amount >= amountOut : trial.amount === amountOut),
  );
  if (earlier) return earlier.hasMoved;

  const data = erc20.encodeFunctionData("transfer", [to, amountOut]);
  const call = { from, to: tokenOut, data, gasLimit: TRANSFER_GAS };
  const answer = await unlessReverted(simulateCall(provider, call, view.block));
  const hasMoved = answer !== undefined && !saysFalse(answer);
  trials.push({ way, amount: amountOut, hasMoved });
  return hasMoved;
}
