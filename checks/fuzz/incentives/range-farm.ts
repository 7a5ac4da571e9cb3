import { weekOf } from "../../../test/support/escrow/votes";
import { YOUTH, type Id } from "../../../test/support/incentives/meter";
import { refuseIf, type ModelPosition } from "../../../test/support/model";
import { defined } from "../lists";
import type { OwnedPosition, RangePoolState } from "../range/pool";
import type { World } from "../world";
import { Farm, type Payee } from "./farm";
import { weekAhead } from "./weeks";

interface Earner {
  position: ModelPosition;
  openedAt: number;
  grewAt: number;
}

/** A range pool's meter. It is never told of an order. */
export class RangeFarm extends Farm {
  private readonly open = new Map<Id, Earner>();
  private readonly lastOwners = new Map<bigint, string>();

  constructor(private readonly pool: RangePoolState) {
    super(pool.id, YOUTH);
  }

  /** When an open position will be young no more, if it is now. */
  youngUntil(world: World, id: bigint): number | undefined {
    if (!this.meter(world).isYoung(id)) return undefined;
    return Math.min(defined(this.open.get(id)).grewAt + YOUTH, weekAhead(world, 1));
  }

  earnedLastWeek(world: World, id: bigint): boolean {
    return this.meter(world).secondsOf(id, weekAhead(world, -1)).bounds()[0] > 0n;
  }

  /** Comes before the pool changes the position. */
  resize(world: World, { id, position }: OwnedPosition, liquidity: bigint): void {
    const meter = this.meter(world);
    const grows = liquidity > position.liquidity;
    const earner = this.open.get(id) ?? { position, openedAt: world.now, grewAt: world.now };
    const age = world.now - earner.grewAt;
    if (meter.isRunning && age > 0 && this.pool.model.contains(position)) {
      if (meter.isYoung(id)) world.count(grows ? "young positions that grow again" : "forfeits");
      world.count("resizes within a second of the five minutes", Number(Math.abs(age - YOUTH) <= 1));
    }
    this.resizeEarner(world, id, liquidity);
    this.open.set(id, { ...earner, position, grewAt: grows ? world.now : earner.grewAt });
  }

  /** A position that opened after the meter's last week has earned nothing, and is forgotten. */
  close(world: World, id: bigint, owner: string): void {
    if (weekOf(defined(this.open.get(id)).openedAt) <= this.meter(world).lastWeek) this.lastOwners.set(id, owner);
    this.open.delete(id);
  }

  payees(world: World): Payee[] {
    const tokens = world.rangeNfts.live.filter(({ pool, isOrder }) => pool === this.pool && !isOrder);
    return [
      ...this.pool.holdings(world).map(({ owner, index, owned }) => ({ account: owner, id: owned.id, index })),
      ...tokens.map(({ owner, id }) => ({ account: owner, id, index: 0 })),
      ...[...this.lastOwners].map(([id, account]) => ({ account, id, index: 0 })),
    ];
  }

  /** Only a listed position needs its index. */
  checkPayee(world: World, { account, id, index }: Payee): void {
    const holder = this.payees(world).find((payee) => payee.id === id);
    const isListed = this.pool.holdings(world).some(({ owned }) => owned.id === id);
    refuseIf(holder?.account !== account || (isListed && holder.index !== index), "NotHolder");
  }

  isClosed(id: bigint): boolean {
    return this.lastOwners.has(id);
  }

  protected isInRange(id: Id): boolean {
    return this.pool.model.contains(defined(this.open.get(id)).position);
  }

  protected logExtension({ journal }: World, lastWeek: number): void {
    journal.emit("MeterExtended", this.id, lastWeek);
  }
}
