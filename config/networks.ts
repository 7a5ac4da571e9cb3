import { extendEnvironment } from "hardhat/config";
import type { NetworksUserConfig } from "hardhat/types";
import { CHAINS } from "../sdk/base/chains";
import { settings } from "./env";
import { readRemote } from "./remote";

const {
  url = "",
  privateKey,
  problems,
} = readRemote(settings, { needsKey: !process.argv.some((word) => /^verify(-deployment)?$/.test(word)) });
const remote = { url, accounts: privateKey === undefined ? [] : [privateKey] };

/** Beside these, Hardhat itself defines the in-process network and `localhost`. */
export const remoteNetworks: NetworksUserConfig = {
  ...Object.fromEntries(CHAINS.flatMap(({ id, network }) => (network ? [[network, { ...remote, chainId: id }]] : []))),
  custom: remote,
};

// A bad setting stops only the commands that need it. Throwing would bury the cause in a stack trace.
extendEnvironment(({ network }) => {
  if (network.name in remoteNetworks && problems.length > 0) {
    const remedy = "Set that in the environment or in .env, as .env.example shows.";
    console.error(`Cannot use "${network.name}": ${problems.join(", and ")}. ${remedy}`);
    process.exit(1);
  }
});
