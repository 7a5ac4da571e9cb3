import { TASK_COMPILE_SOLIDITY_CHECK_ERRORS } from "hardhat/builtin-tasks/task-names";
import { subtask } from "hardhat/config";
import type { MultiSolcUserConfig, SolcUserConfig } from "hardhat/types";
import { version } from "solc/package.json";
import type { Diagnostic } from "./solc/shards";

/** Cancun is the oldest EVM with transient storage, and rollups run it. */
export const compiler = {
  version,
  settings: { evmVersion: "cancun", viaIR: true, optimizer: { enabled: true, runs: 1_000_000 } },
} satisfies SolcUserConfig;

function withRuns(runs: number): SolcUserConfig {
  return { version, settings: { ...compiler.settings, optimizer: { enabled: true, runs } } };
}

/**
 * The positions' artwork, which no transaction runs. It is compiled apart because solc stops reporting after 256
 * warnings, and with those of these libraries it would never get to ours.
 */
const ARTWORK = [
  "contracts/periphery/BinPositionArt.sol",
  "contracts/periphery/positions/BinChart.sol",
  ...["Base64", "DynamicBufferLib", "LibBytes", "LibString", "MetadataReaderLib"].map(
    (library) => `solady/src/utils/${library}.sol`,
  ),
];
const artworkCompiler = withRuns(500);

export const solidity = {
  compilers: [compiler],
  overrides: {
    // These would pass the limit on code size at the usual number of runs.
    // The factory contains the pool's code, so the two must agree.
    "contracts/bins/BinPool.sol": withRuns(5_000),
    "contracts/bins/BinFactory.sol": withRuns(5_000),
    "contracts/periphery/BinPositions.sol": withRuns(500),
    ...Object.fromEntries(ARTWORK.map((file) => [file, artworkCompiler])),
  },
} satisfies MultiSolcUserConfig;

// Hide the warnings in dependencies, so that ours stand out.
subtask(TASK_COMPILE_SOLIDITY_CHECK_ERRORS, (args: { output: { errors?: Diagnostic[] } }, _hre, runSuper) => {
  const errors = args.output.errors?.filter((diagnostic) => !isDependencyWarning(diagnostic));
  return runSuper({ ...args, output: { ...args.output, errors } });
});

function isDependencyWarning({ severity, sourceLocation }: Diagnostic): boolean {
  return severity === "warning" && sourceLocation !== undefined && !sourceLocation.file.startsWith("contracts/");
}
