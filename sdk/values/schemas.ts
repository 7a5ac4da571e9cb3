// Valibot's schemas for objects and lists, made to refuse and to speak as the SDK does. In every schema, a message
// completes the sentence "… must be".
import * as v from "valibot";

export type Schema<Output = unknown> = v.GenericSchema<unknown, Output>;

/** What an object of this shape is read as. */
export type Parsed<Shape extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Shape, undefined>>;

type ObjectKind = typeof v.object | typeof v.strictObject | typeof v.looseObject;

/** Whatever is given. It is for a value that something else checks. */
export function anything<Output>(): Schema<Output> {
  return v.custom<Output>((value) => value !== undefined, "given");
}

/** A test of the type, which is then all that a refusal says of the value. */
export function typed<Output>(test: (value: unknown) => boolean, demand: string): Schema<Output> {
  return { ...v.custom<Output>(test, demand), type: "typed" };
}

/**
 * An object with these fields. A list is refused, and a field that is missing is demanded as if it were wrong.
 *
 * @param kind What becomes of other fields. By default they are dropped.
 */
export function fields<Shape extends v.ObjectEntries>(
  shape: Shape,
  kind: ObjectKind = v.object,
): Schema<Parsed<Shape>> {
  const demandOf = ({ path }: v.BaseIssue<unknown>): string => {
    const key = path?.[0].key as string;
    if (!Object.hasOwn(shape, key)) return Object.keys(shape).join(", ");
    return v.safeParse(shape[key] as Schema, undefined).issues?.[0].message ?? "given";
  };
  const isObject = (value: unknown): boolean => typeof value === "object" && value !== null && !Array.isArray(value);
  return v.pipe(typed(isObject, "an object"), (kind as typeof v.object)(shape, demandOf) as Schema<Parsed<Shape>>);
}

/** A plain object whose fields are all alike. Valibot's own would drop a key such as "prototype". */
export function recordOf<Item>(item: Schema<Item>, demand: string): Schema<Record<string, Item>> {
  // An object from another realm has another `Object.prototype`, so that is told by a method of its own.
  const isPlain = (value: unknown): boolean =>
    Object.hasOwn(Object.getPrototypeOf(value ?? 0) ?? Object.prototype, "isPrototypeOf");
  const shapeOf = (value: unknown): Record<string, Schema<Item>> =>
    Object.fromEntries(Object.keys(value as object).flatMap((key) => (key === "__proto__" ? [] : [[key, item]])));
  return v.pipe(
    typed(isPlain, demand),
    v.lazy((value) => fields(shapeOf(value))),
  );
}

/** A list of a bounded length. One that is too long is refused before any of it is read. */
export function listOf<Item>(list: Schema<Item[]>, least: number, most: number, demand: string): Schema<Item[]> {
  const fits = (value: unknown): boolean => !Array.isArray(value) || (value.length >= least && value.length <= most);
  return v.pipe(v.custom<unknown>(fits, demand), list);
}

/** What a schema reads, or `undefined` if it refuses the value. */
export function tryToRead<Output>(schema: Schema<Output>, value: unknown): Output | undefined {
  const { success, output } = v.safeParse(schema, value);
  return success ? output : undefined;
}
