// Every file that the command line writes goes through here, so that none is ever seen in part.
import {
  chmodSync,
  closeSync,
  constants,
  copyFileSync,
  existsSync,
  fsyncSync,
  linkSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { TickworkError } from "../sdk/engine";

/** A file is written under such a name, with the id of the process, until it is known to be whole. */
const DRAFT = /^\..+\.tickwork-(\d+)\.tmp$/;

/** Runs file operations, and turns the system's error into a sentence. */
export function onDisk<T>(verb: "read" | "write", path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const [, reason] = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0) ?? [];
    throw reason ? fileFailed(verb, path, reason, cause) : cause;
  }
}

/** Whatever fails, and whenever the process dies, the file holds all that it held or all of `data`. */
export function writeWhole(path: string, data: string | Buffer): void {
  onDisk("write", path, () => {
    const isThere = existsSync(path);
    const target = isThere ? realpathSync(path) : path;
    withDraft(target, data, (draft) => {
      if (isThere) ifSupported(() => chmodSync(draft, statSync(target).mode));
      renameSync(draft, target);
    });
    // Until the folder is on the disk too, a power cut could bring the old file back.
    ifSupported(() => withOpen(dirname(target), "r", fsyncSync));
  });
}

/** The same for a file that must be new. It gives false if there is one already, so only one process can succeed. */
export function createWhole(path: string, data: string): boolean {
  return onDisk("write", path, () =>
    withDraft(path, data, (draft) => {
      try {
        // Some file systems have no links.
        if (!ifSupported(() => linkSync(draft, path))) copyFileSync(draft, path, constants.COPYFILE_EXCL);
        return true;
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
        throw error;
      }
    }),
  );
}

/** A killed command leaves its files behind, and in a container the next one has the same id. */
export function isAnotherProcess(pid: number): boolean {
  try {
    return pid > 0 && pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Puts `data` on the disk beside `path`, and reads it back before `publish` may use it. */
function withDraft<T>(path: string, data: string | Buffer, publish: (draft: string) => T): T {
  const folder = dirname(path);
  const draft = join(folder, `.${basename(path)}.tickwork-${process.pid}.tmp`);
  const bytes = Buffer.from(data);
  mkdirSync(folder, { recursive: true });
  removeAbandonedDrafts(folder);
  try {
    withOpen(draft, "wx", (file) => {
      writeFileSync(file, bytes);
      fsyncSync(file);
    });
    if (!readFileSync(draft).equals(bytes)) throw fileFailed("write", path, "the disk did not keep what was written");
    return publish(draft);
  } finally {
    rmSync(draft, { force: true });
  }
}

function removeAbandonedDrafts(folder: string): void {
  for (const name of readdirSync(folder)) {
    const [, writer] = DRAFT.exec(name) ?? [];
    if (writer && !isAnotherProcess(Number(writer))) rmSync(join(folder, name), { force: true });
  }
}

function withOpen(path: string, flags: string, use: (file: number) => void): void {
  const file = openSync(path, flags);
  try {
    use(file);
  } finally {
    closeSync(file);
  }
}

/** For a step that not every file system has. It gives whether the step worked. */
function ifSupported(step: () => void): boolean {
  try {
    step();
    return true;
  } catch {
    return false;
  }
}

function fileFailed(verb: string, path: string, reason: string, cause?: unknown): TickworkError {
  const remedy = "Check the path, its permissions and the room on the disk.";
  return new TickworkError("FileFailed", `Cannot ${verb} ${path}: ${reason}.`, remedy, { cause });
}
