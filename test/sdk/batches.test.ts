import { expect } from "chai";
import { id, parseUnits } from "ethers";
import * as sdk from "../../sdk";
import { poolThatFreezes } from "../support/sdk/frozen";
import { movePrice } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, entryOf, ETH_USDC, loadMarkets, messagesOf, typesOf, valuesOf } from "../support/sdk/world";
import { callTo, deployBorrower } from "../support/tabs";

const RANGE = { ...ETH_USDC, minPrice: "2500", maxPrice: "3500" };
const sell = (tokenIn, tokenOut, amount) => sdk.batchStep(sdk.swap, { tokenIn, tokenOut, ...amount });
const transfersIn = ({ receipts }) =>
  receipts.at(-1).logs.filter(({ topics }) => topics[0] === id("Transfer(address,address,uint256)"));

describe("sendBatch", () => {
  it("lets one step spend what a later one brings in, and transfers only the net", async () => {
    const { as, carol } = await loadMarkets();
    // Carol has only coin.
    const asCarol = await as(carol);
    const steps = [sell("USDC", "DAI", { amountIn: "900" }), sell("ETH", "USDC", { amountOut: "900" })];
    const [dai, eth] = await Promise.all(steps.map(({ options }) => sdk.quoteSwap(asCarol, options as never)));
    const preview = await sdk.sendBatch(asCarol, { steps, preview: true });
    expect(entryOf(asCarol, preview.calls[0])).to.equal("net:swapOne+swapOne+checkTab+checkTab+checkTab");

    const sent = await act(sdk.sendBatch, asCarol, { steps });
    expect(valuesOf(sent.tab)).to.deep.equal(["0 USDC", `${dai.amountOut}`, `-${eth.amountIn}`]);
    expect(sent.limits.map(({ units }) => units)).to.deep.equal([
      0n,
      dai.amountOut.units - dai.amountOut.units / 200n,
      -eth.amountIn.units - eth.amountIn.units / 200n,
    ]);
    expect([typesOf(sent), transfersIn(sent).length]).to.deep.equal([["action"], 1]);
    expect(messagesOf(sent)[0]).to.include(`. In all, pay ${eth.amountIn} and receive ${dai.amountOut}.`);
  });

  it("previews what steps in one pool do to each other, and gives each its own result", async () => {
    const { asBob } = await loadMarkets();
    const step = sell("USDC", "ETH", { amountIn: "300" });
    const { tab, results } = await act(sdk.sendBatch, asBob, { steps: [step, step] });
    const [first, second] = results.map(({ amountOut }) => amountOut.units);
    expect(second).to.be.below(first);
    expect(tab.map(({ units }) => units)).to.deep.equal([-600_000_000n, first + second]);
  });

  it("closes one position and opens others, and pays another recipient at once", async () => {
    const { asBob, bob, carol } = await loadMarkets();
    const old = await sdk.openRangePosition(asBob, { ...RANGE, amounts: { ETH: "2" } });
    const portfolios = await sdk.readPortfolios(asBob, { accounts: [bob, carol] });
    const open = (minPrice) => sdk.batchStep(sdk.openRangePosition, { ...RANGE, minPrice, amounts: { ETH: "1" } });
    const gift = sell("USDC", "DAI", { amountIn: "10", recipient: carol });
    const steps = [open("2000"), sdk.batchStep(sdk.closeRangePosition, { id: old }), open("2900"), gift];
    const sent = await act(sdk.sendBatch, asBob, { steps });

    const ids = (await sdk.listRangePositions(asBob)).map((position) => position.id);
    expect([sent.results[0].id, sent.results[2].id]).to.deep.equal(ids);
    portfolios.apply(sent);
    expect(portfolios.toJSON()).to.deep.equal((await sdk.readPortfolios(asBob, { accounts: [bob, carol] })).toJSON());
  });

  it("takes no more than its limit, though the allowance and each step's own limit would let it", async () => {
    const { asAlice, asBob, usdc, bob, protocol } = await loadMarkets();
    await usdc.connect(bob).approve(protocol.clamm, parseUnits("1000000", 6));
    const steps = [sell("USDC", "ETH", { amountOut: "1", slippage: "10%" })];
    const preview = await sdk.sendBatch(asBob, { steps, slippage: "0.5%", preview: true });
    await movePrice(asAlice, (await sdk.listPools(asAlice, { tokens: ["ETH"], quote: "USDC" }))[0] as never, 1);
    await rejects(preview.send(), "TabUnderMinimum");
  });

  it("leaves each step the room of its own limits", async () => {
    const { asAlice, asBob } = await loadMarkets();
    const narrow = { ...ETH_USDC, minPrice: "2900", maxPrice: "3100", amounts: { ETH: "1" } };
    const { id, pool } = await sdk.openRangePosition(asBob, { ...narrow, asToken: true });
    const order = await sdk.placeOrder(asBob, { ...ETH_USDC, side: "sell", amount: "0.01", price: "3001" });
    const steps = [sdk.batchStep(sdk.closeRangePosition, { id }), sdk.batchStep(sdk.cancelOrder, { id: order.id })];
    const [loose, tight] = await Promise.all(
      [{}, { slippage: "0.5%" }].map((more) => sdk.sendBatch(asBob, { steps, ...more, preview: true })),
    );
    await movePrice(asAlice, pool as never, 0.4);

    await rejects(tight.send(), "TabUnderMinimum");
    const { tab } = await loose.send();
    const ofCoin = (amounts) => amounts.find(({ token }) => token.address === sdk.NATIVE).units;
    expect(ofCoin(tab)).to.be.within(ofCoin(loose.limits), (ofCoin(loose.tab) * 95n) / 100n);
  });

  it("lets a swap slip as far as its own slippage says", async () => {
    const { asBob } = await loadMarkets();
    const step = sell("USDC", "DAI", { amountIn: "100", slippage: "5%" });
    const { results, limits } = await sdk.sendBatch(asBob, { steps: [step], preview: true });
    expect(valuesOf(limits)).to.deep.equal(["-100 USDC", `${results[0].limit}`]);
  });

  it("lives on credits, with no transfer at all", async () => {
    const { asBob } = await loadMarkets();
    const first = await act(sdk.sendBatch, asBob, {
      steps: [sell("ETH", "USDC", { amountOut: "500" })],
      keepAsCredit: ["USDC", "ETH"],
    });
    expect(valuesOf(first.kept)).to.deep.equal(["500 USDC"]);

    const credit = sdk.batchStep(sdk.withdrawCredit, { token: "USDC", amount: "200" });
    const steps = [credit, sell("USDC", "DAI", { amountIn: "200" })];
    const second = await act(sdk.sendBatch, asBob, { steps, keepAsCredit: ["DAI"] });
    expect([second.movements, transfersIn(second)]).to.deep.equal([[], []]);
    expect(valuesOf(await sdk.listCredits(asBob))).to.have.members(["300 USDC", `${second.results[1].amountOut}`]);
  });

  it("refuses what it cannot net, and a net that the sender cannot pay", async () => {
    const { asBob, as, carol, refuses } = await loadMarkets();
    const send = (options) => () => sdk.sendBatch(asBob, options);
    const step = sell("USDC", "DAI", { amountIn: "1" });
    await refuses(send({ steps: [] }), "InvalidOption", "1 to 32 steps");
    await refuses(send({ steps: Array(33).fill(step) }), "InvalidOption", "1 to 32 steps");
    await refuses(send({ steps: [{ action: sdk.listPools, options: {} }] }), "InvalidOption", "steps.0 must be a step");
    await refuses(send({ steps: [step, sell("DAI", "FINE", { amountIn: "1" })] }), "InvalidOption", "steps.1 ");
    await refuses(send({ steps: [sell("USDC", "DAI", { amountIn: "1", preview: true })] }), "InvalidOption", "preview");
    await refuses(send({ steps: [step], keepAsCredit: ["ETH"] }), "InvalidOption", "names ETH, which this does not");
    const keeper = sdk.batchStep(sdk.claimRangeFees, { id: 0, keepAsCredit: ["ETH"] });
    await refuses(send({ steps: [keeper] }), "InvalidOption", "Give that option to the batch.");
    await rejects(sdk.sendBatch(await as(carol), { steps: [step, step] }), "BalanceTooLow", "This needs 2 USDC");
  });
});

