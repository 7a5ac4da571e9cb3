import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import * as v from "valibot";
import { Balances, BalancesDelta, parseRecord, TokenRegistry } from "../../sdk";
import { PLAN } from "../../sdk/records/plan";
import { addressesIn } from "../../sdk/records/connect";
import { throws } from "../support/sdk/refusals";

// The fixtures are what the first release wrote. Never edit or regenerate them: a new format gets a folder of its own.
const bytesOf = (name: string) => readFileSync(join(__dirname, "..", "fixtures", "version-1", `${name}.json`));
const jsonOf = (name: string) => JSON.parse(bytesOf(name).toString());

const E18 = 10n ** 18n;
const DEPLOYER = "0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266";
const WETH = "0x3Aa5ebB10DC797CAC828524e59A333d0A371443c";
const USDC = "0x322813Fd9A801c5507c9de605d63CEA4f2CE6c44";
const DAI = "0x09635F643e140090A9A8Dcd712eD6285858ceBef";
const WBTC = "0xE6E340D132b5f46d1e472DebcD681B2aBc16e57E";
const WRAPPED_COIN = "0x0165878A594ca255338adfa4d48449f69242Eb8F";

describe("A deployment record of version 1", () => {
  it("opens whole", () => {
    for (const name of ["record-finished", "record-interrupted"]) {
      const record = parseRecord(bytesOf(name));
      const saved = jsonOf(name);
      expect(record).to.deep.equal(saved);
      expect(Object.keys(record.transactions)).to.deep.equal(Object.keys(saved.transactions));
    }
  });

  it("gives a finished deployment's contracts, tokens and upgrade", () => {
    const record = parseRecord(bytesOf("record-finished"));
    expect(record).to.deep.include({ version: 1, chainId: 31337, upgrades: 1, tokens: [WETH, USDC, DAI, WBTC] });
    expect(addressesIn(record)).to.deep.equal({
      clamm: "0xDc64a140Aa3E981100a9becA4E685f962f0cF6C9",
      factory: "0x5FC8d32690cc91D4c39d9d3abcBD16989F875707",
      wrappedNative: WRAPPED_COIN,
      router: "0xa513E6E4b8f2a923D98304ec87F64353C4D5C853",
      quoter: "0x2279B7A0a67DB372996a5FaB50D91eAA73d2eBe6",
      positions: "0x610178dA211FEF7D417bC0e6FeD39F05609AD788",
      reader: "0xB7f8BC63BbcaD18155201308C8f3540b07f84F5e",
      escrow: "0x0DCd1Bf9A1b36cE34237eEaFef220932846BCD82",
      distributor: "0x0B306BF915C4d645ff596e518fAf3F9669b97016",
    });
    expect(record.contracts["upgrade1.clammImplementation"]).to.include({
      address: "0x36C02dA8a0983159322a80FFE9F24b1acfF8B570",
      source: "contracts/clamm/ClammUpgradeable.sol:ClammUpgradeable",
    });
    expect(record.transactions["upgrade1.setCode"]).to.include({ from: DEPLOYER, nonce: 48, block: 49 });
  });

  it("gives the options that it was begun with", () => {
    expect(v.parse(PLAN, parseRecord(bytesOf("record-finished")).options)).to.deep.include({
      protocolFee: 10n ** 11n,
      binProtocolFee: 10n ** 11n,
      upgradeable: true,
      handToTimelock: false,
      sandbox: true,
      newToken: { name: "Tickwork", symbol: "TICK", supply: 1_000_000n * E18 },
      escrow: { name: "Tickwork Votes", symbol: "veTICK" },
      governance: {
        votingDelay: 86_400,
        votingPeriod: 604_800,
        timelockDelay: 172_800,
        proposalThreshold: 1_000n * E18,
        quorumPercent: 4,
      },
    });
  });

  it("gives an interrupted deployment's last transaction, sent and not yet mined", () => {
    const record = parseRecord(bytesOf("record-interrupted"));
    expect(Object.keys(record.contracts)).to.deep.equal(["positionsModule", "adminModule", "viewsModule"]);
    expect(record.transactions.clamm).to.deep.equal({
      from: DEPLOYER,
      nonce: 3,
      afterBlock: 3,
      digests: ["0x9f62e33aee3d4b2d1eb8dfa4eb12965f31799fb0565839348ba91a1654f99a9e"],
      hash: "0x84d187302425fba987a561a72a2b94ee303357332af6fed2a5a93e1ac7631d6b",
    });
    throws(() => addressesIn(record), "NoDeployment", "The deployment on chain 31337 is not finished.");
  });

  it("is refused if a contract's name is not plain, and the error names it", () => {
    const record = jsonOf("record-finished");
    const contracts = { ...record.contracts, "bad\nname": record.contracts.clamm };
    throws(
      () => parseRecord({ ...record, contracts }),
      "MalformedRecord",
      'contracts."bad\\nname" must be a plain name',
    );
  });

  it("is told from a later version, whatever that holds, and from one without a version", () => {
    for (const later of [{ ...jsonOf("record-finished"), version: 999 }, { version: 999 }]) {
      const { remedy } = throws(() => parseRecord(later), "MalformedRecord", "has format 999, which is newer than");
      expect(remedy).to.equal("Install a later version of Tickwork.");
    }
    throws(() => parseRecord({ ...jsonOf("record-finished"), version: undefined }), "MalformedRecord", "version must");
  });
});

