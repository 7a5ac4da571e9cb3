// A token may spell its symbol with characters that no keyboard has, as Tether does in USD₮0. So may an impostor.

/** Signs that stand for a letter, and that Unicode does not decompose. */
const LETTERS: Record<string, string> = { "₮": "T", "₿": "B", Ξ: "E", Ð: "D", Ł: "L", Ø: "O", ø: "o" };

const UNTYPABLE = /[^ -~]/gu;

/** Whether typed text is this very symbol, in any letter case. */
export function isSpelt(symbol: string, typed: string): boolean {
  return symbol.toLowerCase() === typed.trim().toLowerCase();
}

/** Whether typed text is this symbol, or its plain spelling: USDT0 for USD₮0, and CAFE for CAFÉ. */
export function answersTo(symbol: string, typed: string): boolean {
  return isSpelt(symbol, typed) || isSpelt(plainly(symbol), typed);
}

/** Whether typed text could be an attempt at a symbol, with a guess or nothing for each character that is not plain. */
export function resembles(symbol: string, typed: string): boolean {
  const ours = [...plainly(symbol).toLowerCase()];
  const theirs = [...typed.trim().toLowerCase()];
  const typable = ours.join("").replace(UNTYPABLE, "").trim();
  if (typable === "") return false;
  const fits = (character: string, index: number): boolean => character > "~" || character === theirs[index];
  return isSpelt(typable, typed) || (ours.length === theirs.length && ours.every(fits));
}

/** With the number of each character that is not plain, which may look just like one that is: "USD₮0 (U+20AE)". */
export function withCodePoints(symbol: string): string {
  const numbers = [...new Set(symbol.match(UNTYPABLE))].map((each) => each.codePointAt(0)?.toString(16) ?? "");
  return `${symbol} (${numbers.map((hex) => `U+${hex.toUpperCase().padStart(4, "0")}`).join(" ")})`;
}

function plainly(symbol: string): string {
  return symbol
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(UNTYPABLE, (sign) => LETTERS[sign] ?? sign);
}
