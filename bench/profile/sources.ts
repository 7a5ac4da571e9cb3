import { getBytes } from "ethers";
import { artifacts } from "hardhat";
import type { BuildInfo, CompilerOutputBytecode } from "hardhat/types";

/** Where in the source an instruction comes from. */
export interface Origin {
  /** Such as `Curve.deltaXUp`. */
  function: string;
  /** Such as `Curve.sol:19`. */
  line: string;
  /** The function's, such as `view`. A modifier has none. */
  mutability?: string;
  /** If the function is external, and so can run only as the one that was called. */
  selector?: string;
}

/** A compiled contract. The compiler's own instructions have no origin. */
export interface MappedContract {
  name: string;
  origins: Map<number, Origin | undefined>;
}

interface AstNode {
  nodeType: string;
  src: string;
  name?: string;
  kind?: string;
  stateMutability?: string;
  visibility?: string;
  functionSelector?: string;
  nodes?: AstNode[];
}

/** Hardhat's types leave `functionDebugData` out. A function that was inlined has no entry point. */
interface RuntimeCode extends CompilerOutputBytecode {
  functionDebugData?: Record<string, { entryPoint: number | null }>;
}

/** A stretch of a source file, in bytes. */
interface SourceRange {
  start: number;
  length: number;
  file: number;
}

const PUSH1 = 0x60;
const PUSH32 = 0x7f;
const FUNCTIONS = ["FunctionDefinition", "ModifierDefinition"];

/** The code ends in 53 bytes of metadata, whose hash names the contract whatever its immutables hold. */
const METADATA_DIGITS = 2 * 53;

/** Finds deployed code among the project's compiled contracts. */
export async function findContract(code: string): Promise<MappedContract | undefined> {
  if (code.length < METADATA_DIGITS) return undefined;
  for (const fullName of await artifacts.getAllFullyQualifiedNames()) {
    const { deployedBytecode, contractName, sourceName } = await artifacts.readArtifact(fullName);
    if (!deployedBytecode.endsWith(code.slice(-METADATA_DIGITS))) continue;

    const build = await artifacts.getBuildInfo(fullName);
    const runtime = build?.output.contracts[sourceName]?.[contractName]?.evm.deployedBytecode;
    if (!build || !runtime) throw new Error(`${contractName} has no source map. Run: npx hardhat compile --force`);
    const originOf = indexSources(build);
    const isHelper = indexHelpers(runtime);
    const ranges = unpackSourceMap(runtime.sourceMap);
    const origins = programCounters(getBytes(code)).map((pc, i) => {
      const range = ranges[i];
      return [pc, range && !isHelper(pc) ? originOf(range) : undefined] as const;
    });
    return { name: contractName, origins: new Map(origins) };
  }
  return undefined;
}

/** Where each instruction starts. A push is followed by its data. */
export function programCounters(code: Uint8Array): number[] {
  const counters: number[] = [];
  for (let pc = 0; pc < code.length; pc++) {
    counters.push(pc);
    const op = code[pc] ?? 0;
    if (op >= PUSH1 && op <= PUSH32) pc += op - PUSH1 + 1;
  }
  return counters;
}

/** One range for each instruction. A field that is left out repeats the one before. */
export function unpackSourceMap(sourceMap: string): SourceRange[] {
  let last: SourceRange = { start: 0, length: 0, file: -1 };
  return sourceMap.split(";").map((entry) => {
    const [start, length, file] = entry.split(":").map((field) => (field === "" ? undefined : Number(field)));
    last = { start: start ?? last.start, length: length ?? last.length, file: file ?? last.file };
    return last;
  });
}

/** The source map gives a shared helper, such as an ABI encoder, to whichever function needed it first. */
function indexHelpers({ functionDebugData = {} }: RuntimeCode): (pc: number) => boolean {
  const starts = Object.entries(functionDebugData)
    .flatMap(([name, { entryPoint }]) => (entryPoint === null ? [] : [{ name, entryPoint }]))
    .sort((a, b) => b.entryPoint - a.entryPoint);
  return (pc) => !/^(fun|modifier)_/.test(starts.find(({ entryPoint }) => entryPoint <= pc)?.name ?? "fun_");
}

function indexSources({ input, output }: BuildInfo): (range: SourceRange) => Origin | undefined {
  const files = new Map(
    Object.entries(output.sources).map(([path, { id, ast }]) => {
      const bytes = Buffer.from(input.sources[path]?.content ?? "");
      return [id, { name: path.split("/").at(-1), bytes, functions: functionsIn(ast as AstNode, "") }];
    }),
  );
  return ({ start, length, file }) => {
    const source = files.get(file);
    const found = source?.functions.find((f) => f.start <= start && start + length <= f.start + f.length);
    if (!source || !found) return undefined;
    const line = source.bytes.toString("latin1", 0, start).split("\n").length;
    return { ...found.origin, line: `${source.name}:${line}` };
  };
}

function functionsIn(node: AstNode, prefix: string): { start: number; length: number; origin: Omit<Origin, "line"> }[] {
  if (FUNCTIONS.includes(node.nodeType)) {
    const [start = 0, length = 0] = node.src.split(":").map(Number);
    const selector = node.visibility === "external" ? node.functionSelector : undefined;
    const origin = { function: prefix + (node.name || node.kind), mutability: node.stateMutability, selector };
    return [{ start, length, origin }];
  }
  return (node.nodes ?? []).flatMap((child) => functionsIn(child, node.name ? `${node.name}.` : ""));
}
