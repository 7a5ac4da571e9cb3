// A range pool that is driven at chosen times, with the model of its meter beside it.
import { mine, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress, type ContractTransactionResponse } from "ethers";
import { ethers } from "hardhat";
import type { PoolKey } from "../../../sdk";
import { WEEK, weekOf } from "../escrow/votes";
import { ceilDiv, principal, sum } from "../exact";
import { abi, ANY_PRICE, eventsOf, LIQUIDITY, noLimit, poolIdOf, refuses, type Exchange } from "../exchange";
import { ALL, depositOf } from "../nfts";
import { placeOrder } from "../orders";
import { MeterModel } from "./meter";
import { SECOND, type ExactSeconds } from "./seconds";

export type Range = readonly [lower: number, upper: number];

export const WIDE: Range = [-100, 100];

/** A position, or a book of orders, as the exchange's events describe it. */
interface Holding {
  range: Range;
  liquidity: bigint;
  openedAt: number;
  holder?: string;
  isToken?: boolean;
  isBook?: boolean;
  /** It closed before the meter had run in any week of its life. */
  isForgotten?: boolean;
}

/** Every `when` is in seconds from the start of week 0, and the earliest is a week before that. */
export class RangeFarm {
  readonly id: string;
  readonly holdings = new Map<bigint, Holding>();
  readonly model: MeterModel;
  private readonly start: number;

  private constructor(
    readonly exchange: Exchange,
    readonly key: PoolKey,
    now: number,
    public tick: number,
  ) {
    this.id = poolIdOf(key);
    this.start = weekOf(now) + 2 * WEEK;
    this.model = new MeterModel(now);
  }

  /** For a pool that has no positions yet. */
  static async of(exchange: Exchange, key = exchange.key) {
    return new RangeFarm(exchange, key, await time.latest(), Number((await exchange.pool(key)).currentTickIndex));
  }

  get now() {
    return this.model.now - this.start;
  }

  /** The name of a week. */
  week(number: number) {
    return this.start + number * WEEK;
  }

  /** Has any transaction mined at a time, and tells the model what it did to the pool's positions. */
  async send(when: number, transact: () => Promise<ContractTransactionResponse>) {
    await this.passTo(when);
    const sent = await transact();
    const { logs } = await sent.wait();
    this.follow(logs.filter(({ address }) => address === this.exchange.clamm.target).map((log) => abi.parseLog(log)));
    this.tick = Number((await this.exchange.pool(this.key)).currentTickIndex);
    return sent;
  }

  async extend(when: number, lastWeek: number) {
    const sent = await this.send(when, () => this.exchange.asBob.extendMeter(this.id, this.week(lastWeek)));
    this.model.extend(this.week(lastWeek));
    return sent;
  }

  /** Alice opens a listed position. */
  open(when: number, range = WIDE, liquidity = LIQUIDITY) {
    return idOpenedBy(this.send(when, () => this.exchange.open(...range, liquidity, this.key)));
  }

  /** Alice mints a token, for at most `budget` of each of the pool's two. */
  mint(when: number, range = WIDE, budget = 10n ** 15n) {
    const { clamm, alice } = this.exchange;
    return idOpenedBy(this.send(when, () => clamm.mintNft(this.key, depositOf(...range, budget, budget), alice)));
  }

  /** Turns a listed position into a token. */
  wrap(when: number, id: bigint) {
    return this.asHolder(when, id, (clamm, index) => clamm.wrapPosition(index, id));
  }

  /** Adds liquidity to a listed position. */
  grow(when: number, id: bigint, added = LIQUIDITY) {
    return this.asHolder(when, id, (clamm, index) => clamm.changeLiquidity(index, added, true, ...ANY_PRICE));
  }

  shrink(when: number, id: bigint, taken: bigint) {
    return this.asHolder(when, id, (clamm, index, { isToken, holder }) =>
      isToken ? clamm.withdrawNft(id, taken, 0n, 0n, holder) : clamm.changeLiquidity(index, taken, false, ...ANY_PRICE),
    );
  }

  /** Moves a token, or compounds it if the range is its own. */
  reinvest(when: number, id: bigint, range: Range, budget = 10n ** 15n) {
    const deposit = depositOf(...range, budget, budget);
    return this.asHolder(when, id, (clamm, _, { holder }) => clamm.reinvestNft(id, deposit, holder));
  }

  transfer(when: number, id: bigint, to: { address: string }) {
    return this.asHolder(when, id, (clamm, index, { isToken, holder }) =>
      isToken ? clamm.transferFrom(holder, to, id) : clamm.transferPosition(index, to),
    );
  }

  close(when: number, id: bigint) {
    return this.asHolder(when, id, (clamm, index, { isToken, holder }) =>
      isToken ? clamm.withdrawNft(id, ALL, 0n, 0n, holder) : clamm.removePosition(index),
    );
  }

  /** Alice places an order, as `placeOrder` describes. */
  async order(when: number, xToY: boolean, near: number, amount = 10n ** 15n) {
    let order: Awaited<ReturnType<typeof placeOrder>>;
    await this.send(when, async () => (order = await placeOrder(this.exchange, xToY, amount, near, this.key)).sent);
    return order;
  }

