// Deployment records on disk: deployments/<chain id>.json in a folder.
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { MAX_RECORD_LENGTH, parseRecord, TickworkError, type DeploymentRecord } from "../sdk";
import { isDevelopmentChain } from "./chains";
import { createWhole, isAnotherProcess, onDisk, writeWhole } from "./files";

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

export function saveRecord(folder: string, record: DeploymentRecord): void {
  writeWhole(recordPath(folder, record.chainId), `${JSON.stringify(record, undefined, 2)}\n`);
}

/** Copies a record that is about to be replaced. Of a local chain's, which die with their node, one copy is kept. */
export function backUpRecord(folder: string, chainId: number): string | undefined {
  const path = recordPath(folder, chainId);
  if (!existsSync(path)) return undefined;
  const copy = isDevelopmentChain(chainId) ? `${path}.bak` : `${path}.${Date.now()}.bak`;
  const bytes = onDisk("read", path, () => readFileSync(path));
  writeWhole(copy, bytes);
  return copy;
}

/** Two commands that carried on from one record would each send its next step. */
export async function withRecordLocked<T>(folder: string, chainId: number, work: () => Promise<T>): Promise<T> {
  const lock = `${recordPath(folder, chainId)}.lock`;
  if (existsSync(lock)) {
    const holder = Number(onDisk("read", lock, () => readFileSync(lock, "utf8")));
    if (isAnotherProcess(holder)) throw locked(`Process ${holder}`, chainId, lock);
    onDisk("write", lock, () => rmSync(lock, { force: true }));
  }
  if (!createWhole(lock, String(process.pid))) throw locked("Another process", chainId, lock);
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

function locked(holder: string, chainId: number, lock: string): TickworkError {
  const sentence = `${holder} is deploying to chain ${chainId} from this folder.`;
  return new TickworkError("RecordNotSaved", sentence, `Wait for it, or remove ${lock} if it is some other program.`);
}
