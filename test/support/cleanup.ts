// A worker loads a support module once for all its files, so a hook declared in one would serve the first file alone.
type Chore = () => unknown;

const chores = { test: [] as Chore[], file: [] as Chore[] };

export const afterThisTest = (chore: Chore) => void chores.test.push(chore);
export const afterThisFile = (chore: Chore) => void chores.file.push(chore);

/** The latest first, since it may depend on an earlier one. */
export async function cleanUpAfter(scope: keyof typeof chores) {
  for (const chore of chores[scope].splice(0).reverse()) await chore();
}
