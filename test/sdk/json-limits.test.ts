import { readFileSync } from "node:fs";
import { expect } from "chai";
import { getAddress, toBeHex } from "ethers";
import fc from "fast-check";
import * as sdk from "../../sdk";
import { checkOutline } from "../../sdk/base/json-outline";
import { FIRST_SEED } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const LEDGERS = [sdk.Balances, sdk.BalancesDelta, sdk.TokenRegistry];
const COIN = `"1":{"address":"${sdk.NATIVE}","symbol":"ETH","decimals":18}`;

const nested = (depth: number) => `${"[".repeat(depth)}${"]".repeat(depth)}`;

describe("Saved JSON", () => {
  const expectRefused = (text: string, fault: string) => {
    for (const ledger of LEDGERS) throws(() => ledger.fromJSON(text), "MalformedLedger", fault);
  };

  it("is refused for its depth or its number of values before it is parsed", () => {
    // None of these is closed, which the parser would say first.
    expectRefused(`{"1":${"[".repeat(33)}`, "is nested more than 32 levels deep");
    expectRefused('{"1":'.repeat(33), "is nested more than 32 levels deep");
    expectRefused(`{"1":[${"0,".repeat(500_000)}`, "has more than 500000 values");
    throws(() => sdk.parseRecord("[".repeat(33)), "MalformedRecord", "is nested more than 32 levels deep");
    throws(() => sdk.parseRecord(`[${"{},".repeat(30_000)}`), "MalformedRecord", "has more than 50000 values");
  });

  it("is refused in a short sentence for ten million digits, wherever they stand", () => {
    const digits = "9".repeat(10_000_000);
    for (const text of [`{"1":"${digits}"}`, `{"${digits}":"1"}`, `{"1":${digits}}`, `{"version":"${digits}"}`]) {
      for (const ledger of LEDGERS) {
        expect(throws(() => ledger.fromJSON(text), "MalformedLedger").message).to.have.lengthOf.below(250);
      }
    }
    const long = sdk.TokenRegistry.fromJSON(`{${COIN.replace("ETH", digits)}}`);
    expect(long.coin.symbol).to.equal(`${"9".repeat(31)}…`);
  });

  it("is refused for a key that it has twice, however that is written", () => {
    expectRefused('{"1":"5","\\u0031":"6"}', "has token 1 twice");
    expectRefused(`{${COIN.replace("}", ',"decimals":6}')}}`, 'has the key "decimals" twice');
  });

  it("is refused with the character or the place at which it stops being JSON", () => {
    expectRefused('// Saved today\n{"1":"5"}', 'because of an unexpected "/".');
    expectRefused('{"1":"5",}', "at position 9.");
  });

  it("is still known to be of a later format, whatever that nests or repeats", () => {
    expectRefused(`{"version":2,"a":${nested(20)},"a":1}`, "has format 2");
  });

  it("opens at its limits, and with brackets in its strings", () => {
    const entries = Array.from({ length: 100_000 }, (_, id) => `"${id}":"${id}"`);
    expect(sdk.Balances.fromJSON(`{${entries}}`).get(99_999)).to.equal(99_999n);

    const token = { address: getAddress(toBeHex(7, 20)), symbol: '\\"[{:,\\', decimals: 6 };
    expect(sdk.TokenRegistry.fromJSON(`{${COIN},"2":${JSON.stringify(token)}}`).get(2)).to.include(token);

    const record = JSON.parse(readFileSync("test/fixtures/version-1/record-finished.json", "utf8"));
    const noted = { ...record, note: "[".repeat(100), deep: JSON.parse(nested(31)) };
    expect(sdk.parseRecord(JSON.stringify(noted))).to.deep.include({ note: noted.note, deep: noted.deep });
  });

  it("is measured to its end, whatever valid JSON comes first", () => {
    const rules = { malformed: (fault) => new Error(fault), onRepeat: () => expect.fail("No key is repeated.") };
    const property = fc.property(fc.json({ maxDepth: 5, stringUnit: "binary-ascii" }), (text) => {
      checkOutline(text, rules);
      expect(() => checkOutline(`[${text},${nested(32)}]`, rules)).to.throw("nested");
    });
    fc.assert(property, { seed: FIRST_SEED, numRuns: 300 });
  });
});
