/**
 * A file's text. UTF-16 shows in its byte-order mark or, without one, in the zero half of the first character.
 *
 * @example
 * const text = decodeText(readFileSync(".env"));
 */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if (first === 0xff || second === 0) return new TextDecoder("utf-16le").decode(bytes);
  return new TextDecoder(first === 0xfe || first === 0 ? "utf-16be" : "utf-8").decode(bytes);
}
