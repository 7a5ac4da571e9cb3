import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { itInFullRun } from "../support/full-run";
import { act, ETH_USDC, loadMarkets, messagesOf } from "../support/sdk/world";

const NAME = "ETH/USDC range pool with a fee of 0.3%";
const tickOf = ({ value }) => Math.floor(Math.log(Number(value) / 1e12) / Math.log(1.0001));

/** An oracle of an hour, which was started ten seconds before the minute `start`. */
async function loadStarted() {
  const world = await loadMarkets();
  const asAdmin = await world.as(world.admin);
  const start = (Math.floor((await time.latest()) / 60) + 2) * 60;
  await time.setNextBlockTimestamp(start - 10);
  const started = await act(sdk.extendOracle, asAdmin, { ...ETH_USDC, window: "1 hour" });
  const mean = (options = {}) => sdk.getMeanPrice(world.asBob, { ...ETH_USDC, ...options });
  return { ...world, start, started, mean };
}

describe("extendOracle", () => {
  it("is started by the admin alone, after a warning, and then lengthened by anyone", async () => {
    const { asBob, admin, refuses } = await loadMarkets();
    const extend = (window) => sdk.extendOracle(asBob, { ...ETH_USDC, window });
    await refuses(() => extend("1 hour"), "NotAdmin", `Ask the admin, ${admin.address}.`);
    for (const window of ["29 minutes", "8 days", "1830 seconds"]) {
      await refuses(
        () => extend(window),
        "InvalidOption",
        `whole minutes from 30 minutes to 7 days, but is ${window}.`,
      );
    }

    const { started } = await loadStarted();
    expect(started).to.include({ window: 3_600, previousWindow: 0 });
    expect(messagesOf(started)).to.deep.equal([
      "An oracle can never be stopped again, and it makes every swap in this pool cost more gas.",
      `Start the oracle of the ${NAME}, with a window of 1 hour.`,
    ]);
    expect(messagesOf(await extend("90 minutes"))).to.deep.equal([`Lengthen the oracle of the ${NAME} to 90 minutes.`]);
    expect(await extend("1 hour")).to.deep.include({ window: 5_400, previousWindow: 5_400, receipts: [] });
  });

  itInFullRun("takes as many transactions as a long window needs, and previews their gas", async () => {
    const { asBob } = await loadStarted();
    const week = await sdk.extendOracle(asBob, { ...ETH_USDC, window: "7 days", preview: true });
    expect(week.calls).to.have.lengthOf(21);

    // The second call alone would add 16 hours, which no transaction has the gas for.
    const preview = await sdk.extendOracle(asBob, { ...ETH_USDC, window: "18 hours", preview: true });
    const first = await sdk.extendOracle(asBob, { ...ETH_USDC, window: "9 hours", preview: true });
    const { receipts } = await preview.send();
    expect([receipts.length, (await sdk.getOracle(asBob, ETH_USDC)).window]).to.deep.equal([3, 64_800]);
    const later = receipts[1].gasUsed + receipts[2].gasUsed;
    expect(Number(preview.gasUsed - first.gasUsed) / Number(later)).to.be.closeTo(1, 0.02);
  });
});

describe("getMeanPrice", () => {
  it("weighs each price by its time, either way round, with the present price beside it", async () => {
    const { asAlice, start, mean, started } = await loadStarted();
    await time.setNextBlockTimestamp(start + 2_700);
    await sdk.swap(asAlice, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "5" });
    await time.increaseTo(start + 3_630);

    const whole = await mean();
    const [before, after] = [started.pool.price, whole.spotPrice].map(tickOf);
    const meanTick = Math.floor((before * 2_700 + after * 930) / 3_630);
    expect(whole).to.include({ meanTick, window: 3_600, elapsed: 3_630 });
    expect(Number(whole.meanPrice.value)).to.be.closeTo(1.0001 ** meanTick * 1e12, 1e-6);
    expect(Number(whole.spotPrice.value)).to.be.closeTo(3_000 / 1.04985 ** 2, 0.01);
    expect((await mean({ window: "10 minutes" })).meanTick).to.equal(after);
    expect((await mean({ base: "USDC", quote: "ETH" })).meanPrice).to.deep.equal(whole.meanPrice.invert());
  });

  it("says why a window has no answer, and how to get one", async () => {
    const { mean, refuses, asBob } = await loadStarted();
    const other = { base: "DAI", quote: "USDC" };
    await refuses(
      () => mean(other),
      "OracleWindowUnavailable",
      "no oracle. Its admin can start one, with extendOracle.",
    );
    expect(await sdk.getOracle(asBob, other)).to.include({ window: 0, recorded: 0 });
    await refuses(() => mean({ window: "2 hours" }), "OracleWindowUnavailable", "keeps only 1 hour. Ask for no more");
    await refuses(() => mean({ window: 0 }), "InvalidOption", "from 1 second to 7 days, but is 0 seconds.");
  });

  it("says to the second when a young oracle will answer, and how much it answers now", async () => {
    const { asBob, start, mean, refuses } = await loadStarted();
    await sdk.extendOracle(asBob, { ...ETH_USDC, window: "3 hours" });
    for (const [age, recorded, words] of [
      [-5, 0, "0 seconds"],
      [0, 0, "0 seconds"],
      [1, 1, "1 second"],
      [60, 60, "1 minute"],
      [7_385, 7_385, "123 minutes"],
      [10_799, 10_799, "179 minutes"],
    ] as const) {
      await time.increaseTo(start + age);
      const { values } = await refuses(mean, "OracleWindowUnavailable", `only ${words} of the last 3 hours`);
      expect(values.readyAt).to.deep.equal(new Date((start + 10_800) * 1_000));
      expect(await sdk.getOracle(asBob, ETH_USDC)).to.include({ recorded });
      if (recorded > 0) expect(await mean({ window: recorded })).to.include({ elapsed: recorded });
    }
    await time.increaseTo(start + 10_800);
    expect([(await mean()).elapsed, (await sdk.getOracle(asBob, ETH_USDC)).recorded]).to.deep.equal([10_800, 10_800]);
  });
});
