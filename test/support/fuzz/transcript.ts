import { Remote } from "./remote";
import { nameOf } from "./tally";
import { COIN, NAMES, type Stage } from "./stage";
import type { Call, World } from "./world";

/** A call as a person reads it, with names for the addresses that have one. */
export function describeCall({ stage, factory, now }: World, call: Call) {
  const names = new Map([
    ...namesOn(stage),
    ...factory.pools.map(({ contract }, i) => [contract.address, `binPool${i + 1}`] as const),
  ]);
  function write(value): string {
    if (Array.isArray(value)) return `[${value.map(write).join(", ")}]`;
    if (value?.constructor !== Object) return names.get(String(value)) ?? String(value);
    return `{ ${Object.entries(value)
      .map(([field, inner]) => `${field}: ${write(inner)}`)
      .join(", ")} }`;
  }
  const writeArgs = ({ args }: Pick<Call, "args">) => args.map(write).join(", ");
  const args = call.parts?.map((part) => `${part.method}(${writeArgs(part)})`).join(", ") ?? writeArgs(call);
  const name = nameOf(call).replace(call.to.name, write(call.to));
  return `+${now - stage.start} s  ${write(call.from)}: ${name}(${args})${call.value ? ` with ${call.value} wei` : ""}`;
}

function namesOn(stage: Stage): [string, string][] {
  const contracts = [...Object.values(stage), ...stage.tokens.values()].filter((part) => part instanceof Remote);
  return [
    [COIN, "zero"],
    ...stage.users.map((user, i): [string, string] => [user, NAMES[i]]),
    ...contracts.map(({ address, name }): [string, string] => [address, name]),
  ];
}
