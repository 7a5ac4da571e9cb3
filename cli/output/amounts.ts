import { NATIVE, type TokenAmount } from "../../sdk";
import { table } from "./table";
import type { Palette } from "./terminal";

/** Every digit of each amount, beside its token's address. */
export function amountTable(palette: Palette, heading: string, amounts: TokenAmount[]): string[] {
  return table(palette, amounts, [
    ["Token", ({ token }) => token.symbol],
    [heading, ({ value }) => value, "number"],
    ["Address", ({ token }) => (token.address === NATIVE ? "the native coin" : token.address)],
  ]);
}