describe("Credits", () => {
  it("let every exit of a position leave a frozen token behind, to be withdrawn later", async () => {
    const world = await loadMarkets();
    const { asBob, carol, refuses } = world;
    const { odd, pair, freeze, thaw } = await poolThatFreezes(world);
    const { id } = await sdk.openRangePosition(asBob, { ...pair, amounts: { DAI: "1000" } });
    await sdk.swap(asBob, { tokenIn: odd, tokenOut: "DAI", amountIn: "100" });
    await freeze();
    await refuses(() => sdk.closeRangePosition(asBob, { id }), "TransferError", "name it in keepAsCredit.");

    const options = { id, quote: "DAI", keepAsCredit: [odd] };
    const exits = [
      await act(sdk.claimRangeFees, asBob, options),
      await act(sdk.decreaseRangePosition, asBob, { ...options, portion: "40%" }),
      await act(sdk.closeRangePosition, asBob, options),
    ];
    const due = exits.map(({ principal, fees }) => principal[0].units + fees[0].units);
    expect(exits.map(({ kept }) => kept[0].units)).to.deep.equal(due);
    expect(messagesOf(exits[0])[0]).to.include(`, keeping ${exits[0].fees[0]} as a credit.`);
    const total = due[0] + due[1] + due[2];
    expect((await sdk.listCredits(asBob)).map(({ units }) => units)).to.deep.equal([total]);

    await thaw();
    await refuses(() => sdk.withdrawCredit(asBob, { token: odd, amount: total + 1n }), "InsufficientCredit", "ODD");
    await act(sdk.withdrawCredit, asBob, { token: odd, amount: "1", recipient: carol });
    expect(await odd.balanceOf(carol)).to.equal(10n ** 18n);
    expect((await act(sdk.withdrawCredit, asBob, { token: odd })).amount.units).to.equal(total - 10n ** 18n);
    expect((await sdk.withdrawCredit(asBob, { token: odd })).receipts).to.deep.equal([]);
  });
});

describe("getBorrowable", () => {
  it("is what a loan can take, and not a unit more", async () => {
    const { asBob, protocol, admin, usdc } = await loadMarkets();
    const { clamm } = protocol;
    const { borrower, flash } = await deployBorrower({ clamm, admin }, [usdc]);
    for (const token of [usdc.target, sdk.NATIVE]) {
      const { units } = await sdk.getBorrowable(asBob, { token });
      const borrow = (amount) =>
        flash([callTo(clamm, "borrow", [token, amount, borrower.target])], token === sdk.NATIVE ? amount : 0n);
      await expect(borrow(units)).to.emit(clamm, "Borrowed");
      if (token !== sdk.NATIVE) await expect(borrow(units + 1n)).to.be.revertedWithCustomError(clamm, "TransferError");
    }
  });
});
