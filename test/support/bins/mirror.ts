import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { BinPool } from "../../../sdk";
import { isCoverage } from "../coverage";
import { checkPool } from "./properties";
import { CALL_BACK, type Market, MIN_INT32, poolEvents, refuses, USUAL } from "./market";
import { BinModel, Refusal, type SwapOrder } from "./model";
import { swapAsSimulated } from "./simulation";

export interface MirrorPlan extends Partial<typeof USUAL> {
  feeBIn?: bigint;
  decimals?: [number, number];
}

/**
 * A pool and its model, driven in step. Every operation must give the model's result, or revert with the error that
 * the model predicts, and must leave the pool's properties intact. An account is one of the client's subaccounts.
 */
export class Mirror {
  /** How often each thing has happened. */
  readonly counts: Record<string, number> = {};
  /** The accounts that have deposited. */
  readonly accounts = new Set<number>();
  /** Seconds to let pass before the next operation. */
  wait = 1;

  private constructor(
    readonly market: Market,
    readonly pool: BinPool,
    readonly tokens,
    readonly model: BinModel,
  ) {}

  static async open(market: Market, plan: MirrorPlan = {}) {
    const { fee, feeBIn = fee, decimals = [18, 18], tickSpacing, lookback, activeTick } = { ...USUAL, ...plan };
    const tokens = await market.newTokens(...decimals);
    const pool = await market.newPool({ fee: [fee, feeBIn], tickSpacing, lookback, activeTick }, tokens);
    const settings = { feeAIn: fee, feeBIn, spacing: tickSpacing, lookback, decimals, activeTick, kinds: 15 };
    return new Mirror(market, pool, tokens, new BinModel(settings, await time.latest()));
  }

  get activeTick() {
    return Number(this.model.getState().activeTick);
  }

  count(what: string, times = 1) {
    this.counts[what] = (this.counts[what] ?? 0) + times;
  }

  add(account: number, kind: number, ticks: number[], amounts: bigint[]) {
    this.accounts.add(account);
    return this.play(
      "deposit",
      () => this.model.addLiquidity(String(account), kind, ticks, amounts),
      () => this.pool.addLiquidity(this.market.client, account, { kind, ticks, amounts }, CALL_BACK),
      async (sent, { amountA, amountB, binIds }) => {
        const [event] = await poolEvents(sent, "PoolAddLiquidity");
        expect(event.slice(-3)).to.deep.equal([amountA, amountB, binIds]);
        return [amountA, amountB];
      },
    );
  }

  remove(account: number, binIds: number[], amounts: bigint[]) {
    return this.play(
      "withdrawal",
      () => this.model.removeLiquidity(String(account), binIds, amounts),
      () => this.pool.removeLiquidity(this.market.bob, account, { binIds, amounts }),
      async (sent, { amountA, amountB }) => {
        expect((await poolEvents(sent, "PoolRemoveLiquidity"))[0].slice(-2)).to.deep.equal([amountA, amountB]);
        return [-amountA, -amountB];
      },
    );
  }

  /** Withdraws all that an account has of a bin, migrating first. */
  async leave(account: number, binId: number) {
    if (this.model.getBin(binId).mergeId !== 0n) await this.migrate(binId, 0);
    return this.remove(account, [binId], [this.model.balanceOf(String(account), binId)]);
  }

  migrate(binId: number, maxRecursion: number) {
    return this.play(
      "migration call",
      () => this.model.migrate(binId, maxRecursion),
      () => this.pool.migrateBinUpStack(binId, maxRecursion),
      async (_sent, steps) => {
        this.count("migrations", steps);
        return [0n, 0n];
      },
    );
  }

