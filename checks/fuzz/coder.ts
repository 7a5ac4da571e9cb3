// The ABI on plain hex strings. Ethers' coder takes 13 ms over one step's readings, several times all the rest of it.
import type { ParamType } from "ethers";
import { isObject } from "../../test/support/random/assertions";

const WORD = 64;

/** A place in the data, which moves past the heads that are read. */
interface Cursor {
  at: number;
}

function word(value: bigint | number | string | boolean): string {
  return BigInt.asUintN(256, BigInt(value)).toString(16).padStart(WORD, "0");
}

function isDynamic(type: ParamType): boolean {
  if (type.isArray()) return type.arrayLength < 0 || isDynamic(type.arrayChildren);
  return type.isTuple() ? type.components.some(isDynamic) : ["bytes", "string"].includes(type.baseType);
}

/** Structs are objects, and a contract stands for its address. The result has no "0x". */
export function encode(types: readonly ParamType[], values: readonly unknown[]): string {
  const parts = types.map((type, i) => ({ isTail: isDynamic(type), hex: encodeValue(type, values[i]) }));
  const headLength = parts.reduce((length, { isTail, hex }) => length + (isTail ? WORD : hex.length), 0);
  let head = "";
  let tail = "";
  for (const { isTail, hex } of parts) {
    head += isTail ? word((headLength + tail.length) / 2) : hex;
    if (isTail) tail += hex;
  }
  return head + tail;
}

function encodeValue(type: ParamType, value: unknown): string {
  if (type.isTuple() && isObject(value)) {
    const fields = type.components.map(({ name }) => value[name]);
    return encode(type.components, fields);
  }
  if (type.isArray() && Array.isArray(value)) {
    const items = encode(Array<ParamType>(value.length).fill(type.arrayChildren), value);
    return (type.arrayLength < 0 ? word(value.length) : "") + items;
  }
  if (type.baseType === "address") return String(value).slice(2).padStart(WORD, "0");
  if (typeof value === "string" && isDynamic(type)) {
    const hex = type.baseType === "bytes" ? value.slice(2) : Buffer.from(value).toString("hex");
    return word(hex.length / 2) + hex.padEnd(Math.ceil(hex.length / WORD) * WORD, "0");
  }
  switch (typeof value) {
    case "bigint":
    case "boolean":
    case "number":
    case "string":
      return word(value);
    default:
      throw new TypeError(`${String(value)} cannot be encoded as ${type.type}.`);
  }
}

/** Every number is a bigint, every address is in lower case, and every struct is an object. */
export function decode(types: readonly ParamType[], data: string): unknown[] {
  return decodeList(types, data, { at: 2 });
}

function decodeList(types: readonly ParamType[], data: string, cursor: Cursor): unknown[] {
  const start = cursor.at;
  return types.map((type) =>
    decodeValue(type, data, isDynamic(type) ? { at: start + 2 * Number(takeWord(data, cursor)) } : cursor),
  );
}

function takeWord(data: string, cursor: Cursor): string {
  if (cursor.at + WORD > data.length) throw new Error(`The answer ${data} is too short.`);
  return `0x${data.slice(cursor.at, (cursor.at += WORD))}`;
}

function decodeValue(type: ParamType, data: string, cursor: Cursor): unknown {
  if (type.isTuple()) {
    const values = decodeList(type.components, data, cursor);
    return Object.fromEntries(type.components.map(({ name }, i) => [name, values[i]]));
  }
  if (type.isArray()) {
    const length = type.arrayLength < 0 ? Number(takeWord(data, cursor)) : type.arrayLength;
    return decodeList(Array<ParamType>(length).fill(type.arrayChildren), data, cursor);
  }
  const hex = takeWord(data, cursor);
  if (type.baseType === "bytes") return `0x${data.slice(cursor.at, cursor.at + 2 * Number(hex))}`;
  if (type.baseType === "address") return `0x${hex.slice(-40)}`;
  if (type.baseType === "bool") return BigInt(hex) !== 0n;
  if (type.baseType.startsWith("int")) return BigInt.asIntN(256, BigInt(hex));
  return type.baseType.startsWith("uint") ? BigInt(hex) : hex;
}
