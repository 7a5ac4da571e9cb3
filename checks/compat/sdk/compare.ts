import { compareSurfaces, type Findings, type Section, type Surface } from "../surface";

interface Part {
  isGiven: boolean;
  isReceived: boolean;
  isOptional: boolean;
  alternatives: string[];
}

/** Marks a name that a narrower entry point shares with the root, whose section describes it. */
export const AS_IN_ROOT = "as in the root";

export function compareExports(baseline: Surface, current: Surface): Findings {
  const before = withSharedExports(baseline);
  return compareSurfaces(before, withSharedExports(current), ({ section, part, was, is }) => {
    if (is === undefined) return false;
    if (was !== undefined) return canBecome(parse(was), parse(is));
    const { isGiven, isOptional } = parse(is);
    return !isGiven || isOptional || !extendsOldPart(part, before[section] ?? {});
  });
}

/** Gives every export of a narrower entry point a section, so that it is no break for the root to gain one of them. */
function withSharedExports(surface: Surface): Surface {
  const expanded = { ...surface };
  for (const [entryPoint, section] of Object.entries(surface)) {
    for (const name of Object.keys(section).filter((part) => section[part] === AS_IN_ROOT)) {
      expanded[entryPoint] = {};
      expanded[`${entryPoint} ${name}`] = surface[name] ?? {};
    }
  }
  return expanded;
}

/** What is given may be asked for more loosely. What is received may only be surer, or gain a literal. */
function canBecome(was: Part, is: Part): boolean {
  if (was.isOptional !== is.isOptional && (is.isOptional ? was.isReceived : was.isGiven)) return false;
  if (!was.isGiven && joinsOnto(is, was)) return true;
  const added = is.alternatives.filter((each) => !was.alternatives.includes(each));
  return (
    was.alternatives.every((each) => is.alternatives.some((other) => covers(other, each))) &&
    (!was.isReceived || added.every((each) => /^("|-?\d)/.test(each)))
  );
}

/** Whether a promise of a named type now gives that type and others at once, and so all that it gave before. */
function joinsOnto(is: Part, was: Part): boolean {
  const [types, old] = [is, was].map(({ alternatives }) => /^Promise<([\w &]+)>$/.exec(alternatives.join("|"))?.[1]);
  return !!old && /^[A-Z]\w*$/.test(old) && !!types?.split(" & ").includes(old);
}

/** A list of more kinds of item takes all that the old list did. It is still an added alternative. */
function covers(type: string, old: string): boolean {
  const [items, oldItems] = [type, old].map((each) => /^Array<([\w|]+)>$/.exec(each)?.[1]?.split("|"));
  return type === old || (oldItems?.every((item) => items?.includes(item)) ?? false);
}

/** A new function or option may require what it likes, since no program uses it yet. */
function extendsOldPart(path: string, before: Section): boolean {
  const owner = path.replace(/(\.[^.()]+|\(\d*\))$/, "");
  if (path.endsWith(")")) return `${owner}()` in before;
  const holder = owner.replace(/(<\d+>)+$/, "");
  const isObject = /\bobject\b/.test(before[holder] ?? "");
  return isObject || Object.keys(before).some((other) => other.startsWith(`${owner}.`));
}

function parse(description: string): Part {
  const [, direction = "", optional, type = ""] = /^(\w+) (optional )?(.*)$/s.exec(description) ?? [];
  return {
    isGiven: direction !== "out",
    isReceived: direction !== "in",
    isOptional: optional !== undefined,
    alternatives: type.split(" | "),
  };
}
