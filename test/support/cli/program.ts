import type { Command } from "commander";
import { thisProcess } from "../../../cli/host";
import { createProgram } from "../../../cli/program";

/** Every command and group, with the words that name it. */
export function everyCommand(parent = createProgram(thisProcess(), undefined), above: string[] = []) {
  return parent.commands.flatMap((command): { path: string[]; command: Command }[] => {
    const path = [...above, command.name()];
    return [{ path, command }, ...everyCommand(command, path)];
  });
}
