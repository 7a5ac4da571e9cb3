import type { Listing, Origin } from "./sources";
import type { Charge, Frame } from "./trace";

/**
 * Decides which function an instruction belongs to. Optimised code is inlined, reordered and shared, so its source map
 * is believed only where it can be right. Otherwise the instruction goes to the latest function that fits.
 */
export class Attribution {
  /** For each frame, the functions that have run in it, in order. */
  private readonly trails = new Map<Frame, Origin[]>();

  constructor(private readonly listings: Map<string | undefined, Listing | undefined>) {}

  /** Must be given a frame's instructions in order. */
  originOf({ frame, pc, op }: Charge): Origin {
    const listing = this.listings.get(frame.code);
    const trail = this.trails.get(frame) ?? [];
    this.trails.set(frame, trail);

    const mapped = listing?.origins.get(pc);
    if (mapped && (mapped.selector === undefined || mapped.selector === frame.selector)) trail.push(mapped);
    for (let i = trail.length - 1; i >= 0; i--) {
      const origin = trail[i];
      if (origin && canRun(origin, op)) return origin;
    }
    const entrance = listing ? `${listing.name} (dispatch)` : "(a clone's proxy, or creation code)";
    return { function: entrance, line: entrance };
  }
}

function canRun({ mutability }: Origin, op: string): boolean {
  if (op === "SSTORE") return mutability !== "pure" && mutability !== "view";
  return op !== "SLOAD" || mutability !== "pure";
}
