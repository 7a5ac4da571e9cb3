// The types of what `coder.ts` takes and gives, worked out from a contract's ABI.

interface Parameter {
  name: string;
  type: string;
  components?: readonly Parameter[];
  indexed?: boolean;
}

type Parameters = readonly Parameter[];

export type Abi = readonly { type: string; name?: string; inputs?: Parameters; outputs?: Parameters }[];

/** An address, or a contract that stands for its own. */
export type AddressLike = string | { readonly address: string };

type Integer = `int${string}` | `uint${string}`;

type Input<P extends Parameter, Type = P["type"]> = Type extends `${infer Item}[${string}]`
  ? readonly Input<P, Item>[]
  : P extends { components: infer Fields extends Parameters }
    ? { readonly [Field in Fields[number] as Field["name"]]: Input<Field> }
    : Type extends Integer
      ? bigint | number | `0x${string}`
      : Type extends "bool"
        ? boolean
        : Type extends "address"
          ? AddressLike
          : string;

type Output<P extends Parameter, Type = P["type"]> = Type extends `${infer Item}[${string}]`
  ? Output<P, Item>[]
  : P extends { components: infer Fields extends Parameters }
    ? { [Field in Fields[number] as Field["name"]]: Output<Field> }
    : Type extends Integer
      ? bigint
      : Type extends "bool"
        ? boolean
        : string;

type Inputs<List extends Parameters> = { -readonly [I in keyof List]: Input<List[I]> };
type Outputs<List extends Parameters> = { -readonly [I in keyof List]: Output<List[I]> };

type TypeList<List> = List extends readonly [infer First extends Parameter, ...infer Rest]
  ? `${First["type"]}${Rest extends [] ? "" : ","}${TypeList<Rest>}`
  : "";

interface Fragment {
  name: string;
  inputs: Parameters;
}

type FragmentsOf<A extends Abi, Type> = Extract<A[number], Fragment & { type: Type }>;

/** As in ethers, a function goes by its name, or by its signature if it is overloaded. */
type KeyOf<F extends Fragment, All> = [Extract<All, { name: F["name"] }>] extends [F]
  ? F["name"]
  : `${F["name"]}(${TypeList<F["inputs"]>})`;

type Functions<A extends Abi> = { [F in FragmentsOf<A, "function"> as KeyOf<F, FragmentsOf<A, "function">>]: F };

export type FunctionName<A extends Abi> = keyof Functions<A> & string;

export type Args<A extends Abi, Name extends FunctionName<A>> = Functions<A>[Name] extends infer F
  ? F extends { inputs: infer List extends Parameters }
    ? Inputs<List>
    : never
  : never;

/** A sole result comes alone, and several as a list. */
export type Result<A extends Abi, Name extends FunctionName<A>> = Functions<A>[Name] extends infer F
  ? F extends { outputs: readonly [infer Only extends Parameter] }
    ? Output<Only>
    : F extends { outputs: infer List extends Parameters }
      ? Outputs<List>
      : never
  : never;

export type EventName<A extends Abi> = FragmentsOf<A, "event">["name"];

export type EventArgs<A extends Abi, Name> = Inputs<Extract<FragmentsOf<A, "event">, { name: Name }>["inputs"]>;

/** Any event, as its name and then all of its arguments. */
export type LoggedEvent<A extends Abi> =
  FragmentsOf<A, "event"> extends infer E
    ? E extends Fragment
      ? [E["name"], ...Extract<Outputs<E["inputs"]>, readonly unknown[]>]
      : never
    : never;

type Unindexed<List> = List extends readonly [infer First extends Parameter, ...infer Rest]
  ? [...(First extends { indexed: true } ? [] : [Output<First>]), ...Unindexed<Rest>]
  : [];

/** The arguments of an event that are not indexed. */
export type EventData<A extends Abi, Name> = Unindexed<Extract<FragmentsOf<A, "event">, { name: Name }>["inputs"]>;
