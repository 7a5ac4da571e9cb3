// solc uses one core, and most of the contracts are in one job. So a large job is run as several shards. Each has all
// of the job's sources and settings, which decide the bytecode, and asks for the contracts of only some files.
import type { CompilerInput, CompilerOutput } from "hardhat/types";

export interface Diagnostic {
  severity: string;
  sourceLocation?: { file: string };
}

/** A failed compilation has no contracts, and may have no sources. */
export interface Output extends Partial<CompilerOutput> {
  errors?: Diagnostic[];
}

/** Every shard analyses all the sources again, so more of them waste time. It must not depend on the machine. */
const FILES_PER_SHARD = 8;

/** Interfaces, libraries and abstract contracts take next to no time. A wrong guess only unbalances the shards. */
const DEPLOYABLE = /^contract\s/m;

export function splitInput(input: CompilerInput, filesPerShard = FILES_PER_SHARD): CompilerInput[] {
  const { "*": wanted, ...byFile } = input.settings.outputSelection;
  const names = Object.keys(input.sources);
  const slow = names.filter((name) => DEPLOYABLE.test(input.sources[name]?.content ?? ""));
  const count = Math.ceil(slow.length / filesPerShard);
  if (count <= 1 || !wanted || Object.keys(byFile).length > 0) return [input];

  // Dealt in turn, because neighbours tend to be alike in size.
  const dealt = [...slow, ...names.filter((name) => !slow.includes(name))];
  return Array.from({ length: count }, (_, shard) => {
    const files = dealt.filter((_name, index) => index % count === shard);
    const outputSelection = Object.fromEntries(files.map((name) => [name, wanted]));
    return { ...input, settings: { ...input.settings, outputSelection } };
  });
}

/** What solc would have given for the whole job. */
export function joinOutputs(outputs: Output[]): Output {
  // Each shard repeats what the analysis found.
  const errors = new Map(outputs.flatMap(({ errors = [] }) => errors).map((error) => [JSON.stringify(error), error]));
  // Each lists every source, but has the syntax trees of only its own.
  const sources: CompilerOutput["sources"] = {};
  for (const [name, source] of outputs.flatMap(({ sources = {} }) => Object.entries(sources))) {
    sources[name] = { ...sources[name], ...source };
  }
  const contracts = outputs.flatMap(({ contracts = {} }) => Object.entries(contracts));
  return {
    contracts: Object.fromEntries(contracts.sort(([a], [b]) => (a < b ? -1 : 1))),
    ...(errors.size > 0 && { errors: [...errors.values()] }),
    sources,
  };
}
