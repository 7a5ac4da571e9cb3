import { extendEnvironment } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { NetworksUserConfig } from "hardhat/types";
import { settings } from "./env";
import { readRemote } from "./remote";

const SEPOLIA_CHAIN_ID = 11_155_111;

const { url = "", privateKey, problems } = readRemote(settings);
const remote = { url, accounts: privateKey === undefined ? [] : [privateKey] };

/** Beside these, Hardhat itself defines the in-process network and `localhost`. */
export const remoteNetworks = {
  sepolia: { ...remote, chainId: SEPOLIA_CHAIN_ID },
  custom: remote,
} satisfies NetworksUserConfig;

// A bad setting stops only the commands that need it.
extendEnvironment(({ network }) => {
  if (network.name in remoteNetworks && problems.length > 0) {
    const remedy = "Set both in the environment or in .env, as .env.example shows.";
    throw new HardhatPluginError("tickwork", `Cannot use "${network.name}": ${problems.join(", and ")}. ${remedy}`);
  }
});
