// A meter's rules in exact arithmetic, written without regard to how the contracts keep count. It shares out every
// second among those who are in range in it. A run of seconds in which nothing changes is shared out at once.
import { WEEK, weekOf } from "../escrow/votes";
import { sum } from "../exact";
import { ExactSeconds, SLACK_PER_SECOND } from "./seconds";

/** How long a range position is young after it has grown. */
export const YOUTH = 300;

/** What a resize may round away, from a position's seconds or from its forfeit: 2^-87 seconds. */
const RESIZE_LOSS = new ExactSeconds(0n, 1n, SLACK_PER_SECOND >> 87n);

const { NONE } = ExactSeconds;

/** A position's id, or an account in a bin farm. */
export type Id = bigint | string;

interface Position {
  liquidity: bigint;
  youngUntil: number;
  /** By week, what it can no longer lose. */
  earned: Map<number, ExactSeconds>;
  /** What it has earned while young. */
  atRisk: ExactSeconds;
}

const addTo = (weeks: Map<number, ExactSeconds>, week: number, seconds: ExactSeconds): unknown =>
  weeks.set(week, (weeks.get(week) ?? NONE).plus(seconds));

/**
 * One farm's meter. Call `passTo` with the time of every transaction that touches the farm, and then tell it what that
 * transaction changed. Limit orders are not told, since they neither earn nor dilute.
 */
export class MeterModel {
  /** Zero until the meter has run. */
  lastWeek = 0;
  private readonly positions = new Map<Id, Position>();
  /** By week, how many seconds were shared out. */
  private readonly shared = new Map<number, number>();
  private readonly forfeits = new Map<number, ExactSeconds>();

  /** @param youth Zero for a bin farm. */
  constructor(
    public now: number,
    private readonly youth = YOUTH,
  ) {}

  get isRunning(): boolean {
    return weekOf(this.now) <= this.lastWeek;
  }

  /** Lets time pass, during which those were in range that `isInRange` names. */
  passTo(time: number, isInRange: (id: Id) => boolean = () => true): this {
    if (time < this.now) throw new RangeError(`It is ${this.now} already, and time cannot pass to ${time}.`);
    const earners = [...this.positions].flatMap(([id, each]) => (each.liquidity > 0n && isInRange(id) ? [each] : []));
    while (this.now < time) {
      const week = weekOf(this.now);
      const young = [...this.positions.values()].filter(({ youngUntil }) => this.now < youngUntil);
      const until = Math.min(time, week + WEEK, ...young.map(({ youngUntil }) => youngUntil));
      if (this.isRunning && earners.length > 0) this.share(until - this.now, earners);
      this.now = until;
      for (const position of young.filter(({ youngUntil }) => youngUntil === until)) {
        addTo(position.earned, week, position.atRisk);
        position.atRisk = NONE;
      }
    }
    return this;
  }

  /** The meter runs from now to the end of `lastWeek`, unless it already runs for longer. */
  extend(lastWeek: number): void {
    this.lastWeek = Math.max(this.lastWeek, lastWeek);
  }

  /** Opens, changes or closes a position. A move is a resize to zero and another from zero. */
  resize(id: Id, liquidity: bigint): void {
    const position = this.positions.get(id) ?? { liquidity: 0n, youngUntil: 0, earned: new Map(), atRisk: NONE };
    this.positions.set(id, position);
    const week = weekOf(this.now);
    if (liquidity < position.liquidity) {
      addTo(this.forfeits, week, position.atRisk);
      position.atRisk = NONE;
    }
    if (this.isRunning) {
      if (liquidity > position.liquidity) position.youngUntil = Math.min(this.now + this.youth, week + WEEK);
      addTo(position.earned, week, RESIZE_LOSS);
      if (this.isYoung(id)) addTo(this.forfeits, week, RESIZE_LOSS);
    }
    position.liquidity = liquidity;
  }

  liquidityOf(id: Id): bigint {
    return this.positions.get(id)?.liquidity ?? 0n;
  }

  isYoung(id: Id): boolean {
    return this.now < (this.positions.get(id)?.youngUntil ?? 0);
  }

  /** What a position shows for a week, which leaves out what it could still forfeit. */
  secondsOf(id: Id, week: number): ExactSeconds {
    return this.positions.get(id)?.earned.get(week) ?? NONE;
  }

  /** The seconds of a week so far that nobody has earned, forfeits included. */
  idleSeconds(week: number): ExactSeconds {
    const past = Math.min(Math.max(this.now - week, 0), WEEK);
    return (this.forfeits.get(week) ?? NONE).plus(new ExactSeconds(BigInt(past - (this.shared.get(week) ?? 0))));
  }

  private share(seconds: number, earners: Position[]): void {
    const week = weekOf(this.now);
    const total = sum(earners.map(({ liquidity }) => liquidity));
    this.shared.set(week, (this.shared.get(week) ?? 0) + seconds);
    for (const position of earners) {
      // Each time that a meter counts, it may round away 2^-172 seconds for each unit of liquidity.
      const share = new ExactSeconds(BigInt(seconds) * position.liquidity, total, position.liquidity);
      if (this.now < position.youngUntil) position.atRisk = position.atRisk.plus(share);
      else addTo(position.earned, week, share);
    }
  }
}
