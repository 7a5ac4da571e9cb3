// Deploys the range pools with the standard fee tiers:
//   npx hardhat run scripts/deploy.ts --network localhost
// Set UPGRADEABLE=true to deploy behind a proxy.
import { ethers, network } from "hardhat";
import { settings } from "../config/env";
import { deployClamm, STANDARD_FEE_TIERS } from "../sdk";

const ANSWERS = new Map([
  ...["true", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "no", "0"].map((word) => [word, false] as const),
]);

async function main(): Promise<void> {
  const upgradeable = ANSWERS.get(settings.UPGRADEABLE?.toLowerCase() ?? "false");
  if (upgradeable === undefined) throw new Error("UPGRADEABLE must be true or false.");

  const [signer] = await ethers.getSigners();
  if (!signer) throw new Error(`The network "${network.name}" has no account to deploy from.`);
  const { chainId } = await ethers.provider.getNetwork();
  if ((await ethers.provider.getBalance(signer)) === 0n) {
    throw new Error(`${signer.address} has no coin to pay for gas on chain ${chainId}.`);
  }
  console.log(`Deploying to ${network.name} (chain ${chainId}) with ${signer.address} as admin`);

  const clamm = await deployClamm(signer, { protocolFee: 0n, upgradeable });
  console.log(`Clamm (${upgradeable ? "upgradeable" : "immutable"}): ${await clamm.getAddress()}`);

  const additions = STANDARD_FEE_TIERS.map((tier) => clamm.interface.encodeFunctionData("addFeeTier", [tier]));
  await (await clamm.multicall(additions)).wait();
  console.log(`Added ${additions.length} fee tiers. The protocol's share of fees is 0.`);
  if (network.name === "hardhat") console.log("That chain is gone now. To keep a deployment, add --network localhost.");
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
