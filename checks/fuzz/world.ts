import { ZeroAddress } from "ethers";
import { Refusal, refuseIf } from "../../test/support/model";
import { remember } from "../../test/support/random/undo";
import { BinFactoryState } from "./bins/factory";
import { BinPositionsState } from "./bins/nft-state";
import { BinPoolState } from "./bins/pool";
import type { Call } from "./call";
import type { AnyContract } from "./contract";
import { NATIVE, type Deployment } from "./deployment";
import { EscrowState } from "./escrow/escrow";
import { FeeBook } from "./escrow/fee-book";
import { GovernorState } from "./escrow/governor";
import { BinFarmsState } from "./incentives/bin-farm";
import type { Farm } from "./incentives/farm";
import { RewardsState } from "./incentives/rewards-state";
import { Ledger } from "./ledger";
import { defined } from "./lists";
import type { Random } from "./random";
import { ExchangeState, journalOf } from "./range/exchange";
import { Indexer } from "./range/indexer";
import { RangeNfts } from "./range/nft-state";
import { Payments } from "./range/payments";
import { nameOf } from "./stats";

/** A part of the expected state that can compare itself with the chain. */
export interface Checkable {
  check(world: World): Promise<unknown>;
}

/** What the models give for a call, or else the name of the error that it should revert with. */
export interface Prediction<T = unknown> {
  result?: T;
  refusal?: string;
}

/** The state that the whole protocol should be in. */
export class World {
  readonly ledger: Ledger;
  readonly exchange: ExchangeState;
  readonly rangeNfts = new RangeNfts();
  readonly payments = new Payments();
  readonly journal: ReturnType<typeof journalOf>;
  readonly indexer = new Indexer();
  readonly factory: BinFactoryState;
  readonly nfts = new BinPositionsState();
  readonly binFarms: BinFarmsState;
  readonly rewards: RewardsState;
  readonly escrow: EscrowState;
  readonly governor = new GovernorState();
  readonly books: ReadonlyMap<string, FeeBook>;
  /** Each user's nonce for permits on the base token. */
  readonly permitNonces = new Map<string, number>();
  /** Things worth counting that are not calls, since they were last collected. */
  readonly occurrences: string[] = [];
  /** The name of the call that was last made from outside a batch, for the statistics. */
  entry = "";
  private readonly touched = new Set<Checkable>();
  /** For each prediction under way, how to undo the bin pools that it has touched. They are too large to copy first. */
  readonly #poolUndos: Map<BinPoolState, () => void>[] = [];

  constructor(
    readonly deployment: Deployment,
    readonly extreme: boolean,
  ) {
    this.ledger = new Ledger(deployment);
    this.exchange = new ExchangeState(deployment);
    this.journal = journalOf(deployment);
    this.factory = new BinFactoryState(deployment);
    this.binFarms = new BinFarmsState(deployment);
    this.rewards = new RewardsState(deployment);
    this.escrow = new EscrowState(deployment);
    this.books = new Map(this.tokens.map((token) => [token, new FeeBook(token)]));
  }

  get now(): number {
    return this.deployment.chain.now;
  }

  /** The coin is the first, and its wrapped form the second. */
  get tokens(): string[] {
    return [...this.deployment.decimals.keys()];
  }

  get farms(): Farm[] {
    return [...this.exchange.farms, ...this.binFarms.farms];
  }

  decimalsOf(token: string): number {
    return defined(this.deployment.decimals.get(token));
  }

  /** One whole token, in its smallest units. */
  unit(token: string): bigint {
    return 10n ** BigInt(this.decimalsOf(token));
  }

  bookOf(token: string): FeeBook {
    return defined(this.books.get(token));
  }

  anyUser(random: Random): string {
    return random.pick(this.deployment.users);
  }

  /** One of the users that are contracts. */
  anyAccount(random: Random): string {
    return random.pick(this.deployment.accounts).address;
  }

  accountAt(user: string): Deployment["accounts"][number] {
    return defined(this.deployment.accounts.find(({ address }) => address === user));
  }

  /** A user, and now and then one of the two addresses that `contract` must refuse. */
  anyRecipient(random: Random, contract: AnyContract): string {
    return random.mostly(this.anyUser(random), [ZeroAddress, contract.address], 24);
  }

  /** Far off, or within a second of now. */
  anyDeadline(random: Random, farOff = 2 ** 40): number {
    return random.mostly(farOff, [this.now - 1, this.now]);
  }

  checkDeadline(deadline: number): void {
    refuseIf(this.now > deadline, "DeadlinePassed");
  }

  /** Has the next check look at a part of the state. A bin pool must be touched before it is changed. */
  touch<T extends Checkable>(part: T): T {
    this.touched.add(part);
    if (part instanceof BinPoolState) {
      for (const undos of this.#poolUndos) if (!undos.has(part)) undos.set(part, remember(part));
    }
    return part;
  }

  /** Notes for the statistics that something happened. */
  count(what: string, times = 1): void {
    for (let i = 0; i < times; i++) this.occurrences.push(what);
  }

  /** Runs a prediction, and undoes it if it is refused. */
  attempt<T>(predict: () => T): Prediction<T> {
    return this.run(predict, false);
  }

  /** Runs a prediction, and undoes it however it ends. */
  dryRun<T>(predict: () => T): Prediction<T> {
    return this.run(predict, true);
  }

  /** What a prediction would give, without its effects. A refusal is passed on. */
  foresee<T>(predict: () => T): T {
    const { result, refusal } = this.dryRun(predict);
    if (refusal) throw new Refusal(refusal);
    return result as T;
  }

  /** The coin that a call brings is the contract's before its code runs. */
  predict(call: Call): unknown {
    this.entry = nameOf(call);
    this.ledger.move(NATIVE, call.from, call.to, call.value ?? 0n);
    return call.predict();
  }

  /** Compares with the chain what has been touched since the last check, or else everything. */
  async check(everything = false): Promise<void> {
    const parts = new Set([...this.touched, ...(everything ? this.parts() : [])]);
    this.touched.clear();
    const checks = [this.ledger.check(everything), ...[...parts].map((part) => part.check(this))];
    // All are awaited, so that no reading outlives the step, and the first in this order is the one reported.
    for (const outcome of await Promise.allSettled(checks)) if (outcome.status === "rejected") throw outcome.reason;
  }

  private run<T>(predict: () => T, isDryRun: boolean): Prediction<T> {
    const undoPools = new Map<BinPoolState, () => void>();
    const undoRest = remember(this, (part) => part instanceof BinPoolState);
    const undo = (): void => [undoRest, ...undoPools.values()].forEach((restore) => restore());
    this.#poolUndos.push(undoPools);
    try {
      const result = predict();
      if (isDryRun) undo();
      return { result };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      undo();
      return { refusal: error.message };
    } finally {
      this.#poolUndos.pop();
    }
  }

  private parts(): Checkable[] {
    const { exchange, rangeNfts, factory, nfts, binFarms, rewards, escrow, governor, books } = this;
    return [
      ...[exchange, ...exchange.pools, ...exchange.accounts.values(), rangeNfts, ...rangeNfts.live],
      ...[factory, ...factory.pools, ...factory.pools.flatMap(({ holders }) => [...holders.values()])],
      ...[nfts, ...nfts.tokens, escrow, governor, ...books.values()],
      ...[binFarms, ...binFarms.farms, rewards, ...rewards.books],
    ];
  }
}
