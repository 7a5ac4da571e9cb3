import { expectSame } from "../../test/support/random/assertions";
import type { Abi, EventArgs, EventName } from "./abi";
import type { Log } from "./chain";
import type { Contract } from "./contract";

/** The events that a contract should log in the transaction under way. */
export class Journal<A extends Abi> {
  private readonly expected: (readonly unknown[])[] = [];

  /** @param unpredicted Every other event must be predicted. */
  constructor(
    private readonly contract: Contract<A>,
    private readonly unpredicted: readonly EventName<A>[] = [],
  ) {}

  emit<Name extends EventName<A>>(name: Name, ...args: EventArgs<A, Name>): void {
    this.expected.push(Object.freeze([name, ...args]));
  }

  check(logs: readonly Log[]): void {
    const events = this.contract.allEvents(logs) as [EventName<A>, ...unknown[]][];
    const logged = events.filter(([name]) => !this.unpredicted.includes(name));
    expectSame(`The events of ${this.contract.name}`, logged, this.expected.splice(0));
  }
}
