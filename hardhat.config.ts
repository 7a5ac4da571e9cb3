import "@nomicfoundation/hardhat-chai-matchers";
import "@nomicfoundation/hardhat-ethers";
import "@typechain/hardhat";
import "hardhat-gas-reporter";
import "solidity-coverage";
import type { HardhatUserConfig } from "hardhat/config";
import "./config/abis";
import { solidity } from "./config/compiler";
import { remoteNetworks } from "./config/networks";
import "./config/solc/tasks";
import { mocha } from "./config/tests";
import { explorers } from "./config/verify";

const config: HardhatUserConfig = {
  solidity,
  networks: {
    // Later forks cap a transaction's gas below what it takes to deploy instrumented code.
    hardhat: process.argv.includes("coverage") ? { hardfork: "prague" } : {},
    ...remoteNetworks,
  },
  ...explorers,
  gasReporter: { enabled: process.env.REPORT_GAS === "1", offline: true },
  mocha,
};

export default config;
