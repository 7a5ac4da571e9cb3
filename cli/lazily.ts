import { createRequire } from "node:module";

/** Loads a module when it is needed. A relative path counts from this folder. */
export function lazily<Module>(name: string): Module {
  return createRequire(__filename)(name) as Module;
}
