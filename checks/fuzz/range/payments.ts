import { ZeroAddress } from "ethers";
import { MAX_UINT128 } from "../../../test/support/exact";
import { Refusal, refuseIf } from "../../../test/support/model";
import { NATIVE } from "../deployment";
import type { World } from "../world";

interface Tab {
  holder: string;
  /** Negative for a debt. The tokens are in the order in which they first moved. */
  balances: Map<string, bigint>;
}

/** How the exchange takes and makes payments within a transaction: at once, or on a tab. */
export class Payments {
  /** Of the innermost call under way. */
  caller = ZeroAddress;
  /** What is left of the coin that came with that call. */
  private unspent = 0n;
  private isBatching = false;
  private tab: Tab | undefined = undefined;

  get holder(): string {
    return this.tab?.holder ?? ZeroAddress;
  }

  balanceOf(token: string): bigint {
    return this.tab?.balances.get(token) ?? 0n;
  }

  /** Runs a call that brought `value`. What it leaves is refunded, or goes on the caller's tab. */
  enter<T>(world: World, caller: string, value: bigint, run: () => T): T {
    const outer = { caller: this.caller, unspent: this.unspent };
    Object.assign(this, { caller, unspent: value });
    const result = run();
    world.count("calls that put coin on a tab", Number(this.isOnTab(caller) && value > 0n));
    world.count("calls by a stranger to a tab", Number(this.tab !== undefined && !this.isOnTab(caller)));
    if (this.isOnTab(caller)) this.putOnTab(NATIVE, value);
    else this.transfer(world, NATIVE, caller, this.unspent);
    Object.assign(this, outer);
    return result;
  }

  checkOutsideBatch(): void {
    refuseIf(this.isBatching, "NestedBatch");
  }

  inBatch<T>(run: () => T): T {
    this.checkOutsideBatch();
    this.isBatching = true;
    const result = run();
    this.isBatching = false;
    return result;
  }

  /** Opens a tab for the caller, and settles it afterwards: first the debts, and then the rest. */
  onTab<T>(world: World, run: () => T): T {
    refuseIf(this.tab !== undefined, "TabAlreadyOpen");
    this.checkOutsideBatch();
    const balances = new Map<string, bigint>();
    this.tab = { holder: this.caller, balances };
    const result = run();
    this.tab = undefined;
    for (const [token, balance] of balances) if (balance < 0n) this.transfer(world, token, this.caller, balance);
    for (const [token, balance] of balances) if (balance > 0n) this.transfer(world, token, this.caller, balance);
    return result;
  }

  checkHolder(): void {
    if (!this.isOnTab(this.caller)) throw new Refusal("NoTab");
  }

  /** Pays an account, or collects from the caller if the amount is negative. */
  pay(world: World, token: string, account: string, amount: bigint): void {
    refuseIf(amount > MAX_UINT128 || -amount > MAX_UINT128, "AmountOverflow");
    if (this.isOnTab(account)) this.putOnTab(token, amount);
    else this.transfer(world, token, account, amount);
  }

  putOnTab(token: string, amount: bigint): void {
    if (amount !== 0n) this.tab?.balances.set(token, this.balanceOf(token) + amount);
  }

  private isOnTab(account: string): boolean {
    return account === this.caller && account === this.tab?.holder;
  }

  private transfer({ ledger, deployment: { clamm } }: World, token: string, account: string, amount: bigint): void {
    if (amount >= 0n) return ledger.move(token, clamm, account, amount);
    if (token !== NATIVE) return ledger.move(token, account, clamm, -amount);
    refuseIf(-amount > this.unspent, "InsufficientNative");
    this.unspent += amount;
  }
}
