// The ABI on plain hex strings. Ethers' coder takes 13 ms over one step's readings, several times all the rest of it.
import type { ParamType } from "ethers";

const WORD = 64;

const word = (value: bigint | number | string | boolean) =>
  BigInt.asUintN(256, BigInt(value)).toString(16).padStart(WORD, "0");

function isDynamic(type: ParamType): boolean {
  if (type.baseType === "array") return type.arrayLength < 0 || isDynamic(type.arrayChildren);
  return type.baseType === "tuple" ? type.components.some(isDynamic) : ["bytes", "string"].includes(type.baseType);
}

/** Structs are objects, and a contract stands for its address. The result has no "0x". */
export function encode(types: readonly ParamType[], values: readonly unknown[]): string {
  const parts = types.map((type, i) => ({ isTail: isDynamic(type), hex: encodeValue(type, values[i]) }));
  const headLength = parts.reduce((length, { isTail, hex }) => length + (isTail ? WORD : hex.length), 0);
  let [head, tail] = ["", ""];
  for (const { isTail, hex } of parts) {
    head += isTail ? word((headLength + tail.length) / 2) : hex;
    if (isTail) tail += hex;
  }
  return head + tail;
}

function encodeValue(type: ParamType, value): string {
  switch (type.baseType) {
    case "tuple":
      return encode(
        type.components,
        type.components.map(({ name }) => value[name]),
      );
    case "array":
      return (
        (type.arrayLength < 0 ? word(value.length) : "") + encode(Array(value.length).fill(type.arrayChildren), value)
      );
    case "string":
    case "bytes": {
      const hex = type.baseType === "bytes" ? value.slice(2) : Buffer.from(value).toString("hex");
      return word(hex.length / 2) + hex.padEnd(Math.ceil(hex.length / WORD) * WORD, "0");
    }
    case "address":
      return String(value).slice(2).padStart(WORD, "0");
    default:
      return word(value);
  }
}

/** Every number is a bigint, every address is in lower case, and every struct is an object. */
export const decode = (types: readonly ParamType[], data: string) => decodeList(types, data, { at: 2 });

/** `cursor.at` is a place in `data`, and moves past the heads that are read. */
function decodeList(types: readonly ParamType[], data: string, cursor: { at: number }) {
  const start = cursor.at;
  return types.map((type) =>
    decodeValue(type, data, isDynamic(type) ? { at: start + 2 * Number(takeWord(data, cursor)) } : cursor),
  );
}

function takeWord(data: string, cursor: { at: number }) {
  if (cursor.at + WORD > data.length) throw new Error(`The answer ${data} is too short.`);
  return `0x${data.slice(cursor.at, (cursor.at += WORD))}`;
}

function decodeValue(type: ParamType, data: string, cursor: { at: number }) {
  if (type.baseType === "tuple") {
    const values = decodeList(type.components, data, cursor);
    return Object.fromEntries(type.components.map(({ name }, i) => [name, values[i]]));
  }
  if (type.baseType === "array") {
    const length = type.arrayLength < 0 ? Number(takeWord(data, cursor)) : type.arrayLength;
    return decodeList(Array(length).fill(type.arrayChildren), data, cursor);
  }
  const hex = takeWord(data, cursor);
  if (type.baseType === "bytes") return `0x${data.slice(cursor.at, cursor.at + 2 * Number(hex))}`;
  if (type.baseType === "address") return `0x${hex.slice(-40)}`;
  if (type.baseType === "bool") return BigInt(hex) !== 0n;
  if (type.baseType.startsWith("int")) return BigInt.asIntN(256, BigInt(hex));
  return type.baseType.startsWith("uint") ? BigInt(hex) : hex;
}
