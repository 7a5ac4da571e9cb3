import type { Interface, ParamType } from "ethers";
import type { Chain } from "./chain";
import { decode, encode } from "./coder";

interface Method {
  selector: string;
  inputs: readonly ParamType[];
  outputs: readonly ParamType[];
}

export interface Log {
  address: string;
  topics: string[];
  data: string;
}

/** Ethers hashes a signature each time that it is asked for a selector. */
const METHODS = new Map<Interface, Map<string, Method>>();

/** A deployed contract. As a string it is its address, in lower case. */
export class Remote {
  readonly address: string;

  constructor(
    private readonly chain: Chain,
    readonly name: string,
    address: string,
    readonly abi: Interface,
  ) {
    this.address = address.toLowerCase();
    if (!METHODS.has(abi)) METHODS.set(abi, new Map());
    Object.freeze(this);
  }

  toString() {
    return this.address;
  }

  /** @param name A function's name, its signature if it is overloaded, or "receive" for plain coin. */
  method(name: string): Method {
    if (name === "receive") return { selector: "0x", inputs: [], outputs: [] };
    const methods = METHODS.get(this.abi);
    if (!methods.has(name)) {
      const { selector, inputs, outputs } = this.abi.getFunction(name);
      methods.set(name, { selector, inputs, outputs });
    }
    return methods.get(name);
  }

  encode(name: string, args: readonly unknown[]) {
    const { selector, inputs } = this.method(name);
    return selector + encode(inputs, args);
  }

  /** A sole result comes alone, and several as a list. */
  decode(name: string, data: string) {
    const results = decode(this.method(name).outputs, data);
    return results.length === 1 ? results[0] : results;
  }

  /** Calls a view, and throws `Reverted` if it does. Readings that start together share one request. */
  async read(name: string, ...args: unknown[]) {
    return this.decode(name, await this.chain.read(this.address, this.encode(name, args)));
  }

  /** The arguments that are not indexed, of each of this contract's events of one name. */
  events(logs: Log[], name: string) {
    const { topicHash, inputs } = this.abi.getEvent(name);
    const types = inputs.filter(({ indexed }) => !indexed);
    return logs
      .filter(({ address, topics }) => address === this.address && topics[0] === topicHash)
      .map(({ data }) => decode(types, data));
  }
}
