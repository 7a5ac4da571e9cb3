import {
  BinFactory__factory,
  BinPositions__factory,
  EscrowGovernor__factory,
  FeeDistributor__factory,
  IBinPool__factory,
  IClamm__factory,
  Router__factory,
  VotingEscrow__factory,
} from "../../../typechain-types";
import type { Call } from "./world";

const CONTRACTS = {
  ...{ clamm: IClamm__factory, factory: BinFactory__factory, binPool: IBinPool__factory },
  ...{ router: Router__factory, positions: BinPositions__factory },
  ...{ escrow: VotingEscrow__factory, distributor: FeeDistributor__factory, governor: EscrowGovernor__factory },
};

/** Every function that can change state, so that one which the fuzzer lacks shows as a row of zeros. */
const FUNCTIONS = Object.entries(CONTRACTS).flatMap(([contract, { abi }]) =>
  abi.flatMap((part) =>
    part.type === "function" && /payable/.test(part.stateMutability) ? [`${contract}.${part.name}`] : [],
  ),
);

export const nameOf = ({ to, method }: Pick<Call, "to" | "method">) => `${to.name}.${method.replace(/\(.*/, "")}`;

const add = (counts: Record<string, number>, name: string) => (counts[name] = (counts[name] ?? 0) + 1);
const total = (counts: Record<string, number>) => Object.values(counts).reduce((sum, count) => sum + count, 0);

/** How often each call succeeded and was refused. A batch is one operation, and the passing of time is none. */
export class Tally {
  readonly succeeded: Record<string, number> = {};
  readonly refused: Record<string, number> = {};
  readonly errors: Record<string, number> = {};
  /** What happened inside the calls that succeeded. */
  readonly sightings: Record<string, number> = {};

  get operations() {
    return total(this.succeeded) + total(this.refused);
  }

  count(call: Call, refusal: string | undefined, sightings: string[]) {
    add(refusal ? this.refused : this.succeeded, nameOf(call));
    if (refusal) add(this.errors, refusal);
    for (const sighting of sightings) add(this.sightings, sighting);
  }

  summary() {
    return `${this.operations} operations: ${total(this.succeeded)} succeeded and ${total(this.refused)} were refused as predicted`;
  }

  toString() {
    const row = (name: string, ...cells: unknown[]) =>
      name.padEnd(48) + cells.map((cell) => String(cell).padStart(11)).join("");
    const list = (counts: Record<string, number>) =>
      Object.keys(counts)
        .sort()
        .map((name) => row(name, counts[name]));
    const calls = [...new Set([...FUNCTIONS, ...Object.keys({ ...this.succeeded, ...this.refused })])].sort();
    return [
      ...[
        row("Call", "Succeeded", "Refused"),
        ...calls.map((name) => row(name, this.succeeded[name] ?? 0, this.refused[name] ?? 0)),
      ],
      ...["", row("Refusal", "Times"), ...list(this.errors)],
      ...["", row("Along the way", "Times"), ...list(this.sightings)],
    ].join("\n");
  }
}
