import { expect } from "chai";
import { Command, Option } from "commander";
import { compareCommands, describeCommands } from "../../checks/compat/commands";

const flag = (flags: string) => new Option(flags);
const FLAGS = {
  yes: flag("-y, --yes"),
  fee: flag("--fee <percent>").default("1%"),
  via: flag("--via <tokens...>"),
  amount: flag("--amount <amount>").makeOptionMandatory(),
};

function describeWith({ usage = "open <pair> [price]", ...flags }: { usage?: string; [name: string]: unknown }) {
  const program = new Command("tickwork");
  const command = program.command("position").command(usage);
  for (const option of Object.values({ ...FLAGS, ...flags }).filter(Boolean)) command.addOption(option);
  return describeCommands(program);
}

describe("The guard of the commands", () => {
  const after = (changes: object) => compareCommands(describeWith({}), describeWith({ ...changes }));

  for (const [change, changes, sentence] of [
    ["a command renamed", { usage: "create <pair> [price]" }, "tickwork position open is gone."],
    ["an argument removed", { usage: "open <pair>" }, "argument 2 is gone."],
    ["an argument made required", { usage: "open <pair> <price>" }, "is now `required, one value`"],
    ["a flag removed", { via: undefined }, "In tickwork position open, --via is gone."],
    ["a short flag removed", { yes: flag("--yes") }, "-y is gone."],
    ["a short flag given away", { yes: flag("--yes"), year: flag("-y, --year") }, "short for --year`"],
    ["a switch that takes a value", { yes: flag("-y, --yes <why>") }, "--yes was `optional, no value`"],
    ["a list cut to one value", { via: flag("--via <token>") }, "--via was `optional, several values`"],
    ["values limited", { via: flag("--via <tokens...>").choices(["DAI"]) }, "several values, from DAI`"],
    ["another default", { fee: flag("--fee <percent>").default("2%") }, 'by default "2%"`'],
    ["a new required flag", { to: flag("--to <who>").makeOptionMandatory() }, "--to is new, as `required"],
    ["two old flags set at odds", { via: flag("--via <tokens...>").conflicts("fee") }, "--fee with --via is new"],
  ] as const) {
    it(`refuses ${change}`, () => expect(after(changes).breaks.join("\n")).to.include(sentence));
  }

  it("accepts new optional inputs, their conflicts, and a flag that is no longer required", () => {
    const { breaks, additions } = after({
      usage: "open <tokens> [price] [note]",
      amount: flag("--amount <amount>"),
      to: flag("--to <who>").conflicts("via"),
    });
    expect(breaks).to.deep.equal([]);
    expect(additions.map((each) => /, (.*?) (is|was) /.exec(each)[1])).to.deep.equal([
      "--amount",
      "--to",
      "--to with --via",
      "argument 3",
    ]);
  });
});
