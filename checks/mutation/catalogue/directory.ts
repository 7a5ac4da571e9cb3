import type { Mutant } from "../mutant";

export const directory: Mutant[] = [
  {
    name: "directory/lists-an-empty-address",
    file: "clamm/ModuleDirectory.sol",
    find: "contractAt(nfts)",
    replace: "nfts",
    test: "clamm/directory",
  },
  {
    name: "directory/older-module-passes",
    file: "clamm/ClammFront.sol",
    find: "_moduleAt(listed.extras, modulesGeneration)",
    replace: "listed.extras",
    test: "clamm/deployment",
  },
  {
    name: "directory/upgrade-drops-it",
    file: "clamm/ClammUpgradeable.sol",
    find: "_hasDirectory() ? GENERATION : GENERATION_WITHOUT_DIRECTORY",
    replace: "GENERATION",
    test: "clamm/directory",
  },
  {
    name: "directory/any-module-fills-orders",
    file: "clamm/ModuleDirectory.sol",
    find: "revert NotACrossingsModule(module);",
    replace: "return module;",
    test: "clamm/directory",
  },
];
