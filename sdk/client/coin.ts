import { chainOf, coinSymbolOf, DEFAULT_COIN } from "../base/chains";
import type { Exchange } from "./exchange";

const guessed = new WeakSet<Exchange["addresses"]>();

/**
 * Gives the registry's coin the symbol that was chosen, or else its chain's. A registry's own counts as chosen unless it
 * is the default, which the first release saved on every chain.
 */
export function nameCoin({ registry, chainId, addresses }: Exchange, chosen: string | undefined): void {
  const { coin } = registry;
  const coinSymbol = chosen ?? (coin.symbol === DEFAULT_COIN ? undefined : coin.symbol);
  registry.update({ ...coin, symbol: coinSymbolOf({ chainId, coinSymbol }) });
  if (coinSymbol === undefined && !chainOf(chainId)) guessed.add(addresses);
}

/** Whether the coin has the default symbol only for want of a better. A token may then have more right to it. */
export function isCoinGuessed({ addresses }: Exchange): boolean {
  return guessed.has(addresses);
}
