/** What a program can rely on: by section (a contract, an export, a command), each part and its description. */
export type Surface = Record<string, Section>;
export type Section = Record<string, string>;

/** One part of a section that both surfaces have. The description is missing on the side that lacks the part. */
export interface Difference {
  section: string;
  part: string;
  was?: string;
  is?: string;
}

/** Sentences about how the present differs from a baseline. */
export interface Findings {
  breaks: string[];
  additions: string[];
}

/** A section may come and may not go. `isCompatible` judges the differences within one. */
export function compareSurfaces(
  baseline: Surface,
  current: Surface,
  isCompatible: (difference: Difference) => boolean,
): Findings {
  const findings: Findings = { breaks: [], additions: [] };
  for (const section of keysOfBoth(baseline, current)) {
    const before = baseline[section];
    const after = current[section];
    if (!before) findings.additions.push(`${section} is new.`);
    else if (!after) findings.breaks.push(`${section} is gone.`);
    else {
      for (const part of keysOfBoth(before, after).filter((each) => before[each] !== after[each])) {
        const difference = { section, part, was: before[part], is: after[part] };
        findings[isCompatible(difference) ? "additions" : "breaks"].push(sentenceOf(difference));
      }
    }
  }
  return findings;
}

/** The same entries by the order of their keys, so that moving a declaration changes no baseline. */
export function sorted<Value>(record: Record<string, Value>): Record<string, Value> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function keysOfBoth(one: object, other: object): string[] {
  return Object.keys({ ...one, ...other });
}

function sentenceOf({ section, part, was, is }: Difference): string {
  if (is === undefined) return `In ${section}, ${part} is gone.`;
  if (was === undefined) return `In ${section}, ${part} is new, as \`${is}\`.`;
  return `In ${section}, ${part} was \`${was}\`, and is now \`${is}\`.`;
}
