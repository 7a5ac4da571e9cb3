// Deploys the whole protocol as `tickwork deploy` does, to one of Hardhat's networks:
//   npx hardhat run scripts/deploy.ts --network localhost
// .env.example lists the settings.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { config, ethers, network } from "hardhat";
import type { HttpNetworkConfig } from "hardhat/types";
import { thisProcess } from "../cli/host";
import * as read from "../cli/inputs";
import { deployFromRecord, type DeployRequest } from "../cli/jobs";
import { misuse } from "../cli/misuse";
import { Terminal } from "../cli/output/terminal";
import { Session, type Cli } from "../cli/session";
import { settings } from "../config/env";
import { explainError } from "../sdk";

function isOn(name: string): boolean | undefined {
  const text = settings[name];
  if (text === undefined) return undefined;
  if (/^(true|yes|1|false|no|0)$/i.test(text)) return /^[ty1]/i.test(text);
  throw misuse(`${name} must be true or false.`, "Correct that, or leave it empty.");
}

function readRequest(): DeployRequest {
  const protocol = {
    upgradeable: isOn("UPGRADEABLE"),
    untimed: isOn("UNTIMED"),
    handToTimelock: isOn("HAND_TO_TIMELOCK"),
    wrappedNative: read.address(settings.WRAPPED_NATIVE, "WRAPPED_NATIVE"),
    baseToken: read.address(settings.BASE_TOKEN, "BASE_TOKEN"),
    governance: { quorumFloor: read.number(settings.QUORUM_FLOOR, "QUORUM_FLOOR") },
  };
  const fresh = isOn("FRESH");
  const add = isOn("ADD");
  if (fresh && add) throw misuse("FRESH and ADD are both true.", "Choose one of them.");
  return { protocol, sandbox: isOn("SANDBOX"), fresh, add };
}

/** Running the script is the confirmation. */
function cliIn(folder: string): Cli {
  const host = thisProcess(folder);
  return { host, terminal: new Terminal(host), options: { yes: true } };
}

async function deployToNode(request: DeployRequest): Promise<void> {
  const { url, accounts, chainId } = network.config as HttpNetworkConfig;
  const cli = cliIn(relative(".", config.paths.root));
  const session = await Session.open(cli, {
    RPC_URL: url,
    PRIVATE_KEY: Array.isArray(accounts) ? accounts[0] : undefined,
  });
  if (chainId !== undefined && chainId !== session.chainId) {
    throw misuse(
      `The network "${network.name}" has chain id ${chainId}, and the node is on chain ${session.chainId}.`,
      "Check RPC_URL, or use --network custom.",
    );
  }
  await deployFromRecord({ cli, signer: await session.signer(), chainId: session.chainId }, request);
}

/** This chain ends with the script, so its record must not replace that of a node with the same id. */
async function deployInProcess(request: DeployRequest): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  const sender = {
    cli: cliIn(folder),
    signer: await ethers.provider.getSigner(),
    chainId: config.networks.hardhat.chainId,
  };
  await deployFromRecord(sender, request).finally(() => rmSync(folder, { recursive: true }));
  console.log("That chain and its record are gone now. To keep a deployment, add --network localhost.");
}

async function main(): Promise<void> {
  await (network.name === "hardhat" ? deployInProcess : deployToNode)(readRequest());
}

// An error that ethers has worded would quote the node's URL.
main().catch((thrown: unknown) => {
  const error = explainError(thrown);
  const isStale = error.terms.some(({ name }) => name === "deployAfresh");
  cliIn(".").terminal.fail(`${error.message}${isStale ? " FRESH=true does that." : ""}`);
  process.exitCode = 1;
});
