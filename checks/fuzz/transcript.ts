import { isObject } from "../../test/support/random/assertions";
import type { Call } from "./call";
import { Contract } from "./contract";
import { NATIVE, USER_NAMES } from "./deployment";
import { defined } from "./lists";
import { nameOf } from "./stats";
import type { World } from "./world";

/** A call as a person reads it, with names for the addresses that have one. */
export function describeCall(world: World, call: Call): string {
  const names = addressNames(world);
  function write(value: unknown): string {
    if (Array.isArray(value)) return `[${value.map(write).join(", ")}]`;
    if (!isObject(value) || value instanceof Contract) return names.get(String(value)) ?? String(value);
    const fields = Object.entries(value).map(([field, inner]) => `${field}: ${write(inner)}`);
    return `{ ${fields.join(", ")} }`;
  }
  function writeCall(each: Call, outer?: Call): string {
    const { from, to, method, parts, value } = each;
    const sender = from === outer?.from ? "" : `${write(from)}: `;
    const name = to === outer?.to ? method : nameOf(each).replace(to.name, write(to));
    const args = parts?.map((part) => writeCall(part, each)) ?? each.args.map(write);
    return `${sender}${name}(${args.join(", ")})${value ? ` with ${value} wei` : ""}`;
  }
  return `+${world.now - world.deployment.start} s  ${writeCall(call)}`;
}

function addressNames({ deployment, factory }: World): Map<string, string> {
  const names = new Map([[NATIVE, "zero"]]);
  for (const [i, user] of deployment.users.entries()) names.set(user, defined(USER_NAMES[i]));
  const parts: unknown[] = [...Object.values(deployment), ...deployment.tokens.values()];
  for (const part of parts) if (part instanceof Contract) names.set(part.address, part.name);
  for (const [i, { contract }] of factory.pools.entries()) names.set(contract.address, `binPool${i + 1}`);
  return names;
}
