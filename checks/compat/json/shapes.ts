import { compareSurfaces, sorted, type Findings, type Section, type Surface } from "../surface";

type JsonObject = Record<string, unknown>;

/** Objects that many commands print. Each is described once, in a section under its name. */
const SHARED_TYPES: Record<string, (object: JsonObject) => boolean> = {
  Amount: (object) => has(object, "value", "units", "token"),
  BinPool: (object) => has(object, "id", "price") && object.engine === "bins",
  Price: (object) => has(object, "value", "base", "quote"),
  RangePool: (object) => has(object, "id", "price") && object.engine === "range",
  Token: (object) => has(object, "symbol", "address", "decimals"),
};

/** Fields are in camel case. Any other key, such as a symbol, an address or a number, is data and makes a map. */
const FIELD_NAME = /^[a-z][A-Za-z0-9]*$/;
const OPTIONAL = "optional ";

/**
 * The shape of each of some JSON values. A part's name is a path: `$` is the value, `.fee` a field, `[]` the elements
 * of an array, and `.*` the values of a map. Its description is the JSON types that were found there, after "optional"
 * if some objects lack the field.
 */
export function describeJson(outputs: Record<string, unknown>): Surface {
  const instances = new Map<string, Set<JsonObject>>();

  function describeValues(values: unknown[], path: string, prefix: string = ""): Section {
    if (values.length === 0) return {};
    const types = values.map(typeOf);
    for (const [index, type] of types.entries()) {
      if (type in SHARED_TYPES)
        instances.set(type, (instances.get(type) ?? new Set()).add(values[index] as JsonObject));
    }
    return {
      [path]: prefix + [...new Set(types)].sort().join(" | "),
      ...describeValues(values.filter(Array.isArray).flat(), `${path}[]`),
      ...describeFields(values.filter((_, index) => types[index] === "object") as JsonObject[], path),
    };
  }

  function describeFields(objects: JsonObject[], path: string): Section {
    const byKey = new Map<string, unknown[]>();
    for (const [key, value] of objects.flatMap(Object.entries)) {
      const field = FIELD_NAME.test(key) ? key : "*";
      byKey.set(field, [...(byKey.get(field) ?? []), value]);
    }
    const fields = [...byKey].map(([field, values]) =>
      describeValues(values, `${path}.${field}`, field !== "*" && values.length < objects.length ? OPTIONAL : ""),
    );
    return Object.assign({}, ...fields);
  }

  const surface: Surface = {};
  for (const [name, output] of Object.entries(outputs)) surface[name] = sorted(describeValues([output], "$"));
  // Describing one shared type finds more instances of those within it.
  const count = (): number => [...instances.values()].reduce((total, { size }) => total + size, 0);
  for (let described = 0; described < count();) {
    described = count();
    for (const [name, objects] of instances) surface[name] = sorted(describeFields([...objects], "$"));
  }
  return sorted(surface);
}

/** A field may come, or become one that is always there. */
export function compareJson(baseline: Surface, current: Surface): Findings {
  return compareSurfaces(baseline, current, ({ was, is }) => was === undefined || was === `${OPTIONAL}${is}`);
}

function typeOf(value: unknown): string {
  if (value === null) return "null";
  if (Array.isArray(value)) return "array";
  if (typeof value !== "object") return typeof value;
  return Object.entries(SHARED_TYPES).find(([, matches]) => matches(value as JsonObject))?.[0] ?? "object";
}

function has(object: JsonObject, ...fields: string[]): boolean {
  return fields.every((field) => field in object);
}
