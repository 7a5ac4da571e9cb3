import { refuseIf } from "../../test/support/model";
import { expectSame } from "../../test/support/random/assertions";
import type { AddressLike } from "./abi";
import { NATIVE, type Deployment } from "./deployment";
import { defined } from "./lists";

const keyOf = (token: string, holder: AddressLike): string => `${token} ${holder}`;

/** What every account should hold of every token. The zero address mints and burns. */
export class Ledger {
  private readonly balances = new Map<string, bigint>();
  private readonly touched = new Set<string>();

  constructor(private readonly deployment: Deployment) {
    const { users, client, router, positions, binFarms, clamm, rewards, wrapped, decimals, initialBalance } =
      deployment;
    const holders = [...users, client];
    for (const token of decimals.keys()) {
      for (const holder of holders) this.balances.set(keyOf(token, holder), initialBalance);
      for (const contract of [router, positions, binFarms, clamm, rewards])
        this.balances.set(keyOf(token, contract), 0n);
    }
    this.balances.set(keyOf(NATIVE, wrapped), initialBalance * BigInt(holders.length));
  }

  of(token: string, holder: AddressLike): bigint {
    return this.balances.get(keyOf(token, holder)) ?? 0n;
  }

  /** Refuses as the contracts do when a token will not move. */
  move(token: string, from: AddressLike, to: AddressLike, amount: bigint): void {
    refuseIf(amount > this.of(token, from), "TransferError");
    this.add(token, from, -amount);
    this.add(token, to, amount);
  }

  wrap(holder: AddressLike, amount: bigint): void {
    const { wrapped } = this.deployment;
    this.move(NATIVE, holder, wrapped, amount);
    this.add(wrapped.address, holder, amount);
  }

  unwrap(holder: AddressLike, amount: bigint): void {
    const { wrapped } = this.deployment;
    refuseIf(amount > this.of(wrapped.address, holder), "ERC20InsufficientBalance");
    this.add(wrapped.address, holder, -amount);
    this.move(NATIVE, wrapped, holder, amount);
  }

  /** Has the next check read a balance. */
  touch(token: string, holder: AddressLike): void {
    this.touched.add(keyOf(token, holder));
  }

  check(everything: boolean): Promise<unknown> {
    const keys = [...(everything ? this.balances.keys() : []), ...this.touched];
    this.touched.clear();
    const pairs = keys.map((key) => key.split(" "));
    return Promise.all(pairs.map(([token, holder]) => this.checkBalance(defined(token), defined(holder))));
  }

  private async checkBalance(token: string, holder: string): Promise<void> {
    const { chain, tokens, router, positions, binFarms } = this.deployment;
    const held = await (token === NATIVE
      ? chain.balanceOf(holder)
      : defined(tokens.get(token)).read("balanceOf", holder));
    const label = `${token} of ${holder}`;
    expectSame("A balance [I1]", { [label]: held }, { [label]: this.of(token, holder) });
    if ([router, positions, binFarms].some(({ address }) => address === holder))
      expectSame("What the periphery keeps [I15]", held, 0n);
  }

  private add(token: string, holder: AddressLike, amount: bigint): void {
    this.balances.set(keyOf(token, holder), this.of(token, holder) + amount);
    this.touch(token, holder);
  }
}
