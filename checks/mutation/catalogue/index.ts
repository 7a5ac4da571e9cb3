import type { Mutant } from "../mutant";
import { binFarms } from "./bin-farms";
import { bins } from "./bins";
import { clamm } from "./clamm";
import { common } from "./common";
import { directory } from "./directory";
import { escrow } from "./escrow";
import { extensions } from "./extensions";
import { hooks } from "./hooks";
import { meter } from "./meter";
import { nfts } from "./nfts";
import { oracle } from "./oracle";
import { orders } from "./orders";
import { periphery } from "./periphery";
import { rewards } from "./rewards";
import { tabs } from "./tabs";

export const CATALOGUE: Mutant[] = [
  clamm,
  directory,
  tabs,
  nfts,
  orders,
  oracle,
  hooks,
  meter,
  extensions,
  bins,
  periphery,
  escrow,
  rewards,
  binFarms,
  common,
].flat();

/** The mutants whose names begin with any of the prefixes, or all of them if there is none. */
export function select(prefixes: string[]): Mutant[] {
  const unknown = prefixes.find((prefix) => !CATALOGUE.some(({ name }) => name.startsWith(prefix)));
  if (unknown !== undefined) throw new Error(`No mutant's name begins with "${unknown}". --list prints the names.`);
  return CATALOGUE.filter(({ name }) => prefixes.length === 0 || prefixes.some((prefix) => name.startsWith(prefix)));
}