describe("Ledger JSON of version 1", () => {
  const KINDS = { "ledger-balances": Balances, "ledger-delta": BalancesDelta, "ledger-registry": TokenRegistry };

  it("gives balances", () => {
    expect([...Balances.fromJSON(bytesOf("ledger-balances"))]).to.deep.equal([
      [1, 9_998_412343611697195036n],
      [2, 7_867_862366247129827190n],
      [3, 12_586_585_342469000000000000n],
      [4, 9_000_000n * E18],
      [5, 150n * E18],
      [6, 1_000_000n * E18],
      [7, 0n],
    ]);
  });

  it("gives a delta", () => {
    expect([...BalancesDelta.fromJSON(bytesOf("ledger-delta"))]).to.deep.equal([
      [1, -1_500000000000000000n],
      [3, 4_482_899292000000000000n],
    ]);
  });

  it("gives a registry, under which the delta is a sale of 1.5 ETH", () => {
    const registry = TokenRegistry.fromJSON(bytesOf("ledger-registry"));
    expect([...registry].map(({ id, address, symbol, decimals }) => [id, address, symbol, decimals])).to.deep.equal([
      [1, ZeroAddress, "ETH", 18],
      [2, WETH, "WETH", 18],
      [3, USDC, "USDC", 6],
      [4, DAI, "DAI", 18],
      [5, WBTC, "WBTC", 8],
      [6, "0xA51c1fc2f0D1a1b8494Ed1FE312d7C3a78Ed91C0", "TICK", 18],
      [7, WRAPPED_COIN, "WCOIN", 18],
    ]);
    const amounts = registry.amountsOf(BalancesDelta.fromJSON(bytesOf("ledger-delta")));
    expect(amounts.map(({ units }) => units)).to.deep.equal([-1_500000000000000000n, 4_482_899292n]);
  });

  it("is saved again as it was, and may state its version", () => {
    for (const [name, Kind] of Object.entries(KINDS)) {
      for (const saved of [bytesOf(name), { version: 1, ...jsonOf(name) }]) {
        expect(Kind.fromJSON(saved).toJSON()).to.deep.equal(jsonOf(name));
      }
    }
  });

  it("is told from a later version, whatever that holds, and from a version that is none", () => {
    for (const [name, Kind] of Object.entries(KINDS)) {
      const later = [{ ...jsonOf(name), version: 999 }, '{"version": 999, "a": {"1": "5"}, "b": {"1": "6"}}'];
      for (const saved of later) {
        const { remedy } = throws(() => Kind.fromJSON(saved), "MalformedLedger", "has format 999, which is newer than");
        expect(remedy).to.equal("Install a later version of Tickwork.");
      }
      for (const version of [0, 1.5, "1", null]) {
        throws(() => Kind.fromJSON({ ...jsonOf(name), version }), "MalformedLedger", "where the number 1 must stand");
      }
    }
  });
});
