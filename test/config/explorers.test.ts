import { Etherscan } from "@nomicfoundation/hardhat-verify/etherscan";
import { expect } from "chai";
import { toQuantity } from "ethers";
import { explorerFor } from "../../config/explorers";

const ETHERSCAN_API_KEY = "for-etherscan";
const EXPLORER_API_URL = "http://127.0.0.1:4000/api";

/** The client that the plugin would make of these settings. Nothing is asked of it. */
async function clientFor(chainId: number, settings: Record<string, string>) {
  const provider = { send: async () => toQuantity(chainId) } as never;
  const { apiKey, customChains } = await explorerFor({ name: "custom", provider }, settings);
  const chain = await Etherscan.getCurrentChainConfig("custom", provider, customChains);
  const { warn } = console;
  // The plugin calls a key for one explorer deprecated.
  console.warn = () => {};
  try {
    return Etherscan.fromChainConfig(apiKey, chain);
  } finally {
    console.warn = warn;
  }
}

describe("The explorer to verify on", () => {
  for (const [name, chainId] of Object.entries({
    Sepolia: 11_155_111,
    "OP Sepolia": 11_155_420,
    Hoodi: 560_048,
    Linea: 59_144,
  })) {
    it(`is Etherscan on ${name}, given only its key`, async () => {
      const expected = { apiUrl: "https://api.etherscan.io/v2/api", apiKey: ETHERSCAN_API_KEY, chainId };
      expect(await clientFor(chainId, { ETHERSCAN_API_KEY })).to.include(expected);
    });
  }

  it("keeps the site of a chain that the plugin knows, for its links", async () => {
    expect(await clientFor(11_155_111, { ETHERSCAN_API_KEY })).to.include({
      browserUrl: "https://sepolia.etherscan.io",
    });
  });

  it("is the one at EXPLORER_API_URL, which gets its own key and never Etherscan's", async () => {
    const settings = { ETHERSCAN_API_KEY, EXPLORER_API_URL };
    expect(await clientFor(1, settings)).to.include({ apiUrl: EXPLORER_API_URL, apiKey: "none" });
    expect(await clientFor(1, { ...settings, EXPLORER_API_KEY: "its-own" })).to.include({ apiKey: "its-own" });
  });

  for (const [what, chainId, settings, cause] of [
    ["another explorer's key without its URL", 1, { EXPLORER_API_KEY: "its-own" }, "Set ETHERSCAN_API_KEY, or else"],
    ["a URL that is none", 1, { EXPLORER_API_URL: "blockscout" }, "EXPLORER_API_URL is not an http"],
    ["Etherscan on a local chain", 31_337, { ETHERSCAN_API_KEY }, "Chain 31337 is a local one"],
  ] as const) {
    it(`is not chosen from ${what}`, () => expect(clientFor(chainId, settings)).to.be.rejectedWith(cause));
  }
});
