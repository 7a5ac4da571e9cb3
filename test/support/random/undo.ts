interface Copy {
  keys: unknown[];
  members: unknown[];
}

/**
 * Returns a function that puts everything within reach of `root` back as it is now. It enters no frozen object, and
 * none that `skips` names.
 */
export function remember(root: object, skips: (value: object) => boolean = () => false) {
  const copies = new Map<object, Copy>();
  function visit(value: object) {
    if (Object.isFrozen(value) || copies.has(value) || skips(value)) return;
    const isCollection = Array.isArray(value) || value instanceof Map || value instanceof Set;
    const members: unknown[] = isCollection ? [...value.values()] : Object.values(value);
    const keys = value instanceof Map ? [...value.keys()] : isCollection ? [] : Object.keys(value);
    copies.set(value, { keys, members });
    for (const member of members) if (typeof member === "object" && member !== null) visit(member);
  }
  visit(root);
  return () => copies.forEach((copy, target) => refill(target, copy));
}

function refill(target: object, { keys, members }: Copy) {
  if (Array.isArray(target)) {
    target.length = members.length;
    for (let i = 0; i < members.length; i++) target[i] = members[i];
  } else if (target instanceof Map) {
    target.clear();
    for (let i = 0; i < keys.length; i++) target.set(keys[i], members[i]);
  } else if (target instanceof Set) {
    target.clear();
    for (const member of members) target.add(member);
  } else {
    for (let i = 0; i < keys.length; i++) (target as Record<string, unknown>)[keys[i] as string] = members[i];
  }
}
