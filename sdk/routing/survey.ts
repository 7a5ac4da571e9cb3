import type { View } from "../chain/view";
import { MAX_DEPTH } from "../common/quoting";
import { idOf, readDirectory, type PoolEntry } from "../pools/directory";
import { wrapped } from "../pools/pair";
import { readPool, type PoolSnapshot } from "../pools/snapshot";
import { edgesByHop } from "./graph";
import { findStuckToken } from "./handovers";
import { checkQuest, seekRoute, type Verdict } from "./route";
import type { Quest } from "./types";
import { coinQuests, valueSampleGas } from "./valuation";

/** Most trades cross few ticks, and decoding ticks is most of the work. */
const DEPTHS = [8, 64, MAX_DEPTH];
/** After this many tokens that will not move, a route through the router may not pass any. */
const MAX_DETOURS = 4;

/** Finds the best route on the chain, among those whose tokens in between are willing to move. */
export async function surveyRoute(view: View, quest: Quest, gasPrice: bigint): Promise<Verdict> {
  let entries = await readCandidates(view, quest, gasPrice);
  const survey = new Survey(view, quest, gasPrice);
  for (let detours = 0; detours < MAX_DETOURS; detours++) {
    const verdict = await survey.seek(entries);
    const stuck = verdict.route && (await findStuckToken(view, verdict.route));
    if (!stuck) return verdict;
    entries = entries.filter(({ tokens }) => !tokens.includes(stuck));
  }
  const ends = [quest.tokenIn, quest.tokenOut].map((token) => wrapped(token, view.exchange.addresses.wrappedNative));
  return survey.seek(
    entries.filter(({ engine, tokens }) => engine === "range" || tokens.every((token) => ends.includes(token))),
  );
}

/** The pools that lie on some path of the trade, or of the sales that value its gas. */
async function readCandidates(view: View, quest: Quest, gasPrice: bigint): Promise<PoolEntry[]> {
  const { wrappedNative } = view.exchange.addresses;
  const links = (await readDirectory(view)).map((entry) => ({ pool: entry, id: idOf(entry), ...entry }));
  checkQuest(quest, wrappedNative, links);
  const quests = gasPrice === 0n ? [quest] : [quest, ...coinQuests(quest, wrappedNative, 0n)];
  return [...new Set(quests.flatMap((each) => edgesByHop(links, wrappedNative, each).flat()).map(({ pool }) => pool))];
}

/** Reads further into a pool only if the trade goes further in it. */
class Survey {
  private readonly read = new Map<PoolEntry, { pool: PoolSnapshot; depth: number }>();
  private sampleCost = 0n;

  constructor(
    private readonly view: View,
    private readonly quest: Quest,
    private readonly gasPrice: bigint,
  ) {}

  async seek(entries: PoolEntry[]): Promise<Verdict> {
    const { block, exchange } = this.view;
    let wanted = entries.filter((entry) => !this.read.has(entry));
    for (;;) {
      await Promise.all(wanted.map((entry) => this.deepen(entry)));
      const pools = entries.flatMap((entry) => this.read.get(entry)?.pool ?? []);
      const snapshot = { block: block.number, wrappedNative: exchange.addresses.wrappedNative, pools };
      this.sampleCost ||= valueSampleGas(snapshot, this.quest, this.gasPrice);
      const verdict = seekRoute(snapshot, this.quest, this.sampleCost);
      wanted = [...this.read]
        .filter(([, { pool, depth }]) => depth < MAX_DEPTH && verdict.shallow.has(pool))
        .map(([entry]) => entry);
      if (wanted.length === 0) return verdict;
    }
  }

  private async deepen(entry: PoolEntry): Promise<void> {
    const depth = DEPTHS.find((each) => each > (this.read.get(entry)?.depth ?? 0)) ?? MAX_DEPTH;
    this.read.set(entry, { pool: await readPool(this.view, entry, depth), depth });
  }
}
