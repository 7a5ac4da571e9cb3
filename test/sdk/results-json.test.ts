import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { toBeHex } from "ethers";
import * as sdk from "../../sdk";
import { serialisable } from "../../sdk/base/json";
import { ETH_USDC, loadMarkets, loadWorld } from "../support/sdk/world";

const USDC = { id: 2, address: toBeHex(2, 20), symbol: "USDC", decimals: 6 };
const WETH = { id: 3, address: toBeHex(3, 20), symbol: "WETH", decimals: 18 };

const throughJson = (value: unknown) => JSON.parse(JSON.stringify(value));

/** Writes a result, and each of its parts alone, with the usual replacer of bigints to say what is right. */
function expectWritten(result: object, name: string) {
  const replaced = JSON.stringify(result, (_, each) => (typeof each === "bigint" ? `${each}` : each));
  expect(JSON.stringify(result), name).to.equal(replaced);
  if (Array.isArray(result) || Object.getPrototypeOf(result) === Object.prototype) {
    const fields = Object.keys(result).filter((key) => result[key] !== undefined && typeof result[key] !== "function");
    expect(Object.keys(JSON.parse(replaced)), name).to.deep.equal(fields);
    for (const key of fields) if (Object(result[key]) === result[key]) expectWritten(result[key], `${name}.${key}`);
  } else expect(result, `${name}, an instance of a class,`).to.respondTo("toJSON");
}

