import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { ContractTransactionResponse } from "ethers";
import type { BinPool } from "../../../sdk";
import type { TestToken } from "../../../typechain-types";
import { isCoverage } from "../full-run";
import { BinPoolChecker } from "./checker";
import { CALL_BACK, type Market, MIN_INT32, poolAbi, refuses, USUAL } from "./market";
import { BinModel, Refusal, type SwapOrder } from "./model";

interface MirrorSettings extends Partial<typeof USUAL> {
  feeBIn?: bigint;
  decimals?: [number, number];
}

/**
 * A pool on the tests' network and its model, driven in step by a test. Every call must give the model's result, or
 * revert with the error that the model predicts, and must pass the checks that the fuzzer makes. An account is one of
 * the client's subaccounts.
 */
export class Mirror {
  /** Seconds to let pass before the next call. */
  wait = 1;
  readonly checker: BinPoolChecker;

  private constructor(
    readonly market: Market,
    readonly pool: BinPool,
    readonly tokens: TestToken[],
    readonly model: BinModel,
  ) {
    this.checker = new BinPoolChecker(model);
  }

  static async open(market: Market, changes: MirrorSettings = {}) {
    const { fee, feeBIn = fee, decimals = [18, 18], tickSpacing, lookback, activeTick } = { ...USUAL, ...changes };
    const tokens = await market.newTokens(...decimals);
    const pool = await market.newPool({ fee: [fee, feeBIn], tickSpacing, lookback, activeTick }, tokens);
    const settings = { feeAIn: fee, feeBIn, spacing: tickSpacing, lookback, decimals, activeTick, kinds: 15 };
    return new Mirror(market, pool, tokens, new BinModel(settings, await time.latest()));
  }

  get activeTick() {
    return this.model.activeTick;
  }

  add(account: number, kind: number, ticks: number[], amounts: bigint[]) {
    const deposit = { kind, ticks, amounts };
    return this.execute(
      () => this.checker.deposit(String(account), deposit),
      () => this.pool.addLiquidity(this.market.client, account, deposit, CALL_BACK),
    );
  }

  remove(account: number, binIds: number[], amounts: bigint[]) {
    return this.execute(
      () => this.checker.withdraw(String(account), { binIds, amounts }),
      () => this.pool.removeLiquidity(this.market.bob, account, { binIds, amounts }),
    );
  }

  /** Withdraws all that an account has of a bin, migrating first. */
  async leave(account: number, binId: number) {
    if (this.model.getBin(binId).mergeId !== 0n) await this.migrate(binId, 0);
    return this.remove(account, [binId], [this.model.balanceOf(String(account), binId)]);
  }

  migrate(binId: number, maxRecursion: number) {
    return this.execute(
      () => this.model.migrate(binId, maxRecursion),
      () => this.pool.migrateBinUpStack(binId, maxRecursion),
    );
  }

  split(tick: number) {
    return this.execute(
      () => ({ factor: this.checker.split(tick) }),
      () => this.pool.splitTick(tick),
    );
  }

  async swap(order: SwapOrder) {
    const quoted = this.market.quoter.quoteSwap(this.pool, order);
    const quote = await quoted.catch(() => undefined);
    const result = await this.execute(
      (now) => this.checker.swap(order, now),
      () => this.pool.swap(this.market.bob, order, CALL_BACK),
    );
    if (result.refused) await refuses(quoted, result.refused);
    else expect(quote).to.deep.equal([result.amountIn, result.amountOut, this.activeTick, result.partial]);
    return result;
  }

  balances() {
    return Promise.all(this.tokens.map((token) => token.balanceOf(this.pool)));
  }

  /**
   * Sends any transaction that calls the pool.
   *
   * @returns The model's result, or the name of the error.
   */
  async execute<Result>(
    predict: (now: number) => Result,
    send: () => Promise<ContractTransactionResponse>,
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
      return { refused: error.message } as Result & { refused: string };
    }

    const { logs } = await (await send()).wait();
    const events = logs.filter(({ address }) => address === this.pool.target).map((log) => poolAbi.parseLog(log));
    this.checker.checkEvents((name) => events.filter((event) => event.name === name).map(({ args }) => args));
    await this.checkState();
    return result;
  }

  private async checkState() {
    const { pool, market } = this;
    const balances = await this.balances();
    const { reserveA, reserveB } = this.model.getState();
    expect(balances, "balances").to.deep.equal([reserveA, reserveB]);
    // Under coverage, reading the whole pool back after each call would take hours.
    if (isCoverage) return;
    this.checker.checkState({
      state: await pool.getState(),
      protocolFees: [await pool.protocolFeeA(), await pool.protocolFeeB()],
      ticks: (await market.quoter.getTicks(pool, MIN_INT32, true, 500)).ticks,
      bins: await market.client.binsOf(pool),
      balances: [balances[0], balances[1]],
    });
  }
}
