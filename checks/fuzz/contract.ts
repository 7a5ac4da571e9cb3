import { Interface, type EventFragment, type ParamType } from "ethers";
import type { Abi, Args, EventData, EventName, FunctionName, LoggedEvent, Result } from "./abi";
import type { Chain, Log } from "./chain";
import { decode, encode } from "./coder";
import { defined } from "./lists";

interface Method {
  selector: string;
  inputs: readonly ParamType[];
  outputs: readonly ParamType[];
}

/** Stands for a transaction that brings only coin. */
const RECEIVE = "receive";

/** An ABI's functions and events by name. Ethers would hash a signature each time that it is asked for one. */
class Fragments {
  private static readonly known = new Map<Abi, Fragments>();
  private readonly methods = new Map<string, Method>([[RECEIVE, { selector: "0x", inputs: [], outputs: [] }]]);
  private readonly events = new Map<string, { topic: string; types: ParamType[] }>();
  readonly eventsByTopic = new Map<string, EventFragment>();

  private constructor(private readonly source: Interface) {
    source.forEachEvent((event) => this.eventsByTopic.set(event.topicHash, event));
  }

  static of(abi: Abi): Fragments {
    if (!this.known.has(abi)) this.known.set(abi, new Fragments(new Interface(abi)));
    return defined(this.known.get(abi));
  }

  method(name: string): Method {
    if (!this.methods.has(name)) {
      const { selector, inputs, outputs } = defined(this.source.getFunction(name) ?? undefined);
      this.methods.set(name, { selector, inputs, outputs });
    }
    return defined(this.methods.get(name));
  }

  event(name: string): { topic: string; types: ParamType[] } {
    if (!this.events.has(name)) {
      const { topicHash, inputs } = defined(this.source.getEvent(name) ?? undefined);
      this.events.set(name, { topic: topicHash, types: inputs.filter(({ indexed }) => !indexed) });
    }
    return defined(this.events.get(name));
  }
}

/** A contract whose functions the compiler need not know. */
export type AnyContract = Pick<Contract<Abi>, "name" | "address" | "encode" | "decode" | "hasOutputs">;

/** A function of a contract, with its arguments. */
export interface FunctionCall {
  to: AnyContract;
  method: string;
  args: readonly unknown[];
  /** Reads what the call returned, if its ABI does not say all. */
  decode?(output: string): unknown;
}

export interface PreparedCall<Returned> extends FunctionCall {
  decode(output: string): Returned;
}

export const calldataOf = ({ to, method, args }: FunctionCall): string => to.encode(method, args);

export const resultOf = ({ to, method, decode }: FunctionCall, output: string): unknown =>
  decode ? decode(output) : to.decode(method, output);

/** A deployed contract, whose names, arguments and results are typed by its ABI. As a string it is its address. */
export class Contract<A extends Abi> {
  /** In lower case. */
  readonly address: string;
  private readonly fragments: Fragments;

  constructor(
    private readonly chain: Chain,
    readonly name: string,
    address: string,
    abi: A,
  ) {
    this.address = address.toLowerCase();
    this.fragments = Fragments.of(abi);
    Object.freeze(this);
  }

  toString(): string {
    return this.address;
  }

  /** Names a function and its arguments, without sending anything. */
  prepare<Name extends FunctionName<A>>(method: Name, ...args: Args<A, Name>): PreparedCall<Result<A, Name>> {
    return { to: this, method, args, decode: (output) => this.decode(method, output) as Result<A, Name> };
  }

  /** Names a transfer of plain coin. */
  prepareReceive(): FunctionCall {
    return { to: this, method: RECEIVE, args: [] };
  }

  /** Calls a view, and throws `Reverted` if it does. Readings that start together share one request. */
  async read<Name extends FunctionName<A>>(method: Name, ...args: Args<A, Name>): Promise<Result<A, Name>> {
    const call = this.prepare(method, ...args);
    return call.decode(await this.chain.read(this.address, calldataOf(call)));
  }

  /** The arguments that are not indexed, of each of this contract's events of one name. */
  events<Name extends EventName<A>>(logs: readonly Log[], name: Name): EventData<A, Name>[] {
    const { topic, types } = this.fragments.event(name);
    return logs
      .filter(({ address, topics }) => address === this.address && topics[0] === topic)
      .map(({ data }) => decode(types, data) as EventData<A, Name>);
  }

  /** Those of this contract's events that its ABI has. */
  allEvents(logs: readonly Log[]): LoggedEvent<A>[] {
    return logs.flatMap(({ address, topics: [topic = "", ...topics], data }) => {
      const event = address === this.address && this.fragments.eventsByTopic.get(topic);
      if (!event) return [];
      const unindexed = decode(this.fragments.event(event.name).types, data);
      const args = event.inputs.map((input) =>
        input.indexed ? decode([input], defined(topics.shift()))[0] : unindexed.shift(),
      );
      return [[event.name, ...args] as LoggedEvent<A>];
    });
  }

  hasOutputs(method: string): boolean {
    return this.fragments.method(method).outputs.length > 0;
  }

  encode(method: string, args: readonly unknown[]): string {
    const { selector, inputs } = this.fragments.method(method);
    return selector + encode(inputs, args);
  }

  decode(method: string, output: string): unknown {
    const results = decode(this.fragments.method(method).outputs, output);
    return results.length === 1 ? results[0] : results;
  }
}
