import { refuseIf } from "../model";
import { expectSame } from "../random/assertions";
import { COIN, FORTUNE, type Stage } from "./stage";

/** What every account should hold of every token. The zero address mints and burns. */
export class Ledger {
  private readonly balances = new Map<string, bigint>();
  private readonly touched = new Set<string>();

  constructor(private readonly stage: Stage) {
    const holders = [...stage.users, stage.client.address];
    for (const token of stage.decimals.keys()) {
      for (const holder of holders) this.balances.set(`${token} ${holder}`, FORTUNE);
      for (const keeper of [stage.router, stage.positions, stage.clamm]) this.balances.set(`${token} ${keeper}`, 0n);
    }
    this.balances.set(`${COIN} ${stage.wrapped}`, FORTUNE * BigInt(holders.length));
  }

  of(token: string, holder: unknown) {
    return this.balances.get(`${token} ${holder}`) ?? 0n;
  }

  /** Refuses as the contracts do when a token will not move. */
  move(token: string, from: unknown, to: unknown, amount: bigint) {
    refuseIf(amount > this.of(token, from), "TransferError");
    this.add(token, from, -amount);
    this.add(token, to, amount);
  }

  wrap(holder: unknown, amount: bigint) {
    this.move(COIN, holder, this.stage.wrapped, amount);
    this.add(this.stage.wrapped.address, holder, amount);
  }

  unwrap(holder: unknown, amount: bigint) {
    refuseIf(amount > this.of(this.stage.wrapped.address, holder), "ERC20InsufficientBalance");
    this.add(this.stage.wrapped.address, holder, -amount);
    this.move(COIN, this.stage.wrapped, holder, amount);
  }

  /** Has the next check read a balance. */
  touch(token: string, holder: unknown) {
    this.touched.add(`${token} ${holder}`);
  }

  check(everything: boolean) {
    const keys = [...(everything ? this.balances.keys() : []), ...this.touched];
    this.touched.clear();
    return Promise.all(keys.map((key) => this.checkBalance(...(key.split(" ") as [string, string]))));
  }

  private async checkBalance(token: string, holder: string) {
    const { chain, tokens, router, positions } = this.stage;
    const held = await (token === COIN ? chain.coinOf(holder) : tokens.get(token).read("balanceOf", holder));
    expectSame(
      "A balance [I1]",
      { [`${token} of ${holder}`]: held },
      { [`${token} of ${holder}`]: this.of(token, holder) },
    );
    if (holder === router.address || holder === positions.address)
      expectSame("What the periphery keeps [I15]", held, 0n);
  }

  private add(token: string, holder: unknown, amount: bigint) {
    this.balances.set(`${token} ${holder}`, this.of(token, holder) + amount);
    this.touch(token, holder);
  }
}
