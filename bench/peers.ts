import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Contract, ContractFactory, type InterfaceAbi, type Signer, type TransactionResponse } from "ethers";
// The compiler's settings can only be loaded after Hardhat.
import "hardhat";
import solc from "solc";
import { compiler } from "../config/compiler";

export interface Artifact {
  abi: InterfaceAbi;
  bytecode: string | { object: string };
}

interface Manifest {
  version: string;
  dependencies: Record<string, string>;
}

interface CompilerOutput {
  errors?: { formattedMessage: string }[];
  contracts?: Record<string, Record<string, { abi: InterfaceAbi; evm: { bytecode: { object: string } } }>>;
}

const PACKAGES = join(__dirname, "node_modules");

/**
 * Installs the packages that a folder pins on first use, so that `npm ci` stays light. npm's output goes to standard
 * error.
 */
export function installPeers(folder: string): void {
  const isInstalled = ([name, version]: [string, string]): boolean => {
    const installed = join(folder, "node_modules", name);
    return existsSync(join(installed, "package.json")) && readManifest(installed).version === version;
  };
  const { dependencies } = readManifest(folder);
  if (Object.entries(dependencies).every(isInstalled)) return;
  console.error(`Installing ${Object.keys(dependencies).join(", ")} into ${join(folder, "node_modules")}`);
  execSync("npm ci --ignore-scripts", { cwd: folder, stdio: ["ignore", process.stderr, process.stderr] });
}

function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Manifest;
}

export function readArtifact(path: string): Artifact {
  return JSON.parse(readFileSync(join(PACKAGES, path), "utf8")) as Artifact;
}

/** Compiles one of the benchmark's own contracts with the project's settings. A warning counts as a failure. */
export function compileContract(name: string): Artifact {
  const content = readFileSync(join(__dirname, "contracts", `${name}.sol`), "utf8");
  const settings = { ...compiler.settings, outputSelection: { "*": { [name]: ["abi", "evm.bytecode.object"] } } };
  const input = { language: "Solidity", sources: { [name]: { content } }, settings };
  const { errors = [], contracts } = JSON.parse(solc.compile(JSON.stringify(input))) as CompilerOutput;
  const contract = contracts?.[name]?.[name];
  if (errors.length > 0 || !contract) throw new Error(errors.map((error) => error.formattedMessage).join("\n"));
  return { abi: contract.abi, bytecode: contract.evm.bytecode };
}

export async function deployArtifact(
  { abi, bytecode }: Artifact,
  signer: Signer,
  ...args: unknown[]
): Promise<Contract> {
  const deployed = await new ContractFactory(abi, bytecode, signer).deploy(...args);
  return new Contract(await deployed.getAddress(), abi, signer);
}

/** Sends a transaction to a contract that has no typed bindings. */
export function send(
  contract: Contract,
  signer: Signer,
  name: string,
  ...args: unknown[]
): Promise<TransactionResponse> {
  return contract.connect(signer).getFunction(name)(...args);
}
