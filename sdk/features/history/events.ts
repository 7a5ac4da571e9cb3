import type { BaseContract, EventFragment, Interface, Log } from "ethers";
import type { TypedContractEvent, TypedEventLog } from "../../../typechain-types/common";

type Events<Contract extends BaseContract> = Contract["filters"];

/** The decoded arguments of one of a contract's events. */
export type ArgsOf<
  Contract extends BaseContract,
  Name extends keyof Events<Contract>,
> = Events<Contract>[Name] extends TypedContractEvent ? TypedEventLog<Events<Contract>[Name]>["args"] : never;

/** What to do about each event that matters, given the address that emitted it and the number of its block. */
export type Handlers<Contract extends BaseContract> = {
  [Name in keyof Events<Contract>]?: (args: ArgsOf<Contract, Name>, address: string, block: number) => void;
};

type Listener = (log: Log) => void;

/** Hands each log to its handler. Any contract can emit any event, so a log counts only from a listed address. */
export class Dispatcher {
  readonly topics: string[] = [];
  private readonly sources = new Map<string, Map<string, Listener>>();

  get addresses(): string[] {
    return [...this.sources.keys()];
  }

  /** Each event is looked up by name here, once, because `parseLog` hashes every signature for every log. */
  listen<Contract extends BaseContract>(abi: Interface, addresses: string[], handlers: Handlers<Contract>): void {
    const listeners = new Map<string, Listener>();
    for (const [name, handle] of Object.entries(handlers) as [string, (...facts: unknown[]) => void][]) {
      const fragment = abi.getEvent(name) as EventFragment;
      listeners.set(fragment.topicHash, (log) =>
        handle(abi.decodeEventLog(fragment, log.data, log.topics), log.address, log.blockNumber),
      );
    }
    this.topics.push(...listeners.keys());
    for (const address of addresses) this.sources.set(address, listeners);
  }

  dispatch(log: Log): void {
    this.sources.get(log.address)?.get(log.topics[0] ?? "")?.(log);
  }
}
