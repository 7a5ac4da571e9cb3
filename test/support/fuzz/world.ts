import { ZeroAddress } from "ethers";
import { Refusal, refuseIf } from "../model";
import { remember } from "../random/undo";
import { BinFactoryTwin } from "./bins/factory";
import { NftBook } from "./bins/nft-book";
import { BinPoolTwin } from "./bins/pool";
import { EscrowTwin } from "./escrow/escrow";
import { FeeBook } from "./escrow/fee-book";
import { GovernorTwin } from "./escrow/governor";
import { Ledger } from "./ledger";
import { ExchangeTwin } from "./range/exchange";
import type { Log, Remote } from "./remote";
import type { Rolls } from "./rolls";
import { COIN, type Stage } from "./stage";

/** One transaction, and what the models say of it. */
export interface Call {
  from: string;
  to: Remote;
  method: string;
  args: unknown[];
  value?: bigint;
  /** Applies the call to the models, and gives what it returns, if that is known. It throws `Refusal` for a revert. */
  predict(): unknown;
  /** A view that says beforehand what the call would do, and what it should say. */
  quote?: { to: Remote; method: string; args: unknown[]; predict(): unknown };
  /** The calls that a batch is made of. */
  parts?: Pick<Call, "method" | "args">[];
  /** Runs once the transaction is mined. */
  after?(outcome: { returned; logs: Log[] }): unknown;
}

/** Chooses a call. It gives none if there is nothing to act on, or if it only lets time pass. */
export type Operation = (world: World, rolls: Rolls) => Call | undefined | Promise<Call | undefined>;

/** A part of the models that can compare itself with the chain. */
export interface Twin {
  check(world: World): Promise<unknown>;
}

/** The models of the whole protocol. Their twins are the parts that know their contracts. */
export class World {
  readonly ledger: Ledger;
  readonly exchange: ExchangeTwin;
  readonly factory: BinFactoryTwin;
  readonly nfts = new NftBook();
  readonly escrow: EscrowTwin;
  readonly governor = new GovernorTwin();
  readonly books: Map<string, FeeBook>;
  /** Each user's count of permits on the base token. */
  readonly permits = new Map<string, number>();
  /** Things worth counting that are not calls, since they were last collected. */
  readonly sightings: string[] = [];
  private readonly touched = new Set<Twin>();
  /** For each trial under way, how to undo the bin pools that it has touched. They are too large to copy in advance. */
  readonly #trials: Map<Twin, () => void>[] = [];

  constructor(
    readonly stage: Stage,
    readonly extreme: boolean,
  ) {
    this.ledger = new Ledger(stage);
    this.exchange = new ExchangeTwin(stage);
    this.factory = new BinFactoryTwin(stage);
    this.escrow = new EscrowTwin(stage);
    this.books = new Map(this.tokens.map((token) => [token, new FeeBook(token)]));
  }

  get now() {
    return this.stage.chain.now;
  }

  /** The coin is the first, and its wrapped form the second. */
  get tokens() {
    return [...this.stage.decimals.keys()];
  }

  /** One whole token, in its smallest units. */
  unit(token: string) {
    return 10n ** BigInt(this.stage.decimals.get(token));
  }

  anyUser(rolls: Rolls) {
    return rolls.pick(this.stage.users);
  }

  /** A user, and now and then one of the two addresses that `contract` must refuse. */
  anyRecipient(rolls: Rolls, contract: Remote) {
    return rolls.mostly(this.anyUser(rolls), [ZeroAddress, contract.address], 24);
  }

  /** Far off, or within a second of now. */
  anyDeadline(rolls: Rolls) {
    return rolls.mostly(2 ** 40, [this.now - 1, this.now]);
  }

  checkDeadline(deadline: number) {
    refuseIf(this.now > deadline, "DeadlinePassed");
  }

  /** Has the next check look at a twin. A bin pool must be touched before it is changed. */
  touch<T extends Twin>(twin: T) {
    this.touched.add(twin);
    if (twin instanceof BinPoolTwin) {
      for (const trial of this.#trials) if (!trial.has(twin)) trial.set(twin, remember(twin));
    }
    return twin;
  }

  sight(what: string, times = 1) {
    for (let i = 0; i < times; i++) this.sightings.push(what);
  }

  /** Runs a prediction, and undoes it if it is refused, or if it is only a trial. */
  attempt(predict: () => unknown, isTrial = false): { result?: unknown; refusal?: string } {
    const pools = new Map<Twin, () => void>();
    const undoRest = remember(this, (part) => part instanceof BinPoolTwin);
    const undo = () => [undoRest, ...pools.values()].forEach((restore) => restore());
    this.#trials.push(pools);
    try {
      const result = predict();
      if (isTrial) undo();
      return { result };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      undo();
      return { refusal: error.message };
    } finally {
      this.#trials.pop();
    }
  }

  /** The coin that a call brings is the contract's before its code runs. */
  predict(call: Call) {
    this.ledger.move(COIN, call.from, call.to, call.value ?? 0n);
    return call.predict();
  }

  /** Compares with the chain what has been touched since the last check, or else everything. */
  async check(everything = false) {
    const twins = new Set([...this.touched, ...(everything ? this.twins() : [])]);
    this.touched.clear();
    const checks = [this.ledger.check(everything), ...[...twins].map((twin) => twin.check(this))];
    // All are awaited, so that no reading outlives the step, and the first in this order is the one reported.
    for (const outcome of await Promise.allSettled(checks)) if (outcome.status === "rejected") throw outcome.reason;
  }

  private twins(): Twin[] {
    const { exchange, factory, nfts, escrow, governor, books } = this;
    return [
      ...[exchange, ...exchange.pools, ...exchange.accounts.values()],
      ...[factory, ...factory.pools, ...factory.pools.flatMap(({ holders }) => [...holders.values()])],
      ...[nfts, ...nfts.tokens, escrow, governor, ...books.values()],
    ];
  }
}

export function checkRecipient(recipient: string, contract: Remote, error = "InvalidRecipient") {
  refuseIf(recipient === ZeroAddress || recipient === contract.address, error);
}
