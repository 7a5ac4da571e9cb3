// npx hardhat verify-deployment --network sepolia
import "@nomicfoundation/hardhat-verify";
import { subtask, task } from "hardhat/config";
import type { HardhatRuntimeEnvironment, HardhatUserConfig } from "hardhat/types";
import { lazily } from "../cli/lazily";
import type { DeploymentRecord } from "../sdk";
import { isNodeUrl, secretsIn } from "../sdk/base/urls";
import { hideUrls, hideWords, printable } from "../sdk/base/text";
import { settings } from "./env";
import { explorerFor, failure } from "./explorers";

export const explorers = { sourcify: { enabled: false } } satisfies HardhatUserConfig;

// Both `verify` and `verify-deployment` come through here, and only now is the chain known.
subtask("verify:etherscan").setAction(async (args: unknown, { config, network }, runSuper) => {
  Object.assign(config.etherscan, await explorerFor(network, settings));
  return runSuper(args);
});

task("verify-deployment", "Verifies the source of every contract in the network's deployment record").setAction(
  async (_, hre) => {
    const record = await explorerFor(hre.network, settings)
      .then(() => readRecord(hre))
      .catch((error: Error) => Promise.reject(failure(safeMessage(error))));
    if (settings.EXPLORER_API_URL && settings.ETHERSCAN_API_KEY && !settings.EXPLORER_API_KEY) {
      console.log(
        "ETHERSCAN_API_KEY is not sent to EXPLORER_API_URL. If that explorer needs a key, set EXPLORER_API_KEY.",
      );
    }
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

/** The plugin's errors quote the URL of a request, which holds the explorer's key, and a server may repeat a key. */
function safeMessage({ message }: Error): string {
  const urls = [settings.RPC_URL ?? "", settings.EXPLORER_API_URL ?? ""].filter(isNodeUrl);
  const keys = [settings.ETHERSCAN_API_KEY, settings.EXPLORER_API_KEY].flatMap((key) => key ?? []);
  const secrets = [...urls.flatMap(secretsIn), ...keys];
  return printable(hideWords(hideUrls(message), secrets).replaceAll("\n", " "), 400);
}
