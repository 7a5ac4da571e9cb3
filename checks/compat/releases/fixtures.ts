import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, brotliDecompressSync } from "node:zlib";
import type { StoredBlock } from "./chain";
import type { Results } from "./results";

/** A deployment that a release made and used, and what that release's SDK found in it. */
export interface Fixture {
  version: string;
  blocks: StoredBlock[];
  /** The text of the deployment record. */
  record: string;
  expected: Expected;
}

interface Expected {
  /** The readings of the deployment as it is stored. */
  before: Results;
  /** The result of each action, in the order in which they ran. */
  actions: Results;
  /** The readings after all the actions. */
  after: Results;
}

const FIXTURES = join(__dirname, "..", "..", "..", "test", "fixtures", "releases");

export function readFixtures(parent: string = FIXTURES): Fixture[] {
  const folders = readdirSync(parent, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  if (folders.length === 0) throw new Error(`${parent} has no release's deployment. Restore it from Git.`);
  return folders.map(({ name }) => readFixture(name, parent));
}

export function readFixture(version: string, parent: string = FIXTURES): Fixture {
  const read = (file: string): Buffer => readFileSync(join(parent, version, file));
  return {
    version,
    blocks: JSON.parse(brotliDecompressSync(read("blocks.json.br")).toString()) as StoredBlock[],
    record: read("record.json").toString(),
    expected: JSON.parse(read("expected.json").toString()) as Expected,
  };
}

export function writeFixture({ version, blocks, record, expected }: Fixture, parent: string = FIXTURES): void {
  const folder = join(parent, version);
  if (existsSync(folder)) throw new Error(`${folder} exists, and a release's deployment is never made again.`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "blocks.json.br"), brotliCompressSync(JSON.stringify(blocks)));
  writeFileSync(join(folder, "record.json"), record);
  writeFileSync(join(folder, "expected.json"), `${JSON.stringify(expected, undefined, 1)}\n`);
}
