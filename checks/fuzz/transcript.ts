import { isObject } from "../../test/support/random/assertions";
import type { Call } from "./call";
import { Contract, type FunctionCall } from "./contract";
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
  const writeArgs = ({ args }: FunctionCall): string => args.map(write).join(", ");
  const args = call.parts?.map((part) => `${part.method}(${writeArgs(part)})`).join(", ") ?? writeArgs(call);
  const name = nameOf(call).replace(call.to.name, write(call.to));
  const value = call.value ? ` with ${call.value} wei` : "";
  return `+${world.now - world.deployment.start} s  ${write(call.from)}: ${name}(${args})${value}`;
}

function addressNames({ deployment, factory }: World): Map<string, string> {
  const names = new Map([[NATIVE, "zero"]]);
  for (const [i, user] of deployment.users.entries()) names.set(user, defined(USER_NAMES[i]));
  const parts: unknown[] = [...Object.values(deployment), ...deployment.tokens.values()];
  for (const part of parts) if (part instanceof Contract) names.set(part.address, part.name);
  for (const [i, { contract }] of factory.pools.entries()) names.set(contract.address, `binPool${i + 1}`);
  return names;
}
