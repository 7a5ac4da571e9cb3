/** One value for each of a pool's tokens, or for each end of something. */
export type Pair<T> = readonly [T, T];

export type Side = 0 | 1;
export const SIDES: Pair<Side> = [0, 1];

export function mapPair<T, U>([first, second]: Pair<T>, map: (value: T, side: Side) => U): [U, U] {
  return [map(first, 0), map(second, 1)];
}

/** For what must be there. Its absence is a fault of the fuzzer, and the stack says where. */
export function defined<T>(value: T | undefined): T {
  if (value === undefined) throw new Error("The fuzzer looked up something that does not exist.");
  return value;
}

/** Removes an item as the contracts do: the last one fills the gap. */
export function swapAndPop<T>(list: T[], index: number): void {
  list[index] = defined(list.at(-1));
  list.pop();
}

export function repeat<T>(items: readonly T[], times: number): T[] {
  return Array.from({ length: times }, () => items).flat();
}
