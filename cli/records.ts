// Deployment records on disk: deployments/<chain id>.json in a folder.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { sync as writeAtomically } from "write-file-atomic";
import { MAX_RECORD_LENGTH, parseRecord, TickworkError, type DeploymentRecord } from "../sdk";
import { isDevelopmentChain } from "./chains";
import { onDisk } from "./files";

export function recordPath(folder: string, chainId: number): string {
  return join(folder, "deployments", `${chainId}.json`);
}

export function loadRecord(folder: string, chainId: number): DeploymentRecord | undefined {
  const path = recordPath(folder, chainId);
  if (!existsSync(path)) return undefined;
  const theRecord = `The deployment record ${path}`;
  if (onDisk("read", path, () => statSync(path)).size > MAX_RECORD_LENGTH) {
    const sentence = `${theRecord} is larger than ${MAX_RECORD_LENGTH} bytes.`;
    throw new TickworkError("MalformedRecord", sentence, "Restore it from a copy, or mend it.");
  }
  try {
    return parseRecord(onDisk("read", path, () => readFileSync(path)));
  } catch (error) {
    throw (error as TickworkError).reword(({ name }) => (name === "theRecord" ? theRecord : undefined));
  }
}

export function requireRecord(folder: string, chainId: number): DeploymentRecord {
  const record = loadRecord(folder, chainId);
  if (record) return record;
  const sentence = `There is no deployment on chain ${chainId}: ${recordPath(folder, chainId)} does not exist.`;
  throw new TickworkError("NoDeployment", sentence, "Run `tickwork deploy`, or go to the folder where that was done.");
}

/** Whenever the process dies, the file holds the whole of the old record or of the new. */
export function saveRecord(folder: string, record: DeploymentRecord): void {
  const path = recordPath(folder, record.chainId);
  onDisk("write", path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeAtomically(path, `${JSON.stringify(record, undefined, 2)}\n`);
  });
}

/** Copies a record that is about to be replaced. Of a local chain's, which die with their node, one copy is kept. */
export function backUpRecord(folder: string, chainId: number): string | undefined {
  const path = recordPath(folder, chainId);
  if (!existsSync(path)) return undefined;
  const copy = isDevelopmentChain(chainId) ? `${path}.bak` : `${path}.${Date.now()}.bak`;
  onDisk("write", copy, () => copyFileSync(path, copy));
  return copy;
}

/** Two commands that carried on from one record would each send its next step. */
export async function withRecordLocked<T>(folder: string, chainId: number, work: () => Promise<T>): Promise<T> {
  const lock = `${recordPath(folder, chainId)}.lock`;
  onDisk("write", lock, () => {
    mkdirSync(dirname(lock), { recursive: true });
    const holder = existsSync(lock) ? Number(readFileSync(lock, "utf8")) : undefined;
    if (holder && isAnotherProcess(holder)) {
      const sentence = `Process ${holder} is deploying to chain ${chainId} from this folder.`;
      throw new TickworkError(
        "RecordNotSaved",
        sentence,
        `Wait for it, or remove ${lock} if it is some other program.`,
      );
    }
    if (holder !== undefined) rmSync(lock);
    writeFileSync(lock, String(process.pid), { flag: "wx" });
  });
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/** A killed command leaves its lock behind, and in a container the next one has the same id. */
function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
