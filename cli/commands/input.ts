// The type of what Commander gives a command, worked out from the same strings that declare it. With it, the compiler
// checks that a command gives its handler all that the handler needs.
import type { Option } from "commander";

/** An option, and the field that it fills. */
export type Flag<Field> = Option & { readonly field?: Field };

/** "--max-hops <count>" fills `maxHops` with a string. */
export type FieldOf<Flags> = Flags extends `--${infer Name} ${infer Value}`
  ? Record<CamelCase<Name>, Value extends `[${string}` ? ValueOf<Value> | true : ValueOf<Value>>
  : Flags extends `--${infer Name}`
    ? Record<CamelCase<Name>, true>
    : never;

export type InputOf<Usage, Flags> = ArgumentsOf<Usage> & FieldsOf<Flags>;

type ArgumentsOf<Usage> = Usage extends `${infer Word} ${infer Rest}`
  ? ArgumentsOf<Word> & ArgumentsOf<Rest>
  : Usage extends `${"<" | "["}${infer Name}...${">" | "]"}`
    ? Record<Name, string[]>
    : Usage extends `<${infer Name}>`
      ? Record<Name, string>
      : Usage extends `[${infer Name}]`
        ? Partial<Record<Name, string>>
        : object;

type FieldsOf<Flags> = Flags extends readonly [Flag<infer Field>, ...infer Rest] ? Field & FieldsOf<Rest> : unknown;

type ValueOf<Value> = Value extends `${string}...${string}` ? string[] : string;

type CamelCase<Name> = Name extends `${infer Word}-${infer Rest}`
  ? `${Word}${Capitalize<CamelCase<Rest>>}`
  : Name & string;
