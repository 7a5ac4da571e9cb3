/** One small fault, which the tests ought to notice. */
export interface Mutant {
  name: string;
  /** From `contracts/`. */
  file: string;
  /** Must occur in the file exactly once. */
  find: string;
  replace: string;
  /** The test file likeliest to notice, from `test/contracts/` and without `.test.ts`. It is run first. */
  test: string;
  /** Why no test can tell this mutant from the original. */
  equivalent?: string;
}

export const sourceOf = ({ file }: Mutant): string => `contracts/${file}`;

/** Where the mutant's text lies in its file, in bytes, as solc counts. */
export function locate(mutant: Mutant, source: string): { start: number; end: number } {
  const [before = "", ...rest] = source.split(mutant.find);
  if (rest.length !== 1) {
    throw new Error(`${mutant.name}: "${mutant.find}" occurs ${rest.length} times in ${sourceOf(mutant)}, not once.`);
  }
  const start = Buffer.byteLength(before);
  return { start, end: start + Buffer.byteLength(mutant.find) };
}

export function mutate(mutant: Mutant, source: string): string {
  locate(mutant, source);
  return source.replace(mutant.find, () => mutant.replace);
}
