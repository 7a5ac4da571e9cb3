import { tickwork, type Ended, type Place } from "../../command-line";

/** Runs commands with `--json`, and keeps what they print under names such as "tickwork swap (bins, dry run)". */
export class Sampler {
  private readonly outputs: Record<string, unknown> = {};
  private readonly sampled = new Set<string>();
  private readonly commands: string[];

  /** @param paths Every command and group, such as "tickwork pool" and "tickwork pool show". */
  constructor(
    paths: string[],
    private readonly place: Place,
  ) {
    this.commands = paths.filter((path) => !paths.some((other) => other.startsWith(`${path} `)));
  }

  /** Runs a command only for its effect or its result. */
  async run<Output>(line: string): Promise<Output> {
    return outputOf(line, await tickwork(`${line} --json`, this.place)) as Output;
  }

  /** @param variants What tells this sample from the command's others. */
  async sample<Output>(line: string, ...variants: string[]): Promise<Output> {
    return this.keep(line, variants, await this.run<Output>(line));
  }

  /** Samples a command that sends transactions: as a dry run, and then in earnest. */
  async sampleWithDryRun<Output>(line: string, ...variants: string[]): Promise<Output> {
    await this.sample(`${line} --dry-run`, ...variants, "dry run");
    return this.sample(line, ...variants);
  }

  /** Samples a command that prints its result and then runs until it is interrupted, which it is after `work`. */
  async sampleWhile<Output>(line: string, work: (output: Output) => Promise<void>): Promise<void> {
    let ended: Promise<Ended> | undefined;
    const printed = await new Promise<Ended>((resolve, reject) => {
      ended = tickwork(`${line} --json`, this.place, (stdout) => resolve({ code: 0, stdout, stderr: "" }));
      ended.then(resolve, reject);
    });
    const output = outputOf(line, printed) as Output;
    try {
      await work(this.keep(line, [], output));
    } finally {
      // This calls the command's listeners, and sends no signal.
      for (const signal of ["SIGINT", "SIGTERM"] as const) process.emit(signal);
      await ended;
    }
  }

  /** Every sample. It throws if a command has none. */
  finish(): Record<string, unknown> {
    const missing = this.commands.filter((command) => !this.sampled.has(command));
    if (missing.length === 0) return this.outputs;
    throw new Error(
      `Nothing guards the --json of ${missing.join(", ")}. Add a sample to checks/compat/json/samples.ts.`,
    );
  }

  private keep<Output>(line: string, variants: string[], output: Output): Output {
    const command = this.commands.find((each) => `tickwork ${line} `.startsWith(`${each} `));
    if (!command) throw new Error(`The sample \`${line}\` does not begin with a command.`);
    const name = variants.length > 0 ? `${command} (${variants.join(", ")})` : command;
    if (name in this.outputs) throw new Error(`Two samples are named ${name}. Give one a variant.`);
    this.sampled.add(command);
    this.outputs[name] = output;
    return output;
  }
}

function outputOf(line: string, { code, stdout, stderr }: Ended): unknown {
  if (code !== 0) throw new Error(`\`tickwork ${line} --json\` failed.\n${stderr.trim()}`);
  try {
    return JSON.parse(stdout);
  } catch (cause) {
    throw new Error(`\`tickwork ${line} --json\` printed something other than one JSON value.`, { cause });
  }
}
