import { ZeroAddress } from "ethers";
import { EscrowModel, momentAt, type History, type Moment } from "../../../test/support/escrow/model";
import { expectVotes, WEEK, weekOf } from "../../../test/support/escrow/votes";
import { sum } from "../../../test/support/exact";
import { expectSame } from "../../../test/support/random/assertions";
import type { Deployment } from "../deployment";
import { defined } from "../lists";
import type { Checkable, World } from "../world";

export class EscrowState implements Checkable {
  readonly model: EscrowModel;
  readonly history: History;
  /** Each user's nonce for signed delegations. */
  readonly nonces = new Map<string, number>();

  constructor(private readonly deployment: Deployment) {
    const zeros = deployment.users.map(() => 0n);
    this.model = new EscrowModel(deployment.users.length);
    this.history = [{ time: deployment.start - 1, balances: zeros, votes: zeros }];
  }

  /** The model knows users by their places in the deployment's list, and nobody as `undefined`. */
  addressOf(user: number | undefined): string {
    return user === undefined ? ZeroAddress : defined(this.deployment.users[user]);
  }

  /** Everyone's votes as a second ended. */
  momentAt(time: number): Moment {
    return defined(momentAt(this.history, time));
  }

  /** What was delegated to a user as a second ended, which may be before the deployment. */
  votesAt(user: string, time: number): bigint {
    return momentAt(this.history, time)?.votes[this.deployment.users.indexOf(user)] ?? 0n;
  }

  /** Applies an operation to the model, and moves the base tokens that it says. */
  perform(world: World, operation: (model: EscrowModel) => unknown): void {
    const { model } = world.touch(this);
    const { base, escrow } = this.deployment;
    model.now = world.now;
    operation(model);
    for (const [user, change] of model.wallets.entries()) {
      if (change < 0n) world.ledger.move(base.address, this.addressOf(user), escrow, -change);
      if (change > 0n) world.ledger.move(base.address, escrow, this.addressOf(user), change);
    }
    model.wallets.fill(0n);
  }

  /** Balances, delegated votes, the supply and the tokens held are all sums over the model's lockups. */
  async check({ ledger, now }: World): Promise<void> {
    const { escrow, base, users, start } = this.deployment;
    const { lockups, delegates } = this.model;
    const [shown, chosen, ...totals] = await Promise.all([
      this.forEachUser((user) => escrow.read("getLockups", user, 0, 10_000)),
      this.forEachUser((user) => escrow.read("delegates", user)),
      this.forEachUser((user) => escrow.read("balanceOf", user)),
      this.forEachUser((user) => escrow.read("getVotes", user)),
      escrow.read("totalSupply"),
    ]);
    expectSame(
      "The lockups [I25]",
      shown,
      lockups.map((list) => list.map(({ amount, end }) => ({ amount, end }))),
    );
    expectSame(
      "The delegates [I25]",
      chosen,
      users.map((_, user) => this.addressOf(delegates[user])),
    );
    for (const { amount, end, votes } of shown.flat()) {
      if (amount === 0n) expectSame("An empty lockup's votes [I26]", votes, 0n);
      else expectVotes(votes, amount, Number(end) - start);
    }

    const balances = shown.map((list) => sum(list.map(({ votes }) => votes)));
    const votes = users.map((_, to) => sum(balances.filter((_, from) => delegates[from] === to)));
    expectSame("The sums of votes [I26]", totals, [balances, votes, sum(balances)]);
    const locked = sum(lockups.flat().map(({ amount }) => amount));
    expectSame("The escrow's holdings [I1, I26]", ledger.of(base.address, escrow), locked);
    this.history.push(Object.freeze({ time: now, balances, votes }));
  }

  /** Every answer about the past is still what was true then: at each change, and around the weeks' boundaries. */
  checkHistory({ now }: World): Promise<unknown> {
    const { escrow, start } = this.deployment;
    const moments = this.history.flatMap(({ time }) => [time - 1, time, weekOf(time) + WEEK - 1, weekOf(time) + WEEK]);
    const seconds = [...new Set(moments)].filter((second) => second >= start && second < now);
    return Promise.all(
      seconds.map(async (second) => {
        const { balances, votes } = this.momentAt(second);
        const shown = await Promise.all([
          this.forEachUser((user) => escrow.read("getPastBalanceOf", user, second)),
          this.forEachUser((user) => escrow.read("getPastVotes", user, second)),
          escrow.read("getPastTotalSupply", second),
        ]);
        expectSame("The past [I27]", shown, [balances, votes, sum(balances)]);
      }),
    );
  }

  private forEachUser<T>(read: (user: string) => Promise<T>): Promise<T[]> {
    return Promise.all(this.deployment.users.map(read));
  }
}
