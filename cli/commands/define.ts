import { Option, type Command } from "commander";
import type { HandlerInputs, HandlerName } from "../handlers";
import type { FieldOf, Flag, InputOf } from "./input";

/** Runs a handler with a command's arguments and options, each under its name. */
export type Dispatch = <Name extends HandlerName>(handler: Name, input: HandlerInputs[Name]) => Promise<void>;

interface Definition {
  /** The command's name, and then its arguments. */
  usage: string;
  summary: string;
  /** What else `--help` says. */
  details?: string;
  options?: readonly Option[];
  /** Each without the program's name. */
  examples: [string, ...string[]];
  handler: HandlerName;
}

type HandlerOf<Input> = { [Name in HandlerName]: Input extends HandlerInputs[Name] ? Name : never }[HandlerName];

/** It compiles only if the handler takes what the usage and the options give. */
export function command<const Usage extends string, const Flags extends readonly Option[] = []>(
  definition: Definition & { usage: Usage; options?: Flags; handler: NoInfer<HandlerOf<InputOf<Usage, Flags>>> },
): Definition {
  return definition;
}

export function addCommands(parent: Command, dispatch: Dispatch, definitions: Definition[]): void {
  for (const { usage, summary, details, options = [], examples, handler } of definitions) {
    const child = parent
      .command(usage)
      .summary(summary)
      .description(`${sentenceOf(summary)} ${details ?? ""}`.trim());
    for (const each of options) child.addOption(each);
    withExamples(child, ...examples).action(() => {
      const values = child.registeredArguments.map((argument, index) => [argument.name(), child.processedArgs[index]]);
      return dispatch(handler, { ...child.opts(), ...Object.fromEntries(values) });
    });
  }
}

/** A command that only holds others. */
export function addGroup(
  parent: Command,
  name: string,
  summary: string,
  dispatch: Dispatch,
  definitions: Definition[],
): Command {
  const group = parent.command(name).summary(summary).description(sentenceOf(summary));
  addCommands(group, dispatch, definitions);
  return withExamples(group, ...definitions.map(({ examples }) => examples[0]));
}

export function withExamples(target: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  tickwork ${example}`);
  return target.addHelpText("after", [`\nExample${lines.length > 1 ? "s" : ""}:`, ...lines].join("\n"));
}

export function option<const Flags extends string>(flags: Flags, description: string): Flag<Partial<FieldOf<Flags>>> {
  return new Option(flags, description);
}

export function required<const Flags extends string>(flags: Flags, description: string): Flag<FieldOf<Flags>> {
  return new Option(flags, description).makeOptionMandatory();
}

function sentenceOf(summary: string): string {
  return `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`;
}
