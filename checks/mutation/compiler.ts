import { dataLength } from "ethers";
import type { SolidityConfig } from "hardhat/types";
import solc from "solc";
import { locate, mutate, sourceOf, type Mutant } from "./mutant";
import type { Build, Contract, Workspace } from "./workspace";

const MAX_CODE_SIZE = 24_576;

/**
 * Contracts that need no build of their own when the one beside them has one. The tests deploy the staged factory,
 * and not the one that contains the pool, and the suites that repeat the range pools' tests behind a proxy are not run.
 */
const COVERED_BY: Record<string, string> = { BinFactory: "BinPool", ClammUpgradeable: "Clamm" };

interface Compiled {
  ir: string;
  evm: Record<"bytecode" | "deployedBytecode", { object: string }>;
}

interface Output {
  errors?: { severity: string; formattedMessage: string }[];
  sources: Record<string, { id: number }>;
  contracts: Record<string, Record<string, Compiled>>;
}

/** Builds mutants with the project's own settings. The mutated source exists only in memory. */
export class MutantCompiler {
  private readonly contracts: Contract[];
  /** The unoptimised Yul of every contract, which is quick to make and says where each statement came from. */
  private readonly yul: Output;

  constructor(
    private readonly workspace: Workspace,
    private readonly config: SolidityConfig,
  ) {
    this.contracts = workspace.deployable();
    const { evmVersion } = this.settingsOf("");
    this.yul = this.compile(this.contracts, { evmVersion, debug: { debugInfo: ["location"] } }, ["ir"]);
  }

  /** Throws if the mutant does not compile, or could not be deployed. */
  build(mutant: Mutant): Build[] {
    const affected = this.affectedBy(mutant);
    return [...new Set(affected.map(({ source }) => this.settingsOf(source)))].flatMap((settings) => {
      const group = affected.filter(({ source }) => this.settingsOf(source) === settings);
      const output = this.compile(group, settings, ["evm.bytecode.object", "evm.deployedBytecode.object"], mutant);
      return group.map((contract) => {
        const { evm } = compiledIn(output, contract);
        const bytecode = `0x${evm.bytecode.object}`;
        const deployedBytecode = `0x${evm.deployedBytecode.object}`;
        const size = dataLength(deployedBytecode);
        if (size > MAX_CODE_SIZE) throw new Error(`${contract.name} would take ${size} bytes, too many to deploy.`);
        return { ...contract, bytecode, deployedBytecode };
      });
    });
  }

  /**
   * The contracts that hold the mutated code. All must be built: were a swap mutated and its quote not, a test that
   * compares the two would fail for a fault that no edit of the source could make.
   */
  private affectedBy(mutant: Mutant): Contract[] {
    const file = sourceOf(mutant);
    const { start, end } = locate(mutant, this.workspace.read(file));
    const origins = new RegExp(`@src ${this.yul.sources[file]?.id}:(\\d+):(\\d+)`, "g");
    const affected = this.contracts.filter((contract) =>
      [...compiledIn(this.yul, contract).ir.matchAll(origins)].some(
        ([, from, to]) => Number(from) < end && Number(to) > start,
      ),
    );
    if (affected.length === 0) throw new Error("No contract holds the mutated code.");
    return affected.filter(({ name }) => !affected.some((other) => other.name === COVERED_BY[name]));
  }

  private settingsOf(source: string): { evmVersion?: string } {
    return (this.config.overrides[source] ?? this.config.compilers[0])?.settings;
  }

  private compile(contracts: Contract[], settings: object, outputs: string[], mutant?: Mutant): Output {
    const read = (file: string): string => {
      const text = this.workspace.read(file.startsWith("contracts/") ? file : `node_modules/${file}`);
      return mutant && file === sourceOf(mutant) ? mutate(mutant, text) : text;
    };
    const sources = Object.fromEntries(contracts.map(({ source }) => [source, { content: read(source) }]));
    const outputSelection: Record<string, Record<string, string[]>> = {};
    for (const { source, name } of contracts) (outputSelection[source] ??= {})[name] = outputs;

    const input = JSON.stringify({ language: "Solidity", sources, settings: { ...settings, outputSelection } });
    const output = JSON.parse(solc.compile(input, { import: (file) => ({ contents: read(file) }) })) as Output;
    const error = output.errors?.find(({ severity }) => severity === "error");
    if (error) throw new Error(error.formattedMessage);
    return output;
  }
}

function compiledIn(output: Output, { source, name }: Contract): Compiled {
  const compiled = output.contracts[source]?.[name];
  if (!compiled) throw new Error(`solc gave nothing for ${name}.`);
  return compiled;
}
