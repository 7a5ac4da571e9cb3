import { expect } from "chai";
import { ethers } from "hardhat";
import { profileTransaction, PURPOSES, refundOf, totalOf } from "../../bench/profile/profile";
import { formatProfile } from "../../bench/profile/report";
import { programCounters, unpackSourceMap } from "../../bench/profile/sources";
import { instructionCostsOf } from "../../bench/profile/trace";
import { E18, loadExchange, NATIVE } from "../support/exchange";

/** Expected figures are from the EVM's schedule: 2,100 for a cold read, 2,900 to change a word, 20,000 to fill one. */
describe("The profiler", () => {
  async function profile(sent, tokens = []) {
    const entries = await profileTransaction(
      (await sent).hash,
      tokens.map(({ target }) => target),
    );
    const spentOn = (purpose: string) => entries.filter((entry) => entry.purpose === purpose);
    return {
      entries,
      spentOn,
      gas: Object.fromEntries(PURPOSES.map((purpose) => [purpose, totalOf(spentOn(purpose))])),
    };
  }

  it("accounts for a transfer, and for the refund of the word that it empties", async () => {
    const [sender] = await ethers.getSigners();
    const token = await ethers.deployContract("TestToken", ["T", 18]);
    await token.mint(sender, 5n);
    const { gas } = await profile(token.transfer(`0x${"11".repeat(20)}`, 5n));
    expect(gas).to.include({
      "intrinsic cost": 21_000,
      calldata: (4 + 20 + 1) * 16 + (12 + 31) * 4,
      "storage reads": 2 * 2_100,
      "storage writes": 2_900 + 20_000,
      logs: 375 + 3 * 375 + 32 * 8,
      "token calls": 0,
      refunds: -4_800,
    });
  });

  it("keeps the tokens' storage and logs out of a swap's own, and names the functions that compute", async () => {
    const { open, sell, X, Y } = await loadExchange();
    await open(-1_000, 1_000);
    const { gas, spentOn } = await profile(sell(true, 10n ** 9n), [X, Y]);
    expect(gas).to.include({
      "storage reads": 2 * 2_100,
      "storage writes": 2_900,
      "transient storage": 3 * 100,
      logs: 375 + 3 * 375 + 6 * 32 * 8,
      "other calls": 0,
      refunds: 0,
    });
    // Two cold accounts, and four balances that change.
    expect(gas["token calls"]).to.be.above(2 * 2_600 + 4 * 5_000);
    const origins = spentOn("computation").map(({ origin }) => origin);
    expect(origins.find((origin) => origin.function === "TickMath.sqrtPriceAt").line).to.match(/^TickMath\.sol:\d+$/);
  });

  it("gives a crossing's writes to functions that can write, and names no entry point but the one called", async () => {
    const { open, sell, X, Y } = await loadExchange();
    await open(-1_000, 1_000);
    await open(10, 1_000);
    const { entries, spentOn } = await profile(sell(false, E18 / 100n), [X, Y]);
    const writes = spentOn("storage writes");
    expect(totalOf(writes.filter(({ origin }) => origin.function === "Ticks.turn"))).to.equal(2 * 2_900);
    expect(writes.filter(({ origin }) => ["pure", "view"].includes(origin.mutability))).to.deep.equal([]);
    const entryPoints = entries.flatMap(({ origin }) => (origin?.selector ? [origin.function] : []));
    expect([...new Set(entryPoints)]).to.deep.equal(["SwapEntry.swap"]);
  });

  it("refuses a remainder that cannot be a refund", () => {
    expect([refundOf(1_000, 1_000), refundOf(1_000, 800)]).to.deep.equal([0, 200]);
    for (const used of [1_001, 799]) expect(() => refundOf(1_000, used)).to.throw(`spends 1000 gas, but ${used} was`);
  });

  it("follows a call into a module", async () => {
    const { open, X, Y } = await loadExchange();
    const { gas, spentOn } = await profile(open(-1_000, 1_000), [X, Y]);
    expect(gas["other calls"]).to.equal(2_600);
    expect(spentOn("computation").map(({ origin }) => origin.function)).to.include("Ticks.addTick");
  });

  it("counts a payment of coin as a token call, less the stipend that comes back", async () => {
    const { open, sell, createPool, X } = await loadExchange();
    const key = await createPool(NATIVE, X);
    await open(-1_000, 1_000, 10n ** 24n, key);
    const { gas, spentOn } = await profile(sell(false, E18 / 1_000n, key), [X]);
    expect(spentOn("token calls").at(-1).gas).to.equal(100 + 9_000 - 2_300);
    expect(gas).to.include({ "other calls": 0, refunds: 0 });
  });

  it("charges a call for itself, and not for the gas that it forwards", () => {
    const step = (op, gas, gasCost, depth, stack = []) => ({ pc: 0, op, gas, gasCost, depth, stack });
    const steps = [
      step("CALL", 9_000, 8_900, 1, ["ab", "ff"]),
      step("SLOAD", 6_300, 2_100, 2),
      step("STOP", 4_200, 0, 2),
      step("STOP", 4_300, 0, 1),
    ];
    const charges = instructionCostsOf(steps, "0xCD");
    expect(charges.map(({ gas }) => gas)).to.deep.equal([2_600, 2_100, 0, 0]);
    expect(charges.map(({ frame }) => BigInt(frame.code))).to.deep.equal([0xcdn, 0xabn, 0xabn, 0xcdn]);
  });

  it("reads code and source maps as the compiler writes them", () => {
    expect(programCounters(ethers.getBytes("0x5f60ff61ffff01"))).to.deep.equal([0, 1, 3, 6]);
    expect(unpackSourceMap("1:2:1;:9;2:1:2;;::-1:o").map(Object.values)).to.deep.equal([
      [1, 2, 1],
      [1, 9, 1],
      [2, 1, 2],
      [2, 1, 2],
      [2, 1, -1],
    ]);
  });

  it("prints the dearest function first, and sums the slightest", () => {
    const spent = (name, gas) => ({ purpose: "computation" as const, gas, origin: { function: name, line: "" } });
    const entries = [spent("a", 300), spent("b", 400), spent("c", 2), spent("a", 297), spent("d", 1)];
    const lines = formatProfile("S1", entries, "function").replace(/ +/g, " ").split("\n");
    expect(lines).to.include("total 1,000 100.0%");
    expect(lines.slice(-3)).to.deep.equal(["a 597 59.7%", "b 400 40.0%", "the rest 3 0.3%"]);
  });
});
