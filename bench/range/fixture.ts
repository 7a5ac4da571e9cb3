import type { Clamm } from "../../sdk";
import { principalUp } from "../../sdk/engine/range/curve";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { keyOf, limitsOf, LIQUIDITY_ONE, type TickworkVenue } from "../venues/tickwork";
import type { PoolSpec, Order, PendingTransaction, Position, PositionCalls, Venue } from "../venues/venue";
import { measureCost, type Measurement } from "../measurement";
import { E18, type Account, type Environment } from "../environment";

const USUAL_LIQUIDITY = 1_000n * E18;

export interface RangeWork {
  ticksCrossed: number;
}

export type RangeMeasurement = Measurement<RangeWork>;

/** The range pools of one row on one venue. It sets them up, then measures transactions. */
export class RangeFixture {
  /** The positions that are open in each pool so far. */
  private readonly positions = new Map<PoolSpec, Position[]>();

  constructor(
    readonly env: Environment,
    readonly venue: Venue,
    readonly isPeer: boolean,
  ) {}

  /** Only where the venue is Tickwork. */
  get clamm(): Clamm {
    return (this.venue as TickworkVenue).clamm;
  }

  poolSpec(changes: Partial<PoolSpec> = {}): PoolSpec {
    const [tokenX, tokenY] = this.env.tokens;
    return { tokenX, tokenY, spacing: 60, tick: 30.5, protocolShare: false, ...changes };
  }

  /** A pool without positions. */
  async create(changes: Partial<PoolSpec>): Promise<PoolSpec> {
    const pool = this.poolSpec(changes);
    await this.venue.prepare?.(pool);
    await this.venue.createPool(pool);
    await this.venue.configure?.(pool);
    return pool;
  }

  /** The usual pool: one wide position and any others given, traded once each way. */
  async pool(changes: Partial<PoolSpec> = {}, others: Position[] = [], liquidity?: bigint): Promise<PoolSpec> {
    return this.fill(await this.create(changes), others, liquidity);
  }

  /** Makes an empty pool the usual one. */
  async fill(pool: PoolSpec, others: Position[] = [], liquidity = USUAL_LIQUIDITY): Promise<PoolSpec> {
    for (const position of [{ lower: -60_000, upper: 60_000, liquidity }, ...others]) {
      await this.open(this.env.provider, pool, position);
    }
    await this.tradeEachWay(pool);
    return pool;
  }

  open(account: Account, pool: PoolSpec, position: Position): PendingTransaction {
    this.positions.set(pool, [...this.positionsIn(pool), position]);
    return this.venue.open(account, pool, position);
  }

  /** Tickwork is given what the position costs, and finds its liquidity. The peers open it as they always do. */
  async openByAmounts(account: Account, pool: PoolSpec, position: Position): PendingTransaction {
    if (this.isPeer) return this.open(account, pool, position);
    const { clamm } = this;
    const key = keyOf(pool);
    const { lower: lowerTick, upper: upperTick, liquidity } = position;
    const { sqrtPrice } = await clamm.getPool(key.tokenX, key.tokenY, key.feeTier);
    const range = { low: sqrtPriceAtTick(lowerTick), high: sqrtPriceAtTick(upperTick) };
    const [maxX, maxY] = principalUp(range, sqrtPrice, liquidity * LIQUIDITY_ONE);
    const [slippageLimitLower, slippageLimitUpper] = limitsOf(pool);
    const deposit = { lowerTick, upperTick, maxX, maxY, slippageLimitLower, slippageLimitUpper };
    this.positions.set(pool, [...this.positionsIn(pool), position]);
    return clamm.connect(account).createPositionByAmounts(key, deposit);
  }

  /** Tickwork's calls as the SDK guards them. The peers are called as they always are. */
  get guarded(): PositionCalls {
    return this.isPeer ? this.venue : (this.venue as TickworkVenue).guarded;
  }

  /** `position` is the very one that was opened. */
  close(account: Account, pool: PoolSpec, position: Position): PendingTransaction {
    this.positions.set(
      pool,
      this.positionsIn(pool).filter((other) => other !== position),
    );
    return this.venue.close(account, pool, position);
  }

  swap(pool: PoolSpec, order: Order): PendingTransaction {
    return this.venue.swap(this.env.user, pool, order);
  }

  async tradeEachWay(pool: PoolSpec): Promise<void> {
    for (const xToY of [true, false]) await this.swap(pool, { xToY, amount: E18, exactIn: true });
  }

  async measure(action: () => PendingTransaction): Promise<RangeMeasurement> {
    const startTicks = new Map<PoolSpec, number>();
    for (const pool of this.positions.keys()) startTicks.set(pool, await this.venue.currentTick(pool));

    const cost = await measureCost(this.env, action);
    let ticksCrossed = 0;
    for (const [pool, start] of startTicks) {
      const end = await this.venue.currentTick(pool);
      const low = Math.min(start, end);
      const high = Math.max(start, end);
      const ticks = new Set(this.positionsIn(pool).flatMap(({ lower, upper }) => [lower, upper]));
      ticksCrossed += [...ticks].filter((tick) => low < tick && tick <= high).length;
    }
    return { ...cost, work: { ticksCrossed } };
  }

  private positionsIn(pool: PoolSpec): Position[] {
    return this.positions.get(pool) ?? [];
  }
}
