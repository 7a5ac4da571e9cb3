import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterThisFile } from "./cleanup";

/** An empty folder that lasts until the test file ends. */
export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-test-"));
  afterThisFile(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
