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

function overridesFor(files: string[], runs: number): Record<string, SolcUserConfig> {
  const config = { version, settings: { ...compiler.settings, optimizer: { enabled: true, runs } } };
  return Object.fromEntries(files.map((file) => [file, config]));
}

/**
 * The positions' artwork, which no transaction runs. It is compiled apart because solc stops reporting after 256
 * warnings, and with those of these libraries it would never get to ours.
 */
const ARTWORK = [
  "contracts/common/Metadata.sol",
  "contracts/extensions/RangePositionArt.sol",
  ...["Card", "Dial", "Figures", "Scene"].map((name) => `contracts/extensions/art/${name}.sol`),
  "contracts/mocks/ArtHarness.sol",
  "contracts/periphery/BinPositionArt.sol",
  "contracts/periphery/positions/BinChart.sol",
  ...["Base64", "DynamicBufferLib", "LibBytes", "LibString", "MetadataReaderLib"].map(
    (library) => `solady/src/utils/${library}.sol`,
  ),
];

/** `BinFactory` contains the pool's code, so the two must agree. The other two import it, and would build it again. */
const BIN_POOLS = ["BinPool", "BinFactory", "BinFactoryBase", "StagedBinFactory"].map(
  (name) => `contracts/bins/${name}.sol`,
);

/** A governor creates its timelock, so the two count together, and must agree for the timelock to be verified. */
const GOVERNANCE = [
  "contracts/escrow/EscrowGovernor.sol",
  "contracts/escrow/EscrowGovernorBase.sol",
  "contracts/escrow/CustomFloorGovernor.sol",
  "@openzeppelin/contracts/governance/TimelockController.sol",
];

export const solidity = {
  compilers: [compiler],
  overrides: {
    // At the usual number of runs, deploying these would store more than 24,576 bytes in one transaction.
    ...overridesFor(BIN_POOLS, 5_000),
    ...overridesFor(GOVERNANCE, 1_000),
    ...overridesFor(["contracts/periphery/BinPositions.sol"], 500),
    ...overridesFor(ARTWORK, 500),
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
