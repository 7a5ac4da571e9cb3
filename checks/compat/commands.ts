import type { Argument, Command, Option } from "commander";
import { compareSurfaces, sorted, type Findings, type Section, type Surface } from "./surface";

const CONFLICT = " with ";

/** A command and all those under it, with their arguments and flags. */
export function describeCommands(command: Command, path: string = command.name()): Surface {
  const parts: Section = Object.assign(
    {},
    ...command.registeredArguments.map(describeArgument),
    ...command.options.map((option) => describeOption(option, command)),
  );
  const children = command.commands.flatMap((child) =>
    [child.name(), ...child.aliases()].map((name) => describeCommands(child, `${path} ${name}`)),
  );
  return sorted(Object.assign({ [path]: sorted(parts) }, ...children));
}

export function compareCommands(baseline: Surface, current: Surface): Findings {
  return compareSurfaces(baseline, current, ({ section, part, was, is }) => {
    if (part.includes(CONFLICT)) {
      return is === undefined || part.split(CONFLICT).some((flag) => baseline[section]?.[flag] === undefined);
    }
    return was === undefined ? is?.startsWith("optional") === true : is === was.replace("required", "optional");
  });
}

/** Nobody types an argument's name, so only its place counts. */
function describeArgument(argument: Argument, index: number): Section {
  return { [`argument ${index + 1}`]: describeInput(argument.required, valuesOf(argument), argument) };
}

function describeOption(option: Option, command: Command): Section {
  const takes = option.required ? valuesOf(option) : option.optional ? `${valuesOf(option)} or none` : "no value";
  const { long, short } = option;
  const section: Section = { [long ?? `${short}`]: describeInput(option.mandatory, takes, option) };
  if (long && short) section[short] = `optional, short for ${long}`;

  // Commander's types leave this field out.
  const { conflictsWith } = option as Option & { conflictsWith: string[] };
  for (const other of command.options.filter((each) => conflictsWith.includes(each.attributeName()))) {
    section[[long ?? short, other.long ?? other.short].sort().join(CONFLICT)] = "refused";
  }
  return section;
}

function describeInput(isRequired: boolean, takes: string, { defaultValue, argChoices }: Argument | Option): string {
  return [
    isRequired ? "required" : "optional",
    takes,
    ...(argChoices ? [`from ${argChoices.join(" ")}`] : []),
    ...(defaultValue === undefined ? [] : [`by default ${JSON.stringify(defaultValue)}`]),
  ].join(", ");
}

function valuesOf({ variadic }: Argument | Option): string {
  return variadic ? "several values" : "one value";
}
