import hre from "hardhat";

/** Coverage instruments the code, which voids every limit on gas and size, and makes sweeps far too slow. */
export const isCoverage = "__SOLIDITY_COVERAGE_RUNNING" in hre && hre.__SOLIDITY_COVERAGE_RUNNING === true;

// A worker gives each file its own `describe` and `it`. Kept from an earlier file, they would drop tests in silence.
export const describeUnlessCoverage = (title: string, suite: () => void) =>
  (isCoverage ? describe.skip : describe)(title, suite);
export const itUnlessCoverage = (title: string, test: () => Promise<void>) => (isCoverage ? it.skip : it)(title, test);
