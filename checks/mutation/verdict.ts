import type { MutantCompiler } from "./compiler";
import type { Mutant } from "./mutant";
import type { Suite } from "./suite";

export const OUTCOMES = ["killed", "equivalent", "survived", "error"] as const;

export interface Verdict {
  outcome: (typeof OUTCOMES)[number];
  detail: string;
}

export const isAcceptable = ({ outcome }: Verdict): boolean => outcome === "killed" || outcome === "equivalent";

/**
 * Only a test that fails on a mutant, having passed without it, kills it.
 *
 * @param widen Whether to go on to the area's other files when the likeliest one passes.
 */
export async function judge(
  mutant: Mutant,
  compiler: Pick<MutantCompiler, "build">,
  suite: Pick<Suite, "filesFor" | "firstFailure">,
  widen: boolean,
): Promise<Verdict> {
  const { equivalent } = mutant;
  try {
    const builds = compiler.build(mutant);
    const files = widen && equivalent === undefined ? suite.filesFor(mutant) : [mutant.test];
    for (const file of files) {
      const failure = await suite.firstFailure(file, builds);
      if (!failure) continue;
      const killer = `${file}: ${failure.title}\n${failure.message.split("\n")[0]?.slice(0, 110)}`;
      if (equivalent === undefined) return { outcome: "killed", detail: killer };
      return { outcome: "error", detail: `It is listed as equivalent, but fails ${killer}` };
    }
    if (equivalent !== undefined) return { outcome: "equivalent", detail: equivalent };
    return { outcome: "survived", detail: `It passes ${files.join(", ")}.` };
  } catch (error) {
    return { outcome: "error", detail: error instanceof Error ? error.message : String(error) };
  }
}
