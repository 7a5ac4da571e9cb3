// Runs the command line in this process, for the checks and the tests.
import { Readable } from "node:stream";
import type { Sink } from "../cli/host";
import { run } from "../cli/program";

export interface Place {
  folder: string;
  env?: Record<string, string>;
  /** What is typed at a terminal. Without it, no stream is one. */
  answer?: string;
}

export interface Ended {
  code: number;
  stdout: string;
  stderr: string;
}

export function wordsOf(line: string | string[]): string[] {
  return Array.isArray(line) ? line : line.split(" ");
}

/** @param onOutput Given each write to standard output, for a command that goes on running. */
export async function tickwork(
  line: string | string[],
  { folder, env = {}, answer }: Place,
  onOutput?: (text: string) => void,
): Promise<Ended> {
  const printed = { stdout: "", stderr: "" };
  const isTTY = answer !== undefined;
  const sink = (name: keyof typeof printed): Sink => ({
    isTTY,
    write(text) {
      printed[name] += text;
      if (name === "stdout") onOutput?.(text);
    },
  });
  const stdin = Object.assign(Readable.from([answer ?? ""]), { isTTY });
  const code = await run(wordsOf(line), { folder, env, stdin, stdout: sink("stdout"), stderr: sink("stderr") });
  return { code, ...printed };
}
