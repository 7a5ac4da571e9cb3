import type { MappedContract, Origin } from "./sources";
import type { InstructionCost, Frame } from "./trace";

/**
 * Decides which function an instruction belongs to. Optimised code is inlined, reordered and shared, so its source map
 * is believed only where it can be right. Otherwise the instruction goes to the latest function that fits.
 */
export class Attribution {
  /** For each frame, the functions that have run in it, in order. */
  private readonly histories = new Map<Frame, Origin[]>();

  constructor(private readonly contracts: Map<string | undefined, MappedContract | undefined>) {}

  /** Must be given a frame's instructions in order. */
  originOf({ frame, pc, op }: InstructionCost): Origin {
    const contract = this.contracts.get(frame.code);
    const history = this.histories.get(frame) ?? [];
    this.histories.set(frame, history);

    const mapped = contract?.origins.get(pc);
    if (mapped && (mapped.selector === undefined || mapped.selector === frame.selector)) history.push(mapped);
    for (let i = history.length - 1; i >= 0; i--) {
      const origin = history[i];
      if (origin && canRun(origin, op)) return origin;
    }
    const dispatcher = contract ? `${contract.name} (dispatch)` : "(a clone's proxy, or creation code)";
    return { function: dispatcher, line: dispatcher };
  }
}

function canRun({ mutability }: Origin, op: string): boolean {
  if (op === "SSTORE") return mutability !== "pure" && mutability !== "view";
  return op !== "SLOAD" || mutability !== "pure";
}
