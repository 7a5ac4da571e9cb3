import hre from "hardhat";
import { QUICK_RUN } from "../../config/quick";

/** Coverage instruments the code, which voids every limit on gas and size, and makes sweeps far too slow. */
export const isCoverage = "__SOLIDITY_COVERAGE_RUNNING" in hre && hre.__SOLIDITY_COVERAGE_RUNNING === true;

/** Neither coverage nor `npm run test:quick`, which both skip the slow tests. */
const isFullRun = !isCoverage && process.env[QUICK_RUN] !== "1";

// A worker gives each file its own `describe` and `it`. Kept from an earlier file, they would drop tests in silence.
export const describeInFullRun = (title: string, suite: () => void) =>
  (isFullRun ? describe : describe.skip)(title, suite);
export const itInFullRun = (title: string, test: () => Promise<void>) => (isFullRun ? it : it.skip)(title, test);
