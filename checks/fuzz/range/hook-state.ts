// What the two hooks answer. They are mocks, so these follow their code.
import { keccak256 } from "ethers";
import type { FickleHook__factory } from "../../../typechain-types";
import type { Args } from "../abi";
import { calldataOf, type FunctionCall } from "../contract";
import type { Deployment } from "../deployment";

type Abi = typeof FickleHook__factory.abi;

export interface Hook {
  readonly address: string;
  /** What it will ask for the next swap, whatever the cap. */
  feeFor(memo: bigint, xToY: boolean): bigint;
  /** The new memo, or nothing if it refuses the swap. */
  beforeSwap(...args: Args<Abi, "beforeSwap">): bigint | undefined;
  beforeDeposit(...args: Args<Abi, "beforeDeposit">): boolean;
}

export class AwkwardHook implements Hook {
  fee = 0n;
  memoStep = 0n;
  misbehaves = false;

  constructor(readonly address: string) {}

  feeFor(): bigint {
    return this.fee;
  }

  beforeSwap(...args: Args<Abi, "beforeSwap">): bigint | undefined {
    return this.misbehaves ? undefined : BigInt(args[7]) + this.memoStep;
  }

  beforeDeposit(): boolean {
    return !this.misbehaves;
  }
}

export function fickleHook({ fickleHook: contract }: Deployment): Hook {
  const hashOf = (call: FunctionCall): bigint => BigInt(keccak256(calldataOf(call)));
  return {
    address: contract.address,
    feeFor: (memo, xToY) => (xToY ? memo >> 48n : memo) % (2n * 10n ** 10n),
    beforeSwap: (...args) => BigInt.asUintN(96, hashOf(contract.prepare("beforeSwap", ...args))),
    beforeDeposit: (...args) => hashOf(contract.prepare("beforeDeposit", ...args)) % 8n !== 0n,
  };
}
