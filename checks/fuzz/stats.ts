import {
  BinFactory__factory,
  BinFarms__factory,
  BinPositions__factory,
  EscrowGovernor__factory,
  FeeDistributor__factory,
  IBinPool__factory,
  IClamm__factory,
  Rewards__factory,
  Router__factory,
  VotingEscrow__factory,
} from "../../typechain-types";
import type { Call } from "./call";
import type { FunctionCall } from "./contract";

const CONTRACTS = {
  ...{ clamm: IClamm__factory, factory: BinFactory__factory, binPool: IBinPool__factory },
  ...{ router: Router__factory, positions: BinPositions__factory },
  ...{ escrow: VotingEscrow__factory, distributor: FeeDistributor__factory, governor: EscrowGovernor__factory },
  ...{ rewards: Rewards__factory, binFarms: BinFarms__factory },
};

/** Every function that can change state, so that one which the fuzzer lacks shows as a row of zeros. */
const FUNCTIONS = Object.entries(CONTRACTS).flatMap(([contract, { abi }]) =>
  abi.flatMap((part) =>
    part.type === "function" && /payable/.test(part.stateMutability) ? [`${contract}.${part.name}`] : [],
  ),
);

export const nameOf = ({ to, method }: FunctionCall): string => `${to.name}.${method.replace(/\(.*/, "")}`;

const stepsOf = ({ parts = [] }: Call): Call[] => parts.flatMap((part) => [part, ...stepsOf(part)]);

export type Counts = Record<string, number>;

const add = (counts: Counts, name: string): number => (counts[name] = (counts[name] ?? 0) + 1);
const total = (counts: Counts): number => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** How often each call succeeded and was refused. A batch is one operation, and the passing of time is none. */
export class Stats {
  readonly succeeded: Counts = {};
  readonly refused: Counts = {};
  /** The parts of the batches and loans that succeeded. */
  readonly steps: Counts = {};
  readonly errors: Counts = {};
  /** What happened inside the calls that succeeded. */
  readonly occurrences: Counts = {};

  get operations(): number {
    return total(this.succeeded) + total(this.refused);
  }

  count(call: Call, refusal: string | undefined, occurrences: string[]): void {
    add(refusal ? this.refused : this.succeeded, nameOf(call));
    if (refusal) add(this.errors, refusal);
    else for (const step of stepsOf(call)) add(this.steps, nameOf(step));
    for (const occurrence of occurrences) add(this.occurrences, occurrence);
  }

  summary(): string {
    return `${this.operations} operations: ${total(this.succeeded)} succeeded and ${total(this.refused)} were refused as predicted`;
  }

  toString(): string {
    const row = (name: string, ...cells: unknown[]): string =>
      name.padEnd(48) + cells.map((cell) => String(cell).padStart(11)).join("");
    const list = (counts: Counts): string[] =>
      Object.keys(counts)
        .sort()
        .map((name) => row(name, counts[name]));
    const calls = [...new Set([...FUNCTIONS, ...Object.keys({ ...this.succeeded, ...this.refused })])].sort();
    return [
      ...[
        row("Call", "Succeeded", "Refused", "As a step"),
        ...calls.map((name) =>
          row(name, ...[this.succeeded, this.refused, this.steps].map((counts) => counts[name] ?? 0)),
        ),
      ],
      ...["", row("Refusal", "Times"), ...list(this.errors)],
      ...["", row("Along the way", "Times"), ...list(this.occurrences)],
    ].join("\n");
  }
}
