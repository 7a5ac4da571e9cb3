import { readdirSync, readFileSync } from "node:fs";
import { expect } from "chai";
import solc from "solc";

/** What the interfaces import from outside their folder. */
const VALUE_TYPES = [
  ...["Decimals", "Leg", "Size", "Start"].map((name) => `contracts/clamm/types/${name}.sol`),
  "contracts/bins/types/Pair.sol",
  "contracts/periphery/routing/BinLeg.sol",
];

describe("The interfaces", () => {
  it("compile for an integrator without via-IR, the optimiser or any dependency", () => {
    const files = readdirSync("contracts/interfaces", { recursive: true })
      .map((name) => `contracts/interfaces/${String(name).replaceAll("\\", "/")}`)
      .filter((path) => path.endsWith(".sol"));
    const sources = Object.fromEntries(
      [...files, ...VALUE_TYPES].map((path) => [path, { content: readFileSync(path, "utf8") }]),
    );
    sources["Buyer.sol"] = {
      content: `// SPDX-License-Identifier: MIT
        pragma solidity ^0.8.24;
        import {IClamm} from "contracts/interfaces/IClamm.sol";
        import {PoolKey} from "contracts/interfaces/clamm/ClammTypes.sol";
        import {SqrtPrice, TokenAmount} from "contracts/clamm/types/Decimals.sol";
        contract Buyer {
          function buy(IClamm clamm, PoolKey calldata key) external returns (uint256) {
            return clamm.swap(key, true, TokenAmount.wrap(1), true, SqrtPrice.wrap(0)).amountOut.raw();
          }
          function inspect(IClamm clamm) external view returns (uint256) {
            return clamm.getAllPositions(msg.sender)[0].tokensOwedX.raw();
          }
        }`,
    };
    const settings = { outputSelection: { "*": { "*": ["evm.bytecode.object"] } } };
    const { errors, contracts } = JSON.parse(solc.compile(JSON.stringify({ language: "Solidity", sources, settings })));
    expect(errors ?? []).to.deep.equal([]);
    expect(contracts["Buyer.sol"].Buyer.evm.bytecode.object).not.to.equal("");
  });
});
