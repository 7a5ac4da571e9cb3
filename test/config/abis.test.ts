import { expect } from "chai";
import { Interface } from "ethers";
import { artifacts } from "hardhat";

const fragmentsOf = (abi) =>
  new Interface(abi).fragments
    .filter(({ type }) => type !== "constructor")
    .map((fragment) => JSON.stringify(JSON.parse(fragment.format("json")), present))
    .sort();
/** A signature does not say that a parameter is not indexed. */
const present = (_key: string, value: unknown) => (value === false ? undefined : value);

describe("The ABIs that the SDK carries", () => {
  for (const name of ["IClamm", "IBinPool", "Router", "BinPositions", "WrappedNative", "EscrowGovernor"]) {
    it(`have every function, event and error of the compiler's: ${name}`, async () => {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- `import` would bypass ts-node
      const written = require(`../../typechain-types/abis/${name}`)[`${name}Abi`];
      expect(fragmentsOf(written)).to.deep.equal(fragmentsOf((await artifacts.readArtifact(name)).abi));
    });
  }
});
