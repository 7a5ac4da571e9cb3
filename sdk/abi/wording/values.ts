import { DAY, writeTime } from "../../base/dates";
import { count, whole, type Words } from "../../base/wording";
import { capOf, hookNumberOf } from "../../engine/range/fees";
import type { FeeTier, PoolKey } from "../../engine/range/types";
import { writeShortDecimal } from "../../values/decimal";

/** A fraction in which 10^decimals is 100%, exactly. The range pools use 12 decimals, and the bin pools 18. */
export function percent(fraction: unknown, decimals: number): string {
  return `${writeShortDecimal(whole(fraction), decimals - 2)}%`;
}

/** A Unix time as an ISO date, unless it is too late to have one. */
export function date(time: unknown): string {
  return writeTime(whole(time));
}

/** A number of seconds in whole days, and the seconds left over. */
export function duration(seconds: unknown): string {
  const days = whole(seconds) / DAY;
  const rest = whole(seconds) % DAY;
  if (days === 0n) return count(rest, "second");
  return rest === 0n ? count(days, "day") : `${count(days, "day")} and ${count(rest, "second")}`;
}

/** Whether an address is address zero. */
export function isZero(address: unknown): boolean {
  return /^0x0+$/.test(String(address));
}

/** An address that stands for an account. */
export function account(address: unknown): string {
  return isZero(address) ? "address zero" : String(address);
}

/** An address that stands for a token. */
export function token(address: unknown): string {
  return isZero(address) ? "the native coin" : `token ${address}`;
}

/** A range pool's fee and spacing. */
export function tier(feeTier: unknown): string {
  const { fee, tickSpacing } = feeTier as FeeTier;
  const plain = { fee: whole(fee), tickSpacing };
  const hook = hookNumberOf(plain) === 0n ? "" : ` of hook number ${hookNumberOf(plain)}`;
  return `the ${percent(capOf(plain), 12)} tier${hook} with tick spacing ${tickSpacing}`;
}

/** A range pool's tokens and tier. */
export function poolKey(key: unknown): string {
  const { tokenX, tokenY, feeTier } = key as PoolKey;
  return `${token(tokenX)} and ${token(tokenY)} in ${tier(feeTier)}`;
}

/** A member of a Solidity enum by its name, or by its number if there is no such member. */
export function member(value: unknown, names: readonly string[]): string {
  return names[Number(value)] ?? `number ${value}`;
}

/** The members of an enum whose bits are set in `mask`, or the mask itself if it is not such a set. */
export function members(mask: unknown, names: readonly string[], conjunction: "and" | "or"): string {
  const bits = whole(mask);
  if (bits === 0n || bits >> BigInt(names.length) !== 0n) return `bitmap ${bits}`;
  const chosen = names.filter((_, bit) => (bits >> BigInt(bit)) & 1n);
  return chosen.length === 1 ? chosen.join() : `${chosen.slice(0, -1).join(", ")} ${conjunction} ${chosen.at(-1)}`;
}

/** For an account that cannot play a role. */
export function cannotBe(role: string): (address: unknown) => Words {
  return (address) => [`The ${role} cannot be ${account(address)}.`, "Name another account."];
}

/** For a check that no ordinary use of the contracts should fail. */
export function internal(what: string): Words {
  return [`An internal check failed: ${what}.`, "Check the addresses and arguments, and report it if they are right."];
}
