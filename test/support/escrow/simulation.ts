import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers, network } from "hardhat";
import { sum } from "../exact";
import { NATIVE } from "../exchange";
import { Refusal } from "../model";
import { at, distributorAbi, errorAbi, loadDistributor } from "./fixtures";
import { EscrowModel, momentAt, shareOut, type Moment } from "./model";
import { expectVotes, WEEK, weekOf } from "./votes";

/** Enough for any one operation, and little enough for several to share a block. */
const LIMIT = { gasLimit: 3_000_000 };

/** The contracts and their model side by side. Operations are gathered into blocks, and checked after each. */
export class Simulation {
  readonly counts: Record<string, number> = {};
  readonly model = new EscrowModel(3);
  readonly users;
  /** For a token and the coin: what was recorded when, and what each user has claimed. */
  readonly books;
  private readonly history: Moment[];
  private readonly startBalances: bigint[] = [];
  private pending = [];

  private constructor(readonly stage: Awaited<ReturnType<typeof loadDistributor>>) {
    this.users = [stage.alice, stage.bob, stage.carol];
    this.books = [stage.X, NATIVE].map((token) => ({ token, fees: [], claimed: [0n, 0n, 0n] }));
    this.history = [{ time: stage.start, balances: [0n, 0n, 0n], votes: [0n, 0n, 0n] }];
  }

  static async start() {
    const simulation = new Simulation(await loadDistributor());
    for (const user of simulation.users) simulation.startBalances.push(await simulation.stage.token.balanceOf(user));
    simulation.model.now = await time.latest();
    return simulation;
  }

  count(what: string) {
    this.counts[what] = (this.counts[what] ?? 0) + 1;
  }

  /** Mines whatever `fill` sends as one block at a later time, and checks every property. */
  async block(now: number, fill: () => Promise<unknown>) {
    this.model.now = now;
    await at(now);
    await network.provider.send("evm_setAutomine", [false]);
    try {
      await fill();
      await network.provider.send("evm_mine");
    } finally {
      await network.provider.send("evm_setAutomine", [true]);
    }

    if (this.pending.length > 1) this.count("shared block");
    for (const { sent, check } of this.pending.splice(0)) {
      const receipt = await sent.wait();
      check?.(receipt);
    }
    await this.checkLockups();
    await this.checkFees();
  }

  /** Sends a call to the escrow if the model allows it. Otherwise the escrow must refuse it with the same error. */
  async call(caller: number, name: string, args: unknown[], predict: () => void) {
    const method = this.stage.escrow.connect(this.users[caller])[name];
    try {
      predict();
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      const trial = method.staticCall(...args, { blockTag: "pending", ...LIMIT });
      await expect(trial, name).to.be.revertedWithCustomError({ interface: errorAbi }, refusal.message);
      return this.count(refusal.message.replace("VotingEscrow", ""));
    }
    this.pending.push({ sent: await method(...args, LIMIT) });
    this.count(name);
  }

  async earn({ token, fees }, amount: bigint) {
    const { admin, distributor } = this.stage;
    await (token === NATIVE
      ? admin.sendTransaction({ to: distributor, value: amount, ...LIMIT })
      : token.mint(distributor, amount, LIMIT));
    this.pending.push({ sent: await distributor.connect(admin).record(token, LIMIT) });
    fees.push({ time: this.model.now, amount });
    this.count("record");
  }

  async claim(user: number) {
    const expected = [];
    for (const { token, fees, claimed } of this.books) {
      const due = shareOut(fees, this.history, this.model.now).earned[user] - claimed[user];
      if (due > 0n) expected.push([token.target ?? token, due]);
      claimed[user] += due;
    }
    const tokens = this.books.map(({ token }) => token);
    const sent = await this.stage.distributor.connect(this.users[user]).claim(tokens, this.stage.admin, LIMIT);
    function check({ logs }) {
      const claims = logs.map((log) => distributorAbi.parseLog(log)).filter((event) => event?.name === "FeesClaimed");
      expect(claims.map(({ args }) => [args.token, args.amount])).to.deep.equal(expected);
    }
    this.pending.push({ sent, check });
    this.count(expected.length > 0 ? "claim" : "empty claim");
  }