describe("JSON.stringify", () => {
  it("writes an amount, a price and portfolios exactly", () => {
    expect(throughJson(new sdk.TokenAmount(USDC, 2n ** 64n))).to.deep.equal({
      value: "18446744073709.551616",
      units: "18446744073709551616",
      token: USDC,
    });
    expect(throughJson(new sdk.Price(WETH, USDC, 1n, 3n))).to.deep.equal({
      value: "0.333333333333",
      base: WETH,
      quote: USDC,
      numerator: "1",
      denominator: "3",
    });
    const portfolios = new sdk.Portfolios(new sdk.TokenRegistry());
    portfolios.open(USDC.address, [[1, 7n]]);
    expect(throughJson(portfolios)).to.deep.equal({ [USDC.address]: { 1: "7" } });
  });

  it("writes an error's fields, whoever added them, and not its cause", () => {
    const details = { values: { held: new sdk.TokenAmount(USDC, 5n) }, args: [[7n]], cause: new Error("https://key") };
    const error = Object.assign(new sdk.TickworkError("BalanceTooLow", "No.", "Wait.", details), { gas: 9n });
    expect(throughJson(error.reword(() => undefined))).to.deep.equal({
      name: "TickworkError",
      code: "BalanceTooLow",
      message: "No. Wait.",
      sentence: "No.",
      remedy: "Wait.",
      values: { held: { value: "0.000005", units: "5", token: USDC } },
      args: [["7"]],
      gas: "9",
    });
  });

  it("changes nothing else about a result, nor about bigints", () => {
    const plain = () => ({ id: 1n, list: [{ at: new Date(0) }, -2n], frozen: Object.freeze({ gas: 3n }) });
    const result = serialisable(plain());
    expect(result).to.deep.equal(plain());
    expect(JSON.stringify(result)).to.equal(
      '{"id":"1","list":[{"at":"1970-01-01T00:00:00.000Z"},"-2"],"frozen":{"gas":"3"}}',
    );
    expect(() => JSON.stringify(plain())).to.throw(TypeError);
  });

  it("writes what every reading and action gives, previewed and sent", async () => {
    const { as, admin, alice, asAlice, asBob, bob, usdc, dai } = await loadMarkets();
    const asAdmin = await as(admin);
    const read = async (name: string, options = {}, exchange = asAlice) => {
      const result = await sdk[name](exchange, options);
      expectWritten(result, name);
      return result;
    };
    const act = async (name: string, options = {}, exchange = asAlice) => {
      const sent = await (await read(name, { ...options, preview: true }, exchange)).send();
      expectWritten(sent, `${name}, sent`);
      return throughJson(sent);
    };

    const bins = { base: "FINE", quote: "DAI" };
    const order = { tokenIn: "ETH", tokenOut: "FINE", amountIn: "1" };
    const { lockup } = await act("lock", { amount: "100", duration: "5 weeks" });
    const second = (await read("lock", { amount: "100", duration: "5 weeks" })).lockup;
    await act("extendLockup", { id: lockup.id, until: second.end.toJSON().replace(/^\d+/, (year) => `${+year + 1}`) });
    await act("mergeLockups", { ids: [lockup, second] });
    await time.increase(7 * 86_400);
    await act("wrapCoin", { amount: "1" });
    await act("unwrapCoin", { amount: "1" });
    await act("createRangePool", { base: "FINE", quote: "USDC", price: "2" });
    await act("createBinPool", { ...ETH_USDC, price: "3000" });
    const range = await act("openRangePosition", { ...ETH_USDC, amounts: { ETH: "1" } });
    const spread = { ...bins, minPrice: "1.95", maxPrice: "2.05", amounts: { DAI: "10" } };
    const { id } = await act("openBinPosition", spread);
    await act("increaseRangePosition", { id: range.id, amounts: { ETH: "1" } });
    await act("increaseBinPosition", { id, ...spread });
    await act("swap", order);
    await act("sweepFees");
    await time.increase(7 * 86_400);

    const lists = ["Tokens", "Balances", "Pools", "RangePositions", "BinPositions", "Lockups", "LockerFees"];
    for (const name of lists) expect(await read(`list${name}`), name).to.not.have.lengthOf(0);
    for (const name of ["getVotes", "getAdministration", "readPortfolios", "replayLogs"]) await read(name);
    for (const name of ["listDepths", "listBins"]) await read(name, bins);
    await read("getToken", { token: "DAI" });
    await read("quoteSwap", order);
    await read("getRangePosition", { id: range.id });
    await read("getBinPosition", { id });

    const snapshot = await read("readSnapshot");
    const poolOf = (engine: string) => snapshot.pools.find((pool) => pool.engine === engine);
    expectWritten(
      sdk.findRoute(snapshot, { tokenIn: usdc.target, tokenOut: dai.target, amountIn: 10n ** 6n }),
      "route",
    );
    expectWritten(sdk.quoteRangeSwap(poolOf("range"), { xToY: true, byAmountIn: true, amount: 10n ** 15n }), "range");
    expectWritten(sdk.quoteBinSwap(poolOf("bins"), { tokenAIn: true, exactOutput: false, amount: 10n ** 20n }), "bins");

    const refusal = await sdk.swap(asBob, { ...order, limit: "9999" }).catch((error) => error);
    expect(throughJson(refusal).values.limit).to.include({ value: "9999" });

    const { farm } = await act("createFarm", { ...bins, minPrice: "1.95", maxPrice: "2.05" });
    await act("depositToFarm", { farm, amounts: { DAI: "10" } });
    await act("setGaugeListed", { farm }, asAdmin);
    await act("voteForGauges", { votes: [{ farm, share: "50%" }] });
    for (const name of ["listFarmHoldings", "listGauges", "replayLogs"]) await read(name);
    await act("withdrawFromFarm", { farm });
    await act("delegateVotes", { delegate: bob });

    await act("claimLockerFees");
    await act("claimRangeFees", { id: range.id });
    await act("decreaseRangePosition", { id: range.id, portion: "50%" });
    await act("decreaseBinPosition", { id, portion: "50%" });
    await act("transferRangePosition", { id: range.id, recipient: bob });
    await act("transferBinPosition", { id, recipient: bob });
    await act("closeRangePosition", { id: range.id }, asBob);
    await act("closeBinPosition", { id }, asBob);
    await time.increase(500 * 86_400);
    await act("withdrawLockup", { id: lockup.id });
    await act("addFeeTier", { fee: "0.4%" }, asAdmin);
    await act("removeFeeTier", { fee: "0.4%" }, asAdmin);
    await act("setProtocolFee", { share: "5%" }, asAdmin);
    await act("setFeeReceiver", { receiver: bob }, asAdmin);
    await act("offerAdmin", { recipient: alice }, asAdmin);
    await act("withdrawAdminOffer", {}, asAdmin);
    await act("transferAdmin", { recipient: alice }, asAdmin);
    await act("offerAdmin", { recipient: bob });
    await act("acceptAdmin", {}, asBob);
  });

  it("writes a deployment's plan and its job", async () => {
    const { admin } = await loadWorld();
    expectWritten(await sdk.planDeployment(admin), "plan");
    const job = await sdk.prepareDeployment(admin, { protocol: { upgradeable: true }, save: () => undefined });
    expectWritten(job, "job");
    const record = await job.send();
    expect(sdk.parseRecord(JSON.stringify(record))).to.deep.equal(record);
    expectWritten(sdk.planOf(record), "recorded plan");
    for (const prepare of [sdk.prepareDeployment, sdk.prepareAddition, sdk.prepareUpgrade]) {
      expectWritten(await prepare(admin, { record, save: () => undefined }), prepare.name);
    }
  });
});
