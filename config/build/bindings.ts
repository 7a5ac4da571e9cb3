import { glob, runTypeChain } from "typechain";

/**
 * Writes every typed binding, as `hardhat typechain` does, but unformatted. Formatting is nine tenths of that task's
 * time, and its plugin has no option for it.
 */
export async function writeBindings(root: string): Promise<void> {
  const artifacts = glob(root, ["artifacts/!(build-info)/**/+([a-zA-Z0-9_]).json"]);
  await runTypeChain({
    cwd: root,
    allFiles: artifacts,
    filesToProcess: artifacts,
    outDir: "typechain-types",
    target: "ethers-v6",
    flags: { environment: "hardhat", alwaysGenerateOverloads: false, discriminateTypes: false },
    // Prettier then leaves alone any file that does not ask for it.
    prettier: { requirePragma: true },
  });
}
