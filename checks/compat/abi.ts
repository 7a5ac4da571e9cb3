import type { AbiItem, AbiParameter, Contract } from "./solidity";
import { compareSurfaces, sorted, type Difference, type Findings, type Section, type Surface } from "./surface";

/** The one contract of a dependency that a deployment holds as it is. */
const TIMELOCK = "@openzeppelin/contracts/governance/TimelockController.sol:TimelockController";
/** The section that spells out structs and value types, which the others only name. */
const TYPES = "the contracts' types";
/** The part that names the sections whose parts a contract has too, so that the baseline lists each of them once. */
const INHERITS = "inherits";

/** The ABI of each interface and deployable contract. */
export function describeAbis(contracts: Contract[]): Surface {
  const types: Section = {};
  const published = contracts.filter(isPublished);
  const whole = new Map(published.map(({ name, abi }) => [name, describeAbi(abi, types)]));

  const sections = published.map(({ name, ancestors }): [string, Section] => {
    const parents = ancestors.filter((ancestor) => whole.has(ancestor)).sort();
    const inherited: Section = Object.assign({}, ...parents.map((parent) => whole.get(parent)));
    const own = Object.entries(whole.get(name) ?? {}).filter(([part, text]) => inherited[part] !== text);
    const heading = parents.length > 0 ? [[INHERITS, parents.map(shortName).join(" ")]] : [];
    return [name, Object.fromEntries([...heading, ...own])];
  });
  return { ...sorted(Object.fromEntries(sections)), [TYPES]: sorted(types) };
}

export function compareAbis(baseline: Surface, current: Surface): Findings {
  return compareSurfaces(withInherited(baseline), withInherited(current), isCompatible);
}

function isPublished({ name, kind }: Contract): boolean {
  return name === TIMELOCK || (name.startsWith("contracts/") && (kind === "contract" || kind === "interface"));
}

function isCompatible({ section, part, was, is }: Difference): boolean {
  // Users implement the callbacks, so theirs would lack a new function. A first constructor wants new arguments.
  if (was === undefined) {
    if (part === "the constructor") return is?.startsWith("()") === true;
    return !(section.endsWith("Callback") && part.startsWith("function "));
  }
  return is === was.replace(") view", ") pure") || is === was.replace(") nonpayable", ") payable");
}

/** Overloads share a part, so a new one is a change: ethers could no longer find the old one by its bare name. */
function describeAbi(abi: AbiItem[], types: Section): Section {
  const overloads: Record<string, string[]> = {};
  for (const item of abi) {
    const part = item.name ? `${item.type} ${item.name}` : `the ${item.type}`;
    (overloads[part] ??= []).push(describeItem(item, types));
  }
  return sorted(Object.fromEntries(Object.entries(overloads).map(([part, all]) => [part, all.sort().join(" or ")])));
}

function describeItem({ inputs = [], outputs = [], stateMutability, anonymous }: AbiItem, types: Section): string {
  const results = outputs.length > 0 && `returns ${describeList(outputs, types)}`;
  return words(describeList(inputs, types), stateMutability, anonymous && "anonymous", results);
}

function describeList(parameters: AbiParameter[], types: Section): string {
  const each = parameters.map((one) => words(nameType(one, types), one.indexed && "indexed", one.name));
  return `(${each.join(", ")})`;
}

/** Gives a type's name, and notes in `types` what a name of our own stands for. */
function nameType({ type, internalType, components }: AbiParameter, types: Section): string {
  if (internalType === type || /^(contract|address) /.test(internalType)) return type;
  const name = internalType.replace(/^(struct|enum) /, "");
  const element = name.replace(/\[.*/, "");
  const meaning = components ? describeList(components, types) : type.replace(/\[.*/, "");
  if ((types[element] ??= meaning) !== meaning) throw new Error(`Two types in the ABIs are named ${element}.`);
  return name;
}

function withInherited(surface: Surface): Surface {
  const byShortName = new Map(Object.entries(surface).map(([name, section]) => [shortName(name), section]));
  const expand = ({ [INHERITS]: parents = "", ...own }: Section): Section =>
    Object.assign({}, ...parents.split(" ").map((parent) => parent && expand(byShortName.get(parent) ?? {})), own);
  return Object.fromEntries(Object.entries(surface).map(([name, section]) => [name, expand(section)]));
}

function shortName(name: string): string {
  return name.replace(/.*:/, "");
}

function words(...all: (string | false | undefined)[]): string {
  return all.filter(Boolean).join(" ");
}
