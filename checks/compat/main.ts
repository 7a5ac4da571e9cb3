import { join } from "node:path";
import { parseArgs } from "node:util";
import { FLAG, runCommand } from "../../bench/command";
import { thisProcess } from "../../cli/host";
import { createProgram } from "../../cli/program";
import { version } from "../../package.json";
import { compareAbis, describeAbis } from "./abi";
import { checkBaselines, findAdditions, updateBaselines, type Guard } from "./baselines";
import { compareCommands, describeCommands } from "./commands";
import { sampleCommands } from "./json/samples";
import { compareJson, describeJson } from "./json/shapes";
import { checkRelease } from "./releases/check";
import { createFixture } from "./releases/create";
import { readFixtures, writeFixture } from "./releases/fixtures";
import { compareExports } from "./sdk/compare";
import { describeExports } from "./sdk/describe";
import { readEntryPoints } from "./sdk/entry-points";
import { analyse, readSources } from "./solidity";
import { compareStorage, describeStorage } from "./storage";

const USAGE = `Usage: npm run compat -- [--update | --add-release]
Compares the ABIs, a proxy's storage, the SDK's exports, the commands and their JSON with checks/compat/baselines.
Then uses and upgrades the deployment of each release in test/fixtures/releases.
  --update       record what has been added, unless something is broken
  --add-release  store a deployment made by this code, under the version in package.json`;

const ROOT = join(__dirname, "..", "..");
const BASELINES = join(__dirname, "baselines");

runCommand(async () => {
  const { values: flags } = parseArgs({ options: { update: FLAG, "add-release": FLAG, help: FLAG } });
  if (flags.help) return console.log(USAGE);
  if (flags["add-release"]) {
    writeFixture(await createFixture(version));
    return console.log(`The deployment of ${version} is stored in test/fixtures/releases.`);
  }

  const contracts = analyse(readSources(ROOT));
  const commands = describeCommands(createProgram(thisProcess(), () => Promise.resolve()));
  const { root, narrower } = readEntryPoints(ROOT);
  const guards: Guard[] = [
    { name: "abi", current: describeAbis(contracts), compare: compareAbis },
    { name: "storage", current: describeStorage(contracts), compare: compareStorage },
    { name: "sdk", current: describeExports(root, narrower), compare: compareExports },
    { name: "commands", current: commands, compare: compareCommands },
  ];
  // A break among these would fail what runs next too, with a vaguer message.
  findAdditions(BASELINES, guards);

  const fixtures = readFixtures();
  const [outputs] = await Promise.all([sampleCommands(Object.keys(commands)), ...fixtures.map(checkRelease)]);
  guards.push({ name: "json", current: describeJson(outputs), compare: compareJson });

  if (flags.update) for (const addition of await updateBaselines(BASELINES, guards)) console.log(addition);
  else checkBaselines(BASELINES, guards);
  console.log(
    "The ABIs, a proxy's storage, the SDK's exports, the commands and their JSON agree with their baselines.",
  );
  console.log(
    `The deployment of each release can be used and upgraded: ${fixtures.map((each) => each.version).join(", ")}.`,
  );
});
