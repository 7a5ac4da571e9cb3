/** An option of `parseArgs` that takes no value. */
export const FLAG = { type: "boolean" } as const;

/** Runs a script, and reports its failure as a sentence instead of a stack. */
export function runCommand(main: () => Promise<void>): void {
  main().catch((error: Error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
