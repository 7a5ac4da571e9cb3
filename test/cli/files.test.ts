import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Wallet } from "ethers";
import { createWhole, writeWhole } from "../../cli/files";
import { backUpRecord, recordPath, withRecordLocked } from "../../cli/records";
import { parseRecord } from "../../sdk";
import { afterThisTest } from "../support/cleanup";
import { textOf, tickwork } from "../support/cli/shell";
import { expectSentOnce } from "../support/deployments";
import { newFolder } from "../support/folders";
import { NODE_KEY, useAnvil } from "../support/processes";

const { writeFileSync } = fs;
const NO_SPACE = -28;
const NOT_PERMITTED = -1;

/** Until the test ends. */
function replace(name: keyof typeof fs, standIn: (...args) => unknown) {
  const real = fs[name];
  Object.assign(fs, { [name]: standIn });
  afterThisTest(() => Object.assign(fs, { [name]: real }));
}

function fail(errno: number): never {
  throw Object.assign(new Error("The system failed"), { errno });
}

/** The ways in which a disk can fail to take a file, with the reason that each is given. */
const FAULTS: [string, () => void, string][] = [
  [
    "fills up midway",
    () => replace("writeFileSync", (file, bytes) => (writeFileSync(file, bytes.subarray(0, 1)), fail(NO_SPACE))),
    "no space left on device",
  ],
  [
    "takes a part, and says nothing",
    () => replace("writeFileSync", (file, bytes) => writeFileSync(file, bytes.subarray(0, -1))),
    "the disk did not keep what was written",
  ],
  ["says only at the end that it is full", () => replace("fsyncSync", () => fail(NO_SPACE)), "no space left on device"],
];

describe("A file that the command line writes", () => {
  let root: string, path: string;
  const contents = () => {
    const folder = join(root, "deployments");
    return Object.fromEntries(
      fs.readdirSync(folder).map((name) => [name, fs.readFileSync(join(folder, name), "utf8")]),
    );
  };

  beforeEach(() => {
    root = newFolder();
    path = recordPath(root, 31_337);
    writeWhole(path, "old");
  });

  for (const [what, stage, reason] of FAULTS) {
    it(`stays as it was, with its backup and nothing else, if the disk ${what}`, async () => {
      writeWhole(`${path}.bak`, "older");
      stage();
      expect(() => writeWhole(path, "new")).to.throw(`Cannot write ${path}: ${reason}.`);
      expect(() => backUpRecord(root, 31_337)).to.throw(`Cannot write ${path}.bak: ${reason}.`);
      const locking = withRecordLocked(root, 31_337, async () => expect.fail("It ran without the lock."));
      await expect(locking).to.be.rejectedWith(`Cannot write ${path}.lock: ${reason}.`);
      expect(contents()).to.deep.equal({ "31337.json": "old", "31337.json.bak": "older" });
    });
  }

  it("stays as it was if the system really cuts a write short", () => {
    const script = `require("./cli/files").writeWhole(process.argv[1], "x".repeat(5000))`;
    const node = [process.execPath, "-r", "ts-node/register/transpile-only", "-e", script, path];
    // Coverage comes in through NODE_OPTIONS, and its own files would meet the limit first.
    const limited = 'unset NODE_OPTIONS && ulimit -f 2 && exec "$@"';
    const { stderr } = spawnSync("sh", ["-c", limited, "sh", ...node], { encoding: "utf8" });
    expect(stderr).to.include(`Cannot write ${path}: file too large.`);
    expect(contents()).to.deep.equal({ "31337.json": "old" });
  });

  it("keeps its permissions, and a link to it", () => {
    fs.chmodSync(path, 0o600);
    const link = join(root, "link.json");
    fs.symlinkSync(path, link);
    writeWhole(link, "new");
    expect([contents(), fs.statSync(path).mode & 0o777]).to.deep.equal([{ "31337.json": "new" }, 0o600]);
  });

  it("clears away what a killed command left, but not what a living one is writing", () => {
    const [dead, living] = [spawnSync("true").pid, process.ppid].map((pid) => `.1.json.tickwork-${pid}.tmp`);
    for (const name of [dead, living, "notes.tmp"]) writeFileSync(join(root, "deployments", name), "");
    writeWhole(path, "new");
    expect(contents()).to.have.keys("31337.json", living, "notes.tmp");
  });

  for (const hasLinks of [true, false]) {
    it(`is created only once, on a file system ${hasLinks ? "with" : "without"} links`, () => {
      if (!hasLinks) replace("linkSync", () => fail(NOT_PERMITTED));
      expect(["first", "second"].map((text) => createWhole(`${path}.lock`, text))).to.deep.equal([true, false]);
      expect(contents()).to.deep.equal({ "31337.json": "old", "31337.json.lock": "first" });
    });
  }

  it("is locked in spite of a lock that is empty or garbled", async () => {
    for (const text of ["", "-1", "\0\0"]) {
      writeFileSync(`${path}.lock`, text);
      const held = await withRecordLocked(root, 31_337, async () => contents()["31337.json.lock"]);
      expect([held, contents()]).to.deep.equal([`${process.pid}`, { "31337.json": "old" }]);
    }
  });
});

describe("A deployment whose disk fills up", () => {
  const anvil = useAnvil();

  it("stops with a whole record each time, and then finishes with nothing sent twice", async () => {
    const place = { folder: newFolder(), env: { RPC_URL: anvil.url, PRIVATE_KEY: NODE_KEY } };
    const record = () => parseRecord(fs.readFileSync(recordPath(place.folder, 31_337)));
    let room: number;
    replace("writeFileSync", (file, bytes) => {
      writeFileSync(file, bytes.subarray(0, room));
      if (bytes.length > room) fail(NO_SPACE);
    });
    for (room of [2_000, 2_100, 2_200, 2_300, 5_000, 8_000]) {
      const { code, stderr } = await tickwork("deploy --yes", place);
      expect([code, record().isComplete]).to.deep.equal([1, false]);
      expect(stderr).to.include("no space left on device").and.include("sends nothing twice");
      expect(fs.readdirSync(join(place.folder, "deployments"))).to.deep.equal(["31337.json"]);
    }
    room = Infinity;
    await textOf("deploy --yes", place);
    const steps = Object.keys(record().transactions).length;
    await expectSentOnce(anvil.provider, new Wallet(NODE_KEY).address, record(), steps);
  });
});