  /** Bob buys all that the pool holds between its price and a tick, to within a few units. */
  async tradeTo(when: number, tick: number) {
    const { asBob, pool, priceAt } = this.exchange;
    const [{ sqrtPrice }, goal] = await Promise.all([pool(this.key), priceAt(tick)]);
    const xToY = goal < sqrtPrice;
    const outputs = [...this.holdings.values()].map(async ({ range, liquidity }) => {
      if (liquidity === 0n) return 0n;
      const [low, high] = await Promise.all(range.map((end) => priceAt(end)));
      const heldAt = (price: bigint) => principal(price, low, high, liquidity, "down")[xToY ? 1 : 0];
      return heldAt(sqrtPrice) - heldAt(goal);
    });
    const output = sum(await Promise.all(outputs));
    if (output > 0n) return this.send(when, () => asBob.swap(this.key, xToY, output, false, noLimit(xToY)));
  }

  /** What the exchange answers to a position's holder. */
  async readingsOf(id: bigint, first: number, count: number) {
    const { holder } = this.holdings.get(id);
    return this.exchange.clamm.getSeconds(this.id, holder, id, await this.indexOf(id), this.week(first), count);
  }

  /**
   * Holds the readings of some weeks to the model's bounds, for every position and for the idle seconds. Gives them in
   * whole seconds, rounded up, which undoes the meter's rounding wherever the exact figure is whole.
   */
  async look(when: number, count = 1, first = 0) {
    if (when !== this.now) {
      await this.passTo(when);
      await mine();
    }
    const checked = (what: string, readings: bigint[], exactIn: (week: number) => ExactSeconds) => {
      expect(readings).to.have.lengthOf(count);
      return [...readings].map((reading, i) => {
        const where = `${what} in week ${first + i}, at ${when}`;
        expect(reading, where).to.be.within(...exactIn(this.week(first + i)).bounds());
        return Number(ceilDiv(reading, SECOND));
      });
    };

    const earned = new Map<bigint, number[]>();
    for (const [id, { isBook, isForgotten, holder }] of this.holdings) {
      if (isBook) continue;
      const readings = this.readingsOf(id, first, count);
      const exactIn = (week: number) => this.model.secondsOf(id, week);
      if (isForgotten) await refuses(readings, "NotHolder", holder, id);
      else earned.set(id, checked(`position ${id}`, await readings, exactIn));
    }
    const idle = await this.exchange.clamm.getIdleSeconds(this.id, this.week(first), count);
    return {
      of: (...ids: bigint[]) => ids.map((id) => earned.get(id)),
      idle: checked("idle", idle, (week) => this.model.idleSeconds(week)),
    };
  }

  isInRange(id: bigint) {
    const { range, liquidity } = this.holdings.get(id);
    return liquidity > 0n && range[0] <= this.tick && this.tick < range[1];
  }

  private async passTo(when: number) {
    this.model.passTo(this.start + when, (id) => this.isInRange(id as bigint));
    await time.setNextBlockTimestamp(this.start + when);
  }

  private async asHolder(
    when: number,
    id: bigint,
    transact: (clamm, index: number, holding: Holding) => Promise<ContractTransactionResponse>,
  ) {
    const holding = this.holdings.get(id);
    const clamm = this.exchange.clamm.connect(await ethers.getSigner(holding.holder));
    const index = await this.indexOf(id);
    return this.send(when, () => transact(clamm, index, holding));
  }

  /** Zero for a position that is in no list. */
  private async indexOf(id: bigint) {
    const { holder, isToken, liquidity } = this.holdings.get(id);
    if (isToken || liquidity === 0n) return 0;
    return (await this.exchange.clamm.getAllPositions(holder)).findIndex((position) => position.id === id);
  }

  private follow(events) {
    const books = events.filter(({ name }) => name === "OrderPlaced").map(({ args }) => args.bookId);
    for (const { name, args } of events) {
      const id = name === "Transfer" ? args[2] : args.id;
      if (name === "PositionCreated" && args.poolId === this.id) {
        const known = this.holdings.get(id) ?? { openedAt: this.model.now, holder: args.owner, liquidity: 0n };
        const range = [Number(args.lowerTick), Number(args.upperTick)] as const;
        this.holdings.set(id, { ...known, range, isBook: books.includes(id) });
      }
      const holding = this.holdings.get(id);
      if (!holding) continue;

      if (name === "PositionCreated") this.resize(id, args.liquidity);
      if (name === "LiquidityChanged") {
        this.resize(id, holding.liquidity + (args.added ? 1n : -1n) * args.deltaLiquidity);
      }
      if (name === "PositionRemoved") this.resize(id, 0n);
      if (name === "PositionTransferred" && !holding.isToken) holding.holder = args.receiver;
      if (name === "Transfer" && args.to !== ZeroAddress) Object.assign(holding, { holder: args.to, isToken: true });
    }
  }

  private resize(id: bigint, liquidity: bigint) {
    const holding = this.holdings.get(id);
    holding.liquidity = liquidity;
    holding.isForgotten = liquidity === 0n && weekOf(holding.openedAt) > this.model.lastWeek;
    if (!holding.isBook) this.model.resize(id, liquidity);
  }
}

const idOpenedBy = async (sent): Promise<bigint> => (await eventsOf(sent, "PositionCreated"))[0].id;

/** A farm whose meter runs from the first second of week 0 to the end of `lastWeek`. */
export async function runningFarm(exchange: Exchange, lastWeek = 0, key = exchange.key) {
  const farm = await RangeFarm.of(exchange, key);
  await farm.extend(0, lastWeek);
  return farm;
}
