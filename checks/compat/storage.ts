import { isDeepStrictEqual } from "node:util";
import { getStorageUpgradeReport, withValidationDefaults, type StorageLayout } from "@openzeppelin/upgrades-core";
import type { Contract } from "./solidity";
import { sorted, type Findings } from "./surface";

type Item = StorageLayout["storage"][number];
type Field = Pick<Item, "label" | "type" | "slot" | "offset">;
type Types = StorageLayout["types"];

/** OpenZeppelin's layout without line numbers and AST ids, which change with every edit. */
export interface Layout {
  storage: Field[];
  namespaces: Record<string, Field[]>;
  types: Types;
}

const FOLDER = "contracts/clamm/";
const IMPLEMENTATION = `${FOLDER}ClammUpgradeable.sol:ClammUpgradeable`;

/** The layout of a proxy's storage. Every module runs on it too, so this throws if one sees it in another way. */
export function describeStorage(contracts: Contract[]): Layout {
  const implementation = contracts.find(({ name }) => name === IMPLEMENTATION);
  if (!implementation) throw new Error(`There is no ${IMPLEMENTATION}, whose storage is to be compared.`);
  const layout = normalize(implementation.layout);

  for (const contract of contracts.filter(({ name, kind }) => name.startsWith(FOLDER) && kind === "contract")) {
    const { storage, namespaces } = normalize(contract.layout);
    const agrees =
      (storage.length === 0 || isDeepStrictEqual(storage, layout.storage)) &&
      Object.entries(namespaces).every(([id, fields]) => isDeepStrictEqual(fields, layout.namespaces[id]));
    if (!agrees) {
      throw new Error(`${contract.name} has other storage than ${IMPLEMENTATION}. Declare all of it in ClammState.`);
    }
  }
  return layout;
}

export function compareStorage(baseline: Layout, current: Layout): Findings {
  const report = getStorageUpgradeReport(
    toStorageLayout(baseline),
    toStorageLayout(current),
    withValidationDefaults({}),
  );
  if (!report.ok) return { breaks: [`A proxy's storage would be misread.\n${report.explain(false)}`], additions: [] };
  const known = new Set(namesIn(baseline));
  return { breaks: [], additions: namesIn(current).flatMap((name) => (known.has(name) ? [] : `${name} is new.`)) };
}

function normalize({ storage, namespaces = {}, types }: StorageLayout): Layout {
  // OpenZeppelin compares value types by size alone. As elementary types, their names and signs count too.
  const idOf = (id: string): string =>
    id
      .replace(/t_userDefinedValueType\((\w+)\)\d+/g, (whole, name: string) => `${types[whole]?.underlying}_${name}`)
      .replace(/(t_(?:struct|enum|contract)\(\w+\))\d+/g, "$1");
  const fieldOf = ({ label, type, slot, offset }: Field): Field => ({ label, type: idOf(type), slot, offset });

  const stableTypes: Types = {};
  for (const [id, { label, numberOfBytes, members, underlying }] of Object.entries(types)) {
    const type = {
      label: underlying ? `${label} (${underlying.replace("t_", "")})` : label,
      numberOfBytes,
      members: members?.map((member) => (typeof member === "string" ? member : fieldOf(member))),
    } as Types[string];
    if (!isDeepStrictEqual((stableTypes[idOf(id)] ??= type), type)) {
      throw new Error(`Two types in storage have the name of ${label}.`);
    }
  }
  const layout = {
    storage: storage.flatMap((variable) => flattenStruct(variable, types)).map(fieldOf),
    namespaces: Object.fromEntries(Object.entries(namespaces).map(([id, fields]) => [id, fields.map(fieldOf)])),
    types: sorted(stableTypes),
  };
  // What is undefined would not come back from the baseline's file.
  return JSON.parse(JSON.stringify(layout)) as Layout;
}

/** OpenZeppelin lets no struct variable grow, even the last. Its fields, as variables in their own slots, may. */
function flattenStruct(variable: Field, types: Types): Field[] {
  if (!variable.type.startsWith("t_struct")) return [variable];
  return (types[variable.type]?.members as Field[]).map((field) => ({
    ...field,
    label: `${variable.label}.${field.label}`,
    slot: String(BigInt(variable.slot as string) + BigInt(field.slot as string)),
  }));
}

/** A report begins each entry with where the variable is. */
function toStorageLayout({ storage, namespaces, types }: Layout): StorageLayout {
  const itemOf = (field: Field): Item => ({ ...field, contract: "ClammUpgradeable", src: field.label });
  const spaces = Object.entries(namespaces).map(([id, fields]) => [id, fields.map(itemOf)]);
  return { storage: storage.map(itemOf), namespaces: Object.fromEntries(spaces), types };
}

function namesIn({ namespaces, types }: Layout): string[] {
  const members = Object.values(types).flatMap(({ label, members = [] }) =>
    members.map((member) => `In ${label}, ${typeof member === "string" ? member : member.label}`),
  );
  return [...Object.keys(namespaces), ...members];
}