  /** Every answer about the past is still what was true then: at each block, and around each week's boundary. */
  async checkHistory() {
    const { escrow, start } = this.stage;
    const seconds = new Set(this.history.flatMap((moment) => [moment.time - 1, moment.time]));
    for (let week = weekOf(start) + WEEK; week < this.model.now; week += WEEK) {
      for (const offset of [-1, 0, 1]) seconds.add(week + offset);
    }
    for (const second of [...seconds].filter((past) => past >= start && past < this.model.now)) {
      const { balances, votes } = momentAt(this.history, second);
      expect(await this.ofEach((user) => escrow.getPastBalanceOf(user, second))).to.deep.equal(balances);
      expect(await this.ofEach((user) => escrow.getPastVotes(user, second))).to.deep.equal(votes);
      expect(await escrow.getPastTotalSupply(second)).to.equal(sum(balances));
    }
  }

  private ofEach(read) {
    return Promise.all(this.users.map(read));
  }

  /** Balances, delegated votes, the supply and the tokens held are all sums over the model's lockups. */
  private async checkLockups() {
    const { escrow, token, start } = this.stage;
    const { lockups, delegates, wallets, now } = this.model;
    const balances = [];
    for (const [i, user] of this.users.entries()) {
      const actual = await escrow.getLockups(user, 0, 10_000);
      expect(actual.map(({ amount, end }) => [amount, end])).to.deep.equal(lockups[i].map((l) => [l.amount, l.end]));
      for (const { amount, end, votes } of actual) {
        if (amount === 0n) expect(votes).to.equal(0);
        else expectVotes(votes, amount, Number(end) - start);
      }
      balances.push(sum(actual.map(({ votes }) => votes)));
      expect(await escrow.delegates(user)).to.equal(this.users[delegates[i]] ?? ZeroAddress);
      expect(await token.balanceOf(user)).to.equal(this.startBalances[i] + wallets[i]);
    }

    const votes = this.users.map((_, to) => sum(balances.filter((_, from) => delegates[from] === to)));
    expect(await this.ofEach((user) => escrow.balanceOf(user))).to.deep.equal(balances);
    expect(await this.ofEach((user) => escrow.getVotes(user))).to.deep.equal(votes);
    expect(await escrow.totalSupply()).to.equal(sum(balances));
    expect(await token.balanceOf(escrow)).to.equal(sum(lockups.flat().map(({ amount }) => amount)));
    this.history.push({ time: now, balances, votes });
  }

  /** received = claimed + claimable + not yet due + dust, and the vault holds all that is not claimed. */
  private async checkFees() {
    const { distributor, claimable } = this.stage;
    for (const { token, fees, claimed } of this.books) {
      const { earned, notYetDue, dustLimit, weeksPassedOn } = shareOut(fees, this.history, this.model.now);
      const due = await this.ofEach((user) => claimable(user, token));
      expect(due).to.deep.equal(earned.map((amount, user) => amount - claimed[user]));

      const book = await distributor.getBook(token);
      expect([book.received, book.claimed]).to.deep.equal([sum(fees.map(({ amount }) => amount)), sum(claimed)]);
      expect(book.received - book.claimed - sum(due) - notYetDue, "dust").to.be.within(0n, dustLimit);
      if (book.received === 0n) continue;
      const held = await (token === NATIVE ? ethers.provider.getBalance(book.vault) : token.balanceOf(book.vault));
      expect(held).to.equal(book.received - book.claimed);
      this.counts["weeks passed on"] = Math.max(this.counts["weeks passed on"] ?? 0, weeksPassedOn);
    }
  }
}
