import { ZeroAddress } from "ethers";
import { STANDARD_FEE_TIERS, type FeeTier } from "../../../../sdk";
import { MAX_UINT128, sum } from "../../exact";
import { refuseIf } from "../../model";
import { expectSame } from "../../random/assertions";
import { COIN, FIRST_SHARE, type Stage } from "../stage";
import type { Call, Twin, World } from "../world";
import type { Holding, RangePool } from "./pool";

export const sameTier = (a: FeeTier, b: FeeTier) => a.fee === b.fee && a.tickSpacing === b.tickSpacing;

/** One owner's positions and credits. */
class Account implements Twin {
  readonly list: Holding[] = [];
  readonly credits = new Map<string, bigint>();

  constructor(private readonly owner: string) {}

  at(index: number) {
    refuseIf(index >= this.list.length, "PositionNotFound");
    return this.list[index];
  }

  /** The last position fills the gap. */
  remove(index: number) {
    this.list[index] = this.list.at(-1);
    this.list.pop();
  }

  credit(token: string, amount: bigint) {
    const credit = (this.credits.get(token) ?? 0n) + amount;
    refuseIf(credit < 0n, "InsufficientCredit");
    this.credits.set(token, credit);
  }

  async check(world: World) {
    const { clamm } = world.stage;
    const [positions, ...credits] = await Promise.all([
      clamm.read("getAllPositions", this.owner),
      ...[...this.credits.keys()].map((token) => clamm.read("getCredit", this.owner, token)),
    ]);
    const expected = this.list.map(({ id, position }, i) => ({
      id: id ?? positions[i]?.id,
      liquidity: position.liquidity,
    }));
    expectSame("An owner's range positions [I3]", positions, expected);
    expectSame("An owner's credits [I10]", credits, [...this.credits.values()]);
    for (const token of this.credits.keys()) world.exchange.checkHoldings(world, token);
  }
}

/** The range pools' contract: its settings, pools and accounts, and how it takes and makes payments. */
export class ExchangeTwin implements Twin {
  readonly pools: RangePool[] = [];
  readonly accounts = new Map<string, Account>();
  /** Every tier that was ever added, in that order. */
  readonly tiers = STANDARD_FEE_TIERS.map((tier) => ({ tier, isActive: true }));
  admin: string;
  defaultReceiver: string;
  share = FIRST_SHARE;
  /** What is left of the coin that came with the current call. */
  private unspent = 0n;

  constructor(private readonly stage: Stage) {
    this.admin = stage.users[0];
    this.defaultReceiver = stage.distributor.address;
  }

  get activeTiers() {
    return this.tiers.filter(({ isActive }) => isActive).map(({ tier }) => tier);
  }

  account(world: World, owner: string) {
    if (!this.accounts.has(owner)) this.accounts.set(owner, new Account(owner));
    return world.touch(this.accounts.get(owner));
  }

  receiverOf(pool: RangePool) {
    return [pool.receiver, this.defaultReceiver, this.admin].find((account) => account && account !== ZeroAddress);
  }

  /** Runs an outermost call that brought `value`, and refunds what it leaves. */
  enter<T>({ ledger }: World, caller: string, value: bigint, run: () => T) {
    this.unspent = value;
    const result = run();
    ledger.move(COIN, this.stage.clamm, caller, this.unspent);
    return result;
  }

  /** Pays an account, or collects from it if the amount is negative. */
  pay({ ledger }: World, token: string, account: string, amount: bigint) {
    refuseIf(amount > MAX_UINT128 || -amount > MAX_UINT128, "AmountOverflow");
    if (amount >= 0n) return ledger.move(token, this.stage.clamm, account, amount);
    if (token !== COIN) return ledger.move(token, account, this.stage.clamm, -amount);
    refuseIf(-amount > this.unspent, "InsufficientNative");
    this.unspent += amount;
  }

  payBoth(world: World, pool: RangePool, account: string, amounts: readonly bigint[]) {
    pool.book(amounts).forEach((amount, i) => this.pay(world, pool.tokens[i], account, amount));
    return amounts;
  }

  /** The exchange's balance, which the ledger checks, is what the pools hold plus the credits. */
  checkHoldings({ ledger }: World, token: string) {
    const held = this.pools.map(({ tokens, net }) => net[tokens.indexOf(token)] ?? 0n);
    const credits = [...this.accounts.values()].map((account) => account.credits.get(token) ?? 0n);
    expectSame("The exchange's holdings [I1]", ledger.of(token, this.stage.clamm), sum([...held, ...credits]));
  }

  async check() {
    const { clamm } = this.stage;
    const views = ["getAdmin", "getProtocolFee", "getDefaultFeeReceiver", "getFeeTiers"].map((view) =>
      clamm.read(view),
    );
    const keys = [this.pools.map(({ key }) => key), this.pools.length];
    expectSame("The exchange's settings [I3]", await Promise.all([...views, clamm.read("getPoolKeys", 100, 0)]), [
      ...[this.admin, this.share, this.defaultReceiver, this.activeTiers, keys],
    ]);
  }
}

/** A call to the exchange without its coin, so that it can be sent alone or in a batch. */
export type Step = Omit<Call, "to" | "value">;
