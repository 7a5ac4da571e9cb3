import { createInterface } from "node:readline";
import { createColors } from "picocolors";
import { printable } from "../../sdk/engine";
import type { Host, Sink } from "../host";

export type Palette = ReturnType<typeof createColors>;

/** Text is made once it is known whether its stream takes colour. */
export type Text = (palette: Palette) => string[];

const CLEAR_LINE = "\r\u001b[K";

/** Standard output gets a command's result. Progress, warnings, questions and errors go to standard error. */
export class Terminal {
  private readonly warnings = new Set<string>();
  private hasStatus = false;

  constructor(
    private readonly host: Host,
    readonly isJson: boolean = false,
  ) {}

  get canAsk(): boolean {
    return Boolean(this.host.stdin.isTTY && this.host.stderr.isTTY);
  }

  /** The one result of a command. `json` holds only what JSON can. */
  result(json: unknown, text: Text): void {
    this.write(this.host.stdout, this.isJson ? () => [JSON.stringify(json, undefined, 2)] : text);
  }

  /** What a person reads before a result. It gives way to JSON, and follows the question if the output is piped. */
  show(text: Text, isBeforeQuestion: boolean = false): void {
    const { stdout, stderr } = this.host;
    this.write(this.isJson || (isBeforeQuestion && !stdout.isTTY) ? stderr : stdout, text);
  }

  progress(message: string): void {
    this.write(this.host.stderr, ({ dim }) => [dim(message)]);
  }

  /** A line that the next output replaces, and that only a terminal gets. */
  status(message: string): void {
    const { stderr } = this.host;
    if (!this.isScreen(stderr)) return;
    stderr.write(`${CLEAR_LINE}${printable(`${message}…`, (stderr.columns || 80) - 1)}`);
    this.hasStatus = true;
  }

  /** A preview and its action warn of the same things, and each is printed once. */
  warn(message: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.write(this.host.stderr, ({ yellow }) => [`${yellow("Warning:")} ${printable(message, Infinity)}`]);
  }

  fail(sentence: string): void {
    this.write(this.host.stderr, ({ red }) => [`${red("Error:")} ${printable(sentence, Infinity)}`]);
  }

  /** Anything but a yes is a no, the end of the input too. */
  async ask(question: string): Promise<boolean> {
    this.clearStatus();
    this.host.stderr.write(`${question} [y/N] `);
    const lines = createInterface({ input: this.host.stdin });
    try {
      for await (const answer of lines) return /^y(es)?$/i.test(answer.trim());
      return false;
    } finally {
      lines.close();
    }
  }

  private write(sink: Sink, text: Text): void {
    this.clearStatus();
    const lines = text(createColors(this.isScreen(sink) && !this.host.env.NO_COLOR));
    if (lines.length > 0) sink.write(`${lines.join("\n")}\n`);
  }

  private clearStatus(): void {
    if (this.hasStatus) this.host.stderr.write(CLEAR_LINE);
    this.hasStatus = false;
  }

  private isScreen(sink: Sink): boolean {
    return Boolean(sink.isTTY) && this.host.env.TERM !== "dumb";
  }
}