  async swap(order: SwapOrder) {
    const quoted = this.market.quoter.quoteSwap(this.pool, order);
    const quote = await quoted.catch(() => undefined);
    return this.play(
      "swap",
      (now) => swapAsSimulated(this.model, order, now),
      () => this.pool.swap(this.market.bob, order, CALL_BACK),
      async (sent, { amountIn, amountOut, partial, moves, merges, skipped }) => {
        expect(quote).to.deep.equal([amountIn, amountOut, this.activeTick, partial]);
        expect((await poolEvents(sent, "PoolSwap"))[0].slice(-2)).to.deep.equal([amountIn, amountOut]);
        expect(await poolEvents(sent, "PoolBinMerged")).to.deep.equal(
          merges.map(({ binId, mergeId, mergeBinBalance }) => [binId, mergeId, mergeBinBalance]),
        );
        expect(await poolEvents(sent, "PoolBinMoved")).to.deep.equal(
          moves.map(({ binId, from, to }) => [binId, from, to, this.model.getBin(binId).tickBalance]),
        );
        this.count("moves", moves.length);
        this.count("merges", merges.length);
        this.count("steps of movement skipped", skipped);
        this.count("partial fills", Number(partial));
        return order.tokenAIn ? [amountIn, -amountOut] : [-amountOut, amountIn];
      },
      (error) => refuses(quoted, error),
    );
  }

  borrow(amountA: bigint, amountB: bigint) {
    return this.play(
      "loan",
      () => this.model.flashLoan(amountA, amountB),
      () => this.pool.flashLoan(this.market.client, amountA, amountB, "0x"),
      async (_sent, { feeA, feeB }) => [feeA, feeB],
    );
  }

  async setProtocolRates(ratio: bigint, lendingFeeRate: bigint) {
    const { factory } = this.market;
    await factory.setProtocolFeeRatio(ratio);
    await factory.setProtocolLendingFeeRate(lendingFeeRate);
    await factory.updateProtocolFeeRatioForPool(this.pool);
    await factory.updateProtocolLendingFeeRateForPool(this.pool);
    Object.assign(this.model, { protocolFeeRatio: ratio, lendingFeeRate });
  }

  async claimProtocolFee(isTokenA: boolean) {
    const { factory, carol } = this.market;
    await factory.setProtocolFeeReceiver(carol);
    return this.play(
      "claim",
      () => this.model.claimProtocolFee(isTokenA),
      () => factory["claimProtocolFeeForPool(address,bool)"](this.pool, isTokenA),
      async (_sent, amount) => (isTokenA ? [-amount, 0n] : [0n, -amount]),
    );
  }

  balances(): Promise<bigint[]> {
    return Promise.all(this.tokens.map((token) => token.balanceOf(this.pool)));
  }

  private async check() {
    const { pool, model, market } = this;
    const reading = {
      state: await pool.getState(),
      protocolFees: [await pool.protocolFeeA(), await pool.protocolFeeB()],
      ticks: (await market.quoter.getTicks(pool, MIN_INT32, true, 500)).ticks,
      bins: await market.client.binsOf(pool),
      balances: await this.balances(),
    };
    checkPool(reading, model, [...this.accounts].map(String));
    expect(reading.balances, "balances").to.deep.equal([reading.state.reserveA, reading.state.reserveB]);
  }

  /**
   * @param compare Checks the transaction against the prediction, and gives the change due in the pool's balances.
   * @returns The model's result, or the name of the error.
   */
  private async play<Result>(
    what: string,
    predict: (now: number) => Result,
    send: () => Promise<unknown>,
    compare: (sent: unknown, result: Result) => Promise<bigint[]>,
    onRefusal?: (error: string) => Promise<void>,
  ): Promise<Result & { refused?: string }> {
    const now = (await time.latest()) + this.wait;
    this.wait = 1;
    await time.setNextBlockTimestamp(now);

    let result: Result;
    try {
      result = predict(now);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await refuses(send(), error.message);
      await onRefusal?.(error.message);
      this.count(`refused with ${error.message}`);
      return { refused: error.message } as Result & { refused: string };
    }

    const before = await this.balances();
    const changes = await compare(await send(), result);
    expect(await this.balances()).to.deep.equal(before.map((balance, i) => balance + changes[i]));
    // Under coverage, reading the whole pool back after each step would take hours.
    if (!isCoverage) await this.check();
    this.count(what);
    return result;
  }
}
