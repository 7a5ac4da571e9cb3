import { Option, type Command } from "commander";
import type { HandlerName } from "../handlers";

/** Runs a handler with a command's arguments and options, each under its name. */
export type Dispatch = (handler: HandlerName, input: object) => Promise<void>;

export interface Definition {
  /** The command's name, and then its arguments. */
  usage: string;
  summary: string;
  /** What else `--help` says. */
  details?: string;
  options?: Option[];
  /** Each without the program's name. */
  examples: [string, ...string[]];
  handler: HandlerName;
}

export function addCommands(parent: Command, dispatch: Dispatch, definitions: Definition[]): void {
  for (const { usage, summary, details, options = [], examples, handler } of definitions) {
    const command = parent
      .command(usage)
      .summary(summary)
      .description(`${sentenceOf(summary)} ${details ?? ""}`.trim());
    for (const each of options) command.addOption(each);
    withExamples(command, ...examples).action(() => {
      const values = command.registeredArguments.map((argument, index) => [
        argument.name(),
        command.processedArgs[index],
      ]);
      return dispatch(handler, { ...command.opts(), ...Object.fromEntries(values) });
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

export function withExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  tickwork ${example}`);
  return command.addHelpText("after", [`\nExample${lines.length > 1 ? "s" : ""}:`, ...lines].join("\n"));
}

export function option(flags: string, description: string): Option {
  return new Option(flags, description);
}

export function required(flags: string, description: string): Option {
  return option(flags, description).makeOptionMandatory();
}

function sentenceOf(summary: string): string {
  return `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`;
}
