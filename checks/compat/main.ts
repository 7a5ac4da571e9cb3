import { join } from "node:path";
import { parseArgs } from "node:util";
import { FLAG, runCommand } from "../../bench/command";
import { thisProcess } from "../../cli/host";
import { createProgram } from "../../cli/program";
import { compareAbis, describeAbis } from "./abi";
import { checkBaselines, updateBaselines, type Guard } from "./baselines";
import { compareCommands, describeCommands } from "./commands";
import { compareExports } from "./sdk/compare";
import { describeExports } from "./sdk/describe";
import { analyse, readSources } from "./solidity";
import { compareStorage, describeStorage } from "./storage";

const USAGE = `Usage: npm run compat -- [--update]
Compares the ABIs, a proxy's storage, the SDK's exports and the commands with checks/compat/baselines.
  --update  record what has been added, unless something is broken`;

const ROOT = join(__dirname, "..", "..");
const BASELINES = join(__dirname, "baselines");

runCommand(async () => {
  const { values: flags } = parseArgs({ options: { update: FLAG, help: FLAG } });
  if (flags.help) return console.log(USAGE);

  const contracts = analyse(readSources(ROOT));
  const program = createProgram(thisProcess(), () => Promise.resolve());
  const guards: Guard[] = [
    { name: "abi", current: describeAbis(contracts), compare: compareAbis },
    { name: "storage", current: describeStorage(contracts), compare: compareStorage },
    { name: "sdk", current: describeExports(join(ROOT, "sdk", "index.ts")), compare: compareExports },
    { name: "commands", current: describeCommands(program), compare: compareCommands },
  ];
  if (flags.update) for (const addition of await updateBaselines(BASELINES, guards)) console.log(addition);
  else checkBaselines(BASELINES, guards);
  console.log("The ABIs, a proxy's storage, the SDK's exports and the commands agree with their baselines.");
});
