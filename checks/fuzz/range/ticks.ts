import { edgeOf, MAX_TICK, sum } from "../../../test/support/exact";
import { expectSame } from "../../../test/support/random/assertions";
import { neighboursIn, poolSlots } from "../../../test/support/storage";
import type { Checkable, World } from "../world";
import type { RangePoolState } from "./pool";

const bitsOf = (members: number[]): bigint => sum([...new Set(members)].map((member) => 1n << BigInt(member & 255)));

/** Compares a pool's ticks, and all that it keeps for finding them, with its model's positions. */
export class TickChecker implements Checkable {
  private readonly slots: ReturnType<typeof poolSlots>;
  private summarised = "";

  constructor(private readonly pool: RangePoolState) {
    this.slots = Object.freeze(poolSlots(pool.key));
  }

  check(world: World): Promise<unknown> {
    return Promise.all([this.checkTicks(world), this.checkNeighbours(world), this.checkSummaries(world)]);
  }

  private async checkTicks({ deployment: { clamm } }: World): Promise<void> {
    const [ticks, tickmap] = await Promise.all([
      clamm.read("getLiquidityTicks", this.pool.key, this.pool.model.ticks),
      clamm.read("getTickmap", this.pool.key, -MAX_TICK, MAX_TICK, false),
    ]);
    const changes = ticks.map(({ sign, liquidityChange }) => (sign ? liquidityChange : -liquidityChange));
    expectSame(
      "The ticks' liquidity [I5]",
      changes,
      this.pool.model.ticks.map((tick) => this.pool.netAt(tick)),
    );
    const { bits, chunks } = this.tickmap();
    const expected = chunks.map((chunk) => ({
      chunkIndex: chunk,
      bits: bitsOf(bits.filter((bit) => bit >> 8 === chunk)),
    }));
    expectSame("The tickmap [I5]", tickmap, expected);
  }

  /** No view shows these or the summaries, so each word costs a request. */
  private async checkNeighbours({ deployment: { chain, clamm } }: World): Promise<void> {
    const span = await chain.storageAt(clamm.address, this.slots.span);
    const neighbours = [this.pool.model.nextTick(true), this.pool.model.nextTick(false)];
    expectSame("The cached neighbours [I5]", neighboursIn(span), neighbours);
  }

  /** They are read whenever the ticks have changed. */
  private async checkSummaries({ deployment: { chain, clamm } }: World): Promise<void> {
    if (this.summarised === String(this.pool.model.ticks)) return;
    this.summarised = String(this.pool.model.ticks);
    const { chunks, groups } = this.tickmap();
    const slots = [this.slots.tickmapRoot, ...groups.map(this.slots.tickmapGroup)];
    const words = await Promise.all(slots.map((slot) => chain.storageAt(clamm.address, slot)));
    const summaries = groups.map((group) => bitsOf(chunks.filter((chunk) => chunk >> 8 === group)));
    expectSame("The tickmap's summaries [I5]", words, [bitsOf(groups), ...summaries]);
  }

  private tickmap(): { bits: number[]; chunks: number[]; groups: number[] } {
    const { ticks, spacing } = this.pool.model;
    const bits = ticks.map((tick) => (tick + edgeOf(spacing)) / spacing);
    const chunks = [...new Set(bits.map((bit) => bit >> 8))];
    return { bits, chunks, groups: [...new Set(chunks.map((chunk) => chunk >> 8))] };
  }
}
