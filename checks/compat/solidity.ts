import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { solcInputOutputDecoder, validate } from "@openzeppelin/upgrades-core";
import type { SolcInput, SolcOutput, StorageLayout } from "@openzeppelin/upgrades-core";
import solc from "solc";
import { version } from "solc/package.json";

/** The text of each file, by its path from the project's root. */
export type Sources = Record<string, string>;

export interface AbiParameter {
  name: string;
  type: string;
  internalType: string;
  indexed?: boolean;
  components?: AbiParameter[];
}

export interface AbiItem {
  type: string;
  name?: string;
  inputs?: AbiParameter[];
  outputs?: AbiParameter[];
  stateMutability?: string;
  anonymous?: boolean;
}

export interface Contract {
  /** Such as "contracts/clamm/Clamm.sol:Clamm". */
  name: string;
  kind: "contract" | "abstract" | "interface" | "library";
  /** The names of all that it inherits. */
  ancestors: string[];
  abi: AbiItem[];
  layout: StorageLayout;
}

interface Output extends SolcOutput {
  contracts: Record<string, Record<string, SolcOutput["contracts"][string][string] & { abi: AbiItem[] }>>;
}

/** The package's types leave out the callback that reads imports. */
type Compile = (input: string, callbacks: { import(path: string): { contents: string } | { error: string } }) => string;

const SETTINGS = { outputSelection: { "*": { "": ["ast"], "*": ["abi", "storageLayout"] } } };
const NO_CODE = { bytecode: { object: "", linkReferences: {} } };

/** Every Solidity file of the project but the mocks. */
export function readSources(root: string): Sources {
  const paths = readdirSync(join(root, "contracts"), { recursive: true })
    .map((name) => `contracts/${String(name).replaceAll("\\", "/")}`)
    .filter((path) => path.endsWith(".sol") && !path.startsWith("contracts/mocks/"));
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(root, path), "utf8")]));
}

/** The contracts in some sources and their imports. It asks for no bytecode, which is what takes solc minutes. */
export function analyse(own: Sources): Contract[] {
  const sources = Object.fromEntries(Object.entries(own).map(([path, content]) => [path, { content }]));
  const input = { language: "Solidity", sources, settings: SETTINGS };
  const text = (solc.compile as Compile)(JSON.stringify(input), {
    import(path) {
      try {
        sources[path] = { content: readFileSync(require.resolve(path), "utf8") };
        return { contents: sources[path].content };
      } catch {
        return { error: "It is neither a source nor in a package." };
      }
    },
  });
  const output = JSON.parse(text) as Output;
  const error = output.errors?.find(({ severity }) => severity === "error");
  if (error) throw new Error(`The contracts do not compile.\n${error.formattedMessage}`);
  return contractsIn(input, output);
}

function contractsIn(input: SolcInput, output: Output): Contract[] {
  for (const contract of Object.values(output.contracts).flatMap((file) => Object.values(file))) contract.evm = NO_CODE;
  const validations = validate(output, solcInputOutputDecoder(input, output), version, input);

  return Object.entries(output.sources).flatMap(([path, { ast }]) =>
    ast.nodes.flatMap((node): Contract[] => {
      if (node.nodeType !== "ContractDefinition") return [];
      const name = `${path}:${node.name}`;
      const validation = validations[name];
      const compiled = output.contracts[path]?.[node.name];
      if (!validation || !compiled) throw new Error(`solc gave nothing for ${name}.`);
      const kind = node.abstract ? "abstract" : node.contractKind;
      return [{ name, kind, ancestors: validation.inherit, abi: compiled.abi, layout: validation.layout }];
    }),
  );
}
