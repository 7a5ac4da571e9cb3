import hre from "hardhat";

/** Coverage instruments the code, which voids every limit on gas and size, and makes sweeps far too slow. */
const isCoverage = "__SOLIDITY_COVERAGE_RUNNING" in hre && hre.__SOLIDITY_COVERAGE_RUNNING === true;
export const describeUnlessCoverage = isCoverage ? describe.skip : describe;
export const itUnlessCoverage = isCoverage ? it.skip : it;
