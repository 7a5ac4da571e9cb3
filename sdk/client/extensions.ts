// Whether the range pools have tabs, position tokens, orders, oracles and hooks, which come together.
import { dataSlice, getAddress, id, toQuantity, ZeroAddress, ZeroHash } from "ethers";
import { TickworkError } from "../base/error";
import { phrase, term, type Phrase } from "../base/phrase";
import { askAt } from "../rpc/state";
import { ifPresent, type View } from "./view";

/**
 * Those of release 0.1.0 lack them. So do any that were built without a module directory, whatever their generation.
 *
 * @param feature In the plural, such as "limit orders".
 */
export async function requireExtensions(view: View, feature: string): Promise<void> {
  if (await ifPresent(view.clamm.getTab(ZeroAddress))) return;
  const sentence = `These range pools have no ${feature}, since they lack the modules that came after release 0.1.0.`;
  throw new TickworkError("NotSupported", sentence, await howToRenew(view, "use a newer deployment"));
}

/** The remedy for range pools that are too old. If they cannot be upgraded, it is to do something `instead`. */
export async function howToRenew(view: View, instead: string): Promise<Phrase> {
  return (await readImplementation(view))
    ? phrase`Upgrade them first, with ${term.function("prepareUpgrade")}.`
    : `They are immutable, so ${instead}.`;
}

/** The code behind the range pools' proxy, from the slot of ERC-1967, or `undefined` if they are immutable. */
export async function readImplementation({ exchange, block }: View): Promise<string | undefined> {
  const slot = toQuantity(BigInt(id("eip1967.proxy.implementation")) - 1n);
  const word = await askAt<string>(exchange.provider, block, "eth_getStorageAt", exchange.addresses.clamm, slot);
  return word === ZeroHash ? undefined : getAddress(dataSlice(word, 12));
}
