import { getCreateAddress, type Signer } from "ethers";
import { TickworkError } from "../base/error";
import type { Preview } from "../client/actions/action";
import { sendAndWait, sendDeployment } from "../rpc/transactions";
import { creationCode, type Artifact, type ConstructorArgs } from "./artifacts";

export interface Request {
  to: string;
  data: string;
  value?: bigint;
}

export type Deferred = () => Promise<Request>;

/**
 * The size of a call that a node cannot estimate before its contracts exist: roughly its gas under Cancun's prices or,
 * if it deploys a contract, that one's creation code. A dry run converts either to the node's prices.
 */
export type Work = bigint | { creationCode: string };

/**
 * What carries out the steps of a deployment. The steps are written once, and one builder sends them, another keeps a
 * record as it does, and a third adds up their gas. Each step is one transaction, and has a name of its own.
 */
export interface Builder {
  readonly signer: Signer;
  /** @returns The contract's address. */
  create<Name extends Artifact>(step: string, artifact: Name, ...args: ConstructorArgs<Name>): Promise<string>;
  /** @param request A function is run only if the step is really to be sent, so it may read from the contracts. */
  call(step: string, work: Work, request: Request | Deferred): Promise<void>;
  /** Takes note of a contract that no step creates. Without an artifact, it is one that the user brought. */
  note<Name extends Artifact>(
    name: string,
    address: string,
    artifact?: Name,
    ...args: ConstructorArgs<Name> | []
  ): Promise<string>;
}

/** Sends each step and waits for it, and remembers nothing. */
export function plainBuilder(signer: Signer): Builder {
  return {
    signer,
    create: async (_, artifact, ...args) => sendDeployment(signer, await creationCode(artifact, args)),
    call: async (_, __, request) => void (await sendAndWait(signer, await requestIn(request))),
    note: (_, address) => Promise.resolve(address),
  };
}

/** The same builder, with `prefix` before the name of each step and contract. */
export function withPrefix(builder: Builder, prefix: string): Builder {
  return {
    signer: builder.signer,
    create: (step, artifact, ...args) => builder.create(prefix + step, artifact, ...args),
    call: (step, ...rest) => builder.call(prefix + step, ...rest),
    note: (name, address, artifact, ...args) => builder.note(prefix + name, address, artifact, ...args),
  };
}

export async function requestIn(request: Request | Deferred): Promise<Request> {
  return typeof request === "function" ? request() : request;
}

/** The one transaction of an action that has been previewed. */
export function callIn({ calls: [call], events }: Preview<unknown>): Request {
  if (call) return { to: call.to, data: call.data, value: call.value };
  const sentence = `Someone else has done a step of this deployment: ${events.at(-1)?.message}`;
  throw new TickworkError("StaleRecord", sentence, "Move the record away, and deploy again.");
}

/** The address of the contract that another's constructor creates. */
export function childOf(parent: string): string {
  return getCreateAddress({ from: parent, nonce: 1 });
}
