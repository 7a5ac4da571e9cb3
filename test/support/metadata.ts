import { expect } from "chai";
import { AbiCoder, encodeBytes32String } from "ethers";

function decode(uri: string, mediaType: string) {
  const prefix = `data:${mediaType};base64,`;
  expect(uri.slice(0, prefix.length)).to.equal(prefix);
  return new TextDecoder("utf-8", { fatal: true }).decode(Buffer.from(uri.slice(prefix.length), "base64"));
}

/** Opens an ERC-721's data URI: its JSON, its picture, and its attributes by name. */
export function readMetadata(uri: string) {
  const json = JSON.parse(decode(uri, "application/json"));
  const attributes = Object.fromEntries(json.attributes.map(({ trait_type, value }) => [trait_type, value]));
  return { json, svg: decode(json.image, "image/svg+xml"), attributes };
}

/** An SVG text in which every special character is an entity. */
export const PLAIN_TEXT = "<text [^<>]*>([^<>&]|&(amp|lt|gt|quot|#39);)*</text>";

const asString = (text: string) => AbiCoder.defaultAbiCoder().encode(["string"], [text]);

/** What is odd about a symbol, the bytes that its token answers, and how a position shows it. */
export const ODD_SYMBOLS = [
  ["markup", asString("</text><a&'"), "</text><a&'"],
  ["quotes and backslashes", asString('","x":"\\'), '","x":"\\'],
  ["control characters and other scripts", asString("A\n\u001b₮\u202eZ"), "A????Z"],
  ["too much text, cut inside a character", asString(`${"x".repeat(11)}é${"y".repeat(300)}`), "xxxxxxxxxxx?"],
  ["a bytes32", encodeBytes32String("MKR"), "MKR"],
  ["a revert", "0x", "?"],
];
