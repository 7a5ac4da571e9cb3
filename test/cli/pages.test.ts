import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "chai";
import { thisProcess } from "../../cli/host";
import { createProgram } from "../../cli/program";
import { startNode } from "../support/cli/node";
import { everyCommand } from "../support/cli/program";
import { start } from "../support/cli/shell";
import { newFolder } from "../support/folders";

describe("The walk through", () => {
  let node: Awaited<ReturnType<typeof startNode>>;
  afterEach(() => {
    node?.child.kill();
    node = undefined;
  });

  /** The one change is that the node takes a free port, and the other commands are told of it. */
  async function run(command: string) {
    const [, line] = command.match(/^npx tickwork (.*)$/);
    if (!node) return (node = await startNode(newFolder(), line)).printed.stdout;
    const { code, stdout, stderr } = await start(line, { folder: node.folder, env: { RPC_URL: node.url } }).ended;
    expect(code, `${command}: ${stderr}`).to.equal(0);
    return stdout;
  }

  async function follow(page: string, stepCount: number) {
    const steps = [...readFileSync(page, "utf8").matchAll(/```sh\n(.*?)\n```\n\n```text\n(.*?)\n```/gs)];
    expect(steps).to.have.lengthOf(stepCount);
    for (const [, commands, shown] of steps) {
      let printed = "\n";
      for (const command of commands.split("\n")) printed += await run(command);
      for (const line of shown.split("\n")) expect(printed).to.include(`\n${line}\n`.replace("…\n", ""));
    }
  }

  it("the tutorial runs as printed, and prints what it shows", () => follow("docs/tutorial.md", 11));

  it("a week of incentives does too", () => follow("docs/incentives.md", 6));
});

describe("The command reference", () => {
  const page = readFileSync("docs/commands.md", "utf8");
  const flagsOf = ({ options }) => options.map(({ long }) => long);

  it("has each command, with exactly its arguments and options", () => {
    const commands = everyCommand().filter(({ command }) => command.commands.length === 0);
    const expected = commands.map(({ path, command }) => [
      `${path.join(" ")}${command.usage().replace("[options]", "")}`,
      ...flagsOf(command),
    ]);
    const rows = [...page.matchAll(/^\| `([a-z][^`]*)` +\|([^|]*)\|/gm)];
    expect(rows.map(([, usage, flags]) => [usage, ...(flags.match(/--[\w-]+/g) ?? [])])).to.deep.equal(expected);
  });

  it("has the options of every command", () => {
    for (const flag of flagsOf(createProgram(thisProcess(), undefined))) expect(page).to.include(`| \`${flag}`);
  });
});

describe("A link in the manual", () => {
  it("leads to a file, and to a heading in it", () => {
    const anchorOf = (heading: string) =>
      heading
        .toLowerCase()
        .replace(/^#+ |[^\w -]/g, "")
        .replaceAll(" ", "-");
    for (const page of [
      "README.md",
      ...readdirSync("docs")
        .filter((name) => name.endsWith(".md"))
        .map((name) => join("docs", name)),
    ]) {
      for (const [link, file, anchor] of readFileSync(page, "utf8").matchAll(/\]\((?!http)([^)#]*)(?:#([^)]+))?\)/g)) {
        const target = file ? join(dirname(page), file) : page;
        expect(existsSync(target), `${link} in ${page}`).to.equal(true);
        if (anchor)
          expect(
            readFileSync(target, "utf8")
              .match(/^#+ .*/gm)
              .map(anchorOf),
            `${link} in ${page}`,
          ).to.include(anchor);
      }
    }
  });
});
