// Deploys the whole protocol:
//   npx hardhat run scripts/deploy.ts --network localhost
// .env.example lists the settings.
import { getAddress, isAddress } from "ethers";
import { ethers, network } from "hardhat";
import { settings } from "../config/env";
import { deployProtocol } from "../sdk";

const ANSWERS = new Map([
  ...["true", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "no", "0"].map((word) => [word, false] as const),
]);

function isOn(name: string): boolean {
  const answer = ANSWERS.get(settings[name]?.toLowerCase() ?? "false");
  if (answer === undefined) throw new Error(`${name} must be true or false.`);
  return answer;
}

/** The value is never echoed, in case it is a key on the wrong line. */
function addressIn(name: string): string | undefined {
  const text = settings[name]?.replace(/^0X/, "0x");
  if (text === undefined) return undefined;
  if (!isAddress(text)) throw new Error(`${name} must be an address of 40 hex digits, with a valid checksum or none.`);
  return getAddress(text);
}

async function main(): Promise<void> {
  const options = {
    upgradeable: isOn("UPGRADEABLE"),
    handToTimelock: isOn("HAND_TO_TIMELOCK"),
    wrappedNative: addressIn("WRAPPED_NATIVE"),
    baseToken: addressIn("BASE_TOKEN"),
  };

  const [signer] = await ethers.getSigners();
  if (!signer) throw new Error(`The network "${network.name}" has no account to deploy from.`);
  const { chainId } = await ethers.provider.getNetwork();
  if ((await ethers.provider.getBalance(signer)) === 0n) {
    throw new Error(`${signer.address} has no coin to pay for gas on chain ${chainId}.`);
  }
  console.log(`Deploying to ${network.name} (chain ${chainId}) from ${signer.address}`);

  const protocol = await deployProtocol(signer, options);
  for (const [name, { target }] of Object.entries(protocol)) console.log(`  ${name.padEnd(14)}${target}`);
  console.log(`The range pools are ${options.upgradeable ? "upgradeable" : "immutable"}, with the six standard tiers.`);
  console.log(
    `The admin is ${options.handToTimelock ? "the timelock" : signer.address}, and the protocol's share is 0.`,
  );
  if (network.name === "hardhat") console.log("That chain is gone now. To keep a deployment, add --network localhost.");
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
