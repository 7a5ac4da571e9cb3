// An optional contract that the package does not have. Declaring it takes what a real one does: a row in each of two
// tables. This is JavaScript so that a command in a process of its own can load it too, with --require.
const { dirname, join } = require("node:path");

const SUPPLY = 1_000n;

/** Declares it to the SDK in a folder, and gives a function that undoes that. */
function declareFaucet(root) {
  const { OPTIONAL_CONTRACTS } = require(join(root, "sdk/abi/contracts"));
  const { ADD_ONS } = require(join(root, "sdk/deploy/add-ons"));
  const { TestToken__factory } = require(join(root, "typechain-types"));

  OPTIONAL_CONTRACTS.faucet = TestToken__factory.connect;
  ADD_ONS.push({
    contracts: ["faucet"],
    async build(builder, { escrow }) {
      await builder.create("faucetHelper", "BatchReader");
      const faucet = await builder.create("faucet", "TestToken", "DRIP", 0);
      const data = TestToken__factory.createInterface().encodeFunctionData("mint", [escrow, SUPPLY]);
      await builder.call("faucet.fill", 70_000n, { to: faucet, data });
      return { faucet };
    },
  });
  return () => {
    delete OPTIONAL_CONTRACTS.faucet;
    ADD_ONS.pop();
  };
}

if (module.isPreloading) declareFaucet(dirname(dirname(process.argv[1])));

module.exports = { declareFaucet, SUPPLY };
