import { chainOf, CHAINS, showValue, TickworkError } from "../sdk/engine";
import { misuse } from "./misuse";

export { isDevelopmentChain } from "../sdk/engine";

export const LOCAL_PORT = 8_545;
export const LOCAL_NODE = `http://127.0.0.1:${LOCAL_PORT}`;

/** The chain id that `--network` gives: a testnet's, by its name in any spelling, or any as a number. */
export function networkNamed(text: string): number {
  if (/^\s*\d{1,15}\s*$/.test(text)) return Number(text);
  const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");
  const chain = CHAINS.find(({ network, name }) => [network ?? name, name].map(bare).includes(bare(text)));
  if (chain) return chain.id;
  const names = CHAINS.flatMap(({ network }) => network ?? []).join(", ");
  throw misuse(`--network is ${showValue(text)}, which is no known chain.`, `Give a chain id, or one of ${names}.`);
}

export function checkNetwork(wanted: number, found: number): void {
  if (found === wanted) return;
  const sentence = `--network is ${describeChain(wanted)}, and the node is on ${describeChain(found)}.`;
  throw new TickworkError("NoNode", sentence, "Name a node of that network with --rpc or RPC_URL.");
}

function describeChain(id: number): string {
  const chain = chainOf(id);
  return chain ? `chain ${id} (${chain.name})` : `chain ${id}`;
}
