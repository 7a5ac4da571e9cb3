import { ZeroAddress } from "ethers";
import { EscrowModel, momentAt, type Moment } from "../../escrow/model";
import { expectVotes, WEEK, weekOf } from "../../escrow/votes";
import { sum } from "../../exact";
import { expectSame } from "../../random/assertions";
import type { Stage } from "../stage";
import type { Twin, World } from "../world";

export class EscrowTwin implements Twin {
  readonly model: EscrowModel;
  readonly history: Moment[];
  /** Each user's count of signed delegations. */
  readonly nonces: number[];

  constructor(private readonly stage: Stage) {
    const zeros = stage.users.map(() => 0n);
    this.model = new EscrowModel(stage.users.length);
    this.history = [{ time: stage.start - 1, balances: zeros, votes: zeros }];
    this.nonces = stage.users.map(() => 0);
  }

  /** Applies an operation to the model, and moves the base tokens that it says. */
  perform(world: World, operation: (model: EscrowModel) => unknown) {
    const { model, stage } = world.touch(this);
    model.now = world.now;
    operation(model);
    for (const [user, change] of model.wallets.entries()) {
      const [from, to] = change < 0n ? [stage.users[user], stage.escrow] : [stage.escrow, stage.users[user]];
      if (change !== 0n) world.ledger.move(stage.base.address, from, to, change < 0n ? -change : change);
    }
    model.wallets.fill(0n);
  }

  /** Balances, delegated votes, the supply and the tokens held are all sums over the model's lockups. */
  async check({ ledger, now }: World) {
    const [{ escrow, base, users, start }, { lockups, delegates }] = [this.stage, this.model];
    const [shown, chosen, ...totals] = await Promise.all([
      this.ofEach("getLockups", 0, 10_000),
      ...["delegates", "balanceOf", "getVotes"].map((view) => this.ofEach(view)),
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
      users.map((_, user) => users[delegates[user]] ?? ZeroAddress),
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
  checkHistory({ now }: World) {
    const moments = this.history.flatMap(({ time }) => [time - 1, time, weekOf(time) + WEEK - 1, weekOf(time) + WEEK]);
    const seconds = [...new Set(moments)].filter((second) => second >= this.stage.start && second < now);
    return Promise.all(
      seconds.map(async (second) => {
        const { balances, votes } = momentAt(this.history, second);
        const answers = [this.ofEach("getPastBalanceOf", second), this.ofEach("getPastVotes", second)];
        const shown = await Promise.all([...answers, this.stage.escrow.read("getPastTotalSupply", second)]);
        expectSame("The past [I27]", shown, [balances, votes, sum(balances)]);
      }),
    );
  }

  private ofEach(view: string, ...args: unknown[]) {
    return Promise.all(this.stage.users.map((user) => this.stage.escrow.read(view, user, ...args)));
  }
}
