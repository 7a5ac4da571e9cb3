/**
 * Drops runs of items, from half the list down to single ones, for as long as what is left still fails.
 * @param fails Gives the part of a list that it took to fail, or nothing if the list passes.
 */
export async function shrink<T>(items: T[], fails: (items: T[]) => Promise<T[] | undefined>): Promise<T[]> {
  for (let length = Infinity; items.length < length;) {
    length = items.length;
    for (let size = Math.ceil(length / 2); size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
      // From the end, since later items depend on earlier ones and seldom the other way.
      for (let end = items.length; end > 0; end = Math.min(end - size, items.length)) {
        items = (await fails([...items.slice(0, Math.max(end - size, 0)), ...items.slice(end)])) ?? items;
      }
    }
  }
  return items;
}
