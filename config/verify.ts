// npx hardhat verify-deployment --network sepolia
import "@nomicfoundation/hardhat-verify";
import { task } from "hardhat/config";
import { HardhatPluginError } from "hardhat/plugins";
import type { HardhatRuntimeEnvironment, HardhatUserConfig } from "hardhat/types";
import { lazily } from "../cli/lazily";
import type { DeploymentRecord } from "../sdk";
import { isNodeUrl, secretsIn } from "../sdk/base/urls";
import { hideUrls, hideWords, printable } from "../sdk/base/text";
import { settings } from "./env";

const { ETHERSCAN_API_KEY: apiKey, EXPLORER_API_URL: apiURL } = settings;

export const explorers = { etherscan: { apiKey }, sourcify: { enabled: false } } satisfies HardhatUserConfig;

task("verify-deployment", "Verifies the source of every contract in the network's deployment record").setAction(
  async (_, hre) => {
    if (apiKey === undefined && apiURL === undefined) throw failure("Set ETHERSCAN_API_KEY, or else EXPLORER_API_URL.");
    const record = await readRecord(hre).catch((error: Error) => Promise.reject(failure(safeMessage(error))));
    if (apiURL !== undefined) useExplorer(hre, record.chainId, apiURL);
    await hre.run("compile", { quiet: true });

    const failed: string[] = [];
    const ours = Object.entries(record.contracts).filter(([, { source }]) => source);
    for (const [name, { address, source, args }] of ours) {
      console.log(`\n${name}`);
      await hre
        .run("verify:verify", { address, contract: source, constructorArguments: args })
        .catch((error: Error) => {
          // An explorer matches a contract to an equal one by itself, and may do so while we wait.
          if (error.constructor.name === "ContractAlreadyVerifiedError") return;
          console.error(safeMessage(error));
          failed.push(name);
        });
    }
    if (failed.length > 0) throw failure(`Not verified: ${failed.join(", ")}. Run this again to try only those.`);
    console.log(`\nAll ${ours.length} contracts are verified.`);
  },
);

/** These modules need the typed bindings, which do not exist before the first build. */
async function readRecord({ config, ethers }: HardhatRuntimeEnvironment): Promise<DeploymentRecord> {
  const { requireRecord } = lazily<typeof import("../cli/records")>("./records");
  const { checkRecord } = lazily<typeof import("../sdk/records/connect")>("../sdk/records/connect");
  const record = requireRecord(config.paths.root, Number((await ethers.provider.getNetwork()).chainId));
  await checkRecord(ethers.provider, record);
  return record;
}

/** The plugin sends a lone key to Etherscan whatever the URL, so this one goes under the network's name. */
function useExplorer({ config, network }: HardhatRuntimeEnvironment, chainId: number, url: string): void {
  if (!isNodeUrl(url)) throw failure("EXPLORER_API_URL is not an http:// or https:// address.");
  config.etherscan.apiKey = { [network.name]: apiKey ?? "none" };
  config.etherscan.customChains = [
    { network: network.name, chainId, urls: { apiURL: url, browserURL: new URL(url).origin } },
  ];
}

/** The plugin's errors quote the URL of a request, which holds the explorer's key, and a server may repeat a key. */
function safeMessage({ message }: Error): string {
  const urls = [settings.RPC_URL ?? "", apiURL ?? ""].filter(isNodeUrl);
  const secrets = [...urls.flatMap(secretsIn), ...(apiKey === undefined ? [] : [apiKey])];
  return printable(hideWords(hideUrls(message), secrets).replaceAll("\n", " "), 400);
}

/** Hardhat prints this kind of error without a stack trace. */
function failure(message: string): Error {
  return new HardhatPluginError("tickwork", message);
}
