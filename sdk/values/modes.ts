import type { BinKind } from "../engine/bins/types";
import { word } from "./options";

/** A kind of bin as a person names it: by the way in which it follows the base token's price. Right is upward. */
export type BinMode = "static" | "right" | "left" | "both";

export type BinShape = "single" | "flat" | "bell";

/** In the order of `BinKind`, and of `Shape`. */
const MODES = ["static", "right", "left", "both"] as const;
export const SHAPES = ["single", "flat", "bell"] as const;

export const mode = word(...MODES);
export const shape = word(...SHAPES);

/** A pool prices B in A. If the base token is A, the pool's ticks fall as its price rises, and right is left. */
function modesOf(isBaseA: boolean): readonly BinMode[] {
  return isBaseA ? ["static", "left", "right", "both"] : MODES;
}

export function binKindOf(name: BinMode, { isBaseFirst }: { isBaseFirst: boolean }): BinKind {
  return modesOf(isBaseFirst).indexOf(name);
}

export function modeOf(kind: BinKind | bigint, { isBaseFirst }: { isBaseFirst: boolean }): BinMode {
  return modesOf(isBaseFirst)[Number(kind)] as BinMode;
}
