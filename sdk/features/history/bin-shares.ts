// Who owns what in a bin pool. Amounts have 18 decimals, and every rounding is that of `Shares.sol`.
import { sum } from "../../base/integers";
import type { BinKind, BinSnapshot, BinTick } from "../../engine/bins/types";
import { findTick, putTick } from "../../engine/common/tick-lists";
import { splitFactor } from "../bins/dear-ticks";
import { dueDown, partDown, priceUp, type Stake } from "../bins/shares";
import { mismatch, seen } from "./gaps";

/** Of token A, and of token B. */
export type Amounts = [bigint, bigint];

/** A live bin holds shares of its tick, and a merged one holds shares of its parent. */
export interface Bin {
  id: number;
  kind: BinKind;
  tick: number;
  supply: bigint;
  held: bigint;
  parent?: Bin;
}

/** The shares of each bin that belong to nobody. */
const UNOWNED_SHARES = 10n ** 8n;

/** A pool's bins and their shares. It keeps the reserves of the snapshot's ticks in step with them. */
export class BinShares {
  private readonly bins = new Map<number, Bin>();
  private readonly tickSupplies = new Map<number, bigint>();

  constructor(private readonly pool: BinSnapshot) {}

  bin(id: number): Bin {
    return seen(this.bins.get(id), `bin ${id} of pool ${this.pool.id}`);
  }

  /** Issues a bin's shares, and gives their cost. Bins are numbered as they open, so only the next id may be new. */
  issueUp({ id, kind, tick }: Pick<Bin, "id" | "kind" | "tick">, shares: bigint): Amounts {
    if (id === this.bins.size + 1) this.bins.set(id, { id, kind, tick, supply: 0n, held: 0n });
    const bin = this.bin(id);
    if (bin.parent || bin.tick !== tick) throw mismatch("deposit", this.pool.id);

    const [cost, tickShares] = priceUp(this.stakeOf(bin), shares, this.pool);
    const isNew = bin.supply === 0n;
    this.changeTick(tick, cost, tickShares);
    bin.held += tickShares;
    bin.supply += isNew ? UNOWNED_SHARES + shares : shares;
    return cost;
  }

  /** Burns a bin's shares, and gives what they pay. A merged bin must be the child of a live one by then. */
  redeemDown(id: number, shares: bigint): Amounts {
    const bin = this.bin(id);
    const live = bin.parent ?? bin;
    if (live.parent) throw mismatch("withdrawal", this.pool.id);
    return this.leaveDown(live.tick, this.burnDown(live, bin.parent ? this.burnDown(bin, shares) : shares));
  }

  /** Makes a merged bin the child of its grandparent, up to `maxSteps` times. Any other id changes nothing. */
  migrate(id: number, maxSteps: number): void {
    const bin = this.bins.get(id);
    for (let steps = 0; bin?.parent?.parent && steps < maxSteps; steps++) {
      bin.held = this.burnDown(bin.parent, bin.held);
      bin.parent = bin.parent.parent;
    }
  }

  /** The bins that meet buy into the survivor together, so its new tick shares are rounded only once. */
  merge(survivorId: number, absorbed: { id: number; award: bigint }[]): void {
    const survivor = this.bin(survivorId);
    for (const { id, award } of absorbed) {
      const bin = this.bin(id);
      if (bin.parent || survivor.parent) throw mismatch("merge", this.pool.id);
      this.changeTick(survivor.tick, this.leaveDown(bin.tick, bin.held), 0n);
      bin.held = award;
      bin.parent = survivor;
    }
    const awards = sum(absorbed.map(({ award }) => award));
    const tickShares = partDown(survivor.held, awards, survivor.supply);
    this.changeTick(survivor.tick, [0n, 0n], tickShares);
    survivor.held += tickShares;
    survivor.supply += awards;
  }

  move(id: number, fromTick: number, toTick: number, tickShares: bigint): void {
    const bin = this.bin(id);
    if (bin.parent || bin.tick !== fromTick) throw mismatch("move", this.pool.id);
    this.changeTick(toTick, this.leaveDown(fromTick, bin.held), tickShares);
    bin.tick = toTick;
    bin.held = tickShares;
  }

  /** Multiplies a tick's shares if they are dear, and gives the factor, which is otherwise 1. */
  split(index: number): bigint {
    const [a, b, supply] = this.tickAt(index);
    const factor = splitFactor(a, b, supply);
    if (factor === 1n) return factor;
    this.tickSupplies.set(index, supply * factor);
    for (const bin of this.bins.values()) if (!bin.parent && bin.tick === index) bin.held *= factor;
    return factor;
  }

  /** The live bin above a bin, and what shares would pay once the bins between had been migrated from the top down. */
  valueDown(id: number, shares: bigint): { live: Bin; amounts: Amounts } {
    const merged: Bin[] = [];
    let live = this.bin(id);
    for (; live.parent; live = live.parent) merged.push(live);

    let liveShares = live.supply;
    let supply = live.supply;
    for (const bin of merged.reverse()) {
      liveShares = partDown(liveShares, bin.held, supply);
      supply = bin.supply;
    }
    return { live, amounts: dueDown(this.stakeOf(live), partDown(liveShares, shares, supply)) };
  }

  /** A tick without reserves is left out of the snapshot. */
  setReserves(tick: BinTick): void {
    putTick(this.pool.ticks, tick.index, tick.reserveA === 0n && tick.reserveB === 0n ? undefined : tick);
  }

  private stakeOf({ tick, held, supply }: Bin): Stake {
    const [a, b, tickSupply] = this.tickAt(tick);
    return { tick, reserves: [a, b], tickSupply, tickShares: held, binSupply: supply };
  }

  /** Burns a bin's shares for their part of what it holds. */
  private burnDown(bin: Bin, shares: bigint): bigint {
    if (shares > bin.supply - UNOWNED_SHARES) throw mismatch("withdrawal", this.pool.id);
    const part = partDown(bin.held, shares, bin.supply);
    bin.held -= part;
    bin.supply -= shares;
    return part;
  }

  /** Burns a tick's shares for their part of its reserves. */
  private leaveDown(index: number, tickShares: bigint): Amounts {
    const [reserveA, reserveB, supply] = this.tickAt(index);
    const a = partDown(reserveA, tickShares, supply);
    const b = partDown(reserveB, tickShares, supply);
    this.changeTick(index, [-a, -b], -tickShares);
    return [a, b];
  }

  private changeTick(index: number, [moreA, moreB]: Amounts, moreShares: bigint): void {
    const [a, b, supply] = this.tickAt(index);
    this.setReserves({ index, reserveA: a + moreA, reserveB: b + moreB });
    this.tickSupplies.set(index, supply + moreShares);
  }

  private tickAt(index: number): [reserveA: bigint, reserveB: bigint, supply: bigint] {
    const tick = findTick(this.pool.ticks, index);
    return [tick?.reserveA ?? 0n, tick?.reserveB ?? 0n, this.tickSupplies.get(index) ?? 0n];
  }
}
