import { getSystemErrorMap } from "node:util";
import { TickworkError } from "../sdk/engine";

/** Runs file operations, and turns the system's error into a sentence. */
export function onDisk<T>(verb: "read" | "write", path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    const [, reason] = getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0) ?? [];
    if (!reason) throw cause;
    const sentence = `Cannot ${verb} ${path}: ${reason}.`;
    throw new TickworkError("FileFailed", sentence, "Check the path, its permissions and the disk.", { cause });
  }
}
