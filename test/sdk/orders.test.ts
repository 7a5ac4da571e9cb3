import { expect } from "chai";
import * as sdk from "../../sdk";
import { poolThatFreezes } from "../support/sdk/frozen";
import { movePrice } from "../support/sdk/ranges";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, loadMarkets, messagesOf, valuesOf } from "../support/sdk/world";

const SALE = { ...ETH_USDC, side: "sell", amount: "1", price: "3100" } as const;
const quote = "USDC";
const numberOf = ({ value }) => Number(value);
const unitsOf = (amounts) => amounts.map(({ units }) => units);

/** The price of one ETH at a tick of its pool with USDC. */
const priceAt = (tick: number) => 1.0001 ** tick * 1e12;

/** Bob offers 1 ETH at 3,100, which lies between the usable ticks -195,930 and -195,900. */
async function loadSale() {
  const world = await loadMarkets();
  const { asAlice, asBob } = world;
  const placed = await act(sdk.placeOrder, asBob, SALE);
  const get = () => sdk.getOrder(asBob, { id: placed, quote });
  async function tradeTo(price: number) {
    const [pool] = await sdk.listPools(asAlice, { tokens: ["ETH"], quote });
    await movePrice(asAlice, pool as never, (price / numberOf(pool.price) - 1) * 100);
  }
  return { ...world, placed, get, tradeTo };
}

describe("placeOrder", () => {
  it("shows the trigger, the mean price and the proceeds of a sale before it is placed", async () => {
    const { asBob } = await loadMarkets();
    const preview = await sdk.placeOrder(asBob, { ...SALE, preview: true });
    const { limitPrice, triggerPrice, meanPrice, amountIn, amountOut } = preview;
    expect([priceAt(-195_930) < 3_100, priceAt(-195_900) > 3_100]).to.deep.equal([true, true]);
    expect(numberOf(limitPrice)).to.be.closeTo(priceAt(-195_900), 1e-6);
    expect(numberOf(triggerPrice)).to.be.closeTo(priceAt(-195_870), 1e-6);
    expect(numberOf(meanPrice)).to.be.closeTo(priceAt(-195_885), 1e-6);
    expect(numberOf(amountOut)).to.be.closeTo(priceAt(-195_885), 2e-6);
    expect(messagesOf(preview)).to.deep.equal([
      `Place an order to sell ${amountIn} for ${amountOut}, at a mean price of ${meanPrice}, filled once the price passes ${triggerPrice.value}.`,
    ]);
    const again = await sdk.placeOrder(asBob, { ...SALE, price: limitPrice.value, preview: true });
    expect([amountIn.value, again.triggerPrice]).to.deep.equal(["1", triggerPrice]);
  });

  it("sells or buys by either token's amount, whichever way the ticks run, and a fill pays what it showed", async () => {
    const { asAlice, asBob } = await loadMarkets();
    const inverted = { base: "USDC", quote: "ETH" };
    const placed = [];
    for (const [order, fixed, shown] of [
      [{ ...ETH_USDC, side: "sell", price: "3100", total: "500" }, "amountOut", "500 USDC"],
      [{ ...ETH_USDC, side: "buy", price: "2900", total: "500" }, "amountIn", "500 USDC"],
      [{ ...inverted, side: "buy", price: "0.00032", amount: "500" }, "amountOut", "500 USDC"],
      [{ ...inverted, side: "sell", price: "0.00035", amount: "500" }, "amountIn", "500 USDC"],
    ] as const) {
      const sent = await act(sdk.placeOrder, asBob, order);
      const better = (numberOf(sent.limitPrice) / Number(order.price)) ** (order.side === "sell" ? 1 : -1);
      expect(better, "the limit, against the price asked for").to.be.within(1, 1.0001 ** 30);
      expect([`${sent[fixed]}`, sent.side]).to.deep.equal([shown, order.side]);
      expect(await sdk.getOrder(asBob, { id: sent, quote: order.quote })).to.deep.include({
        side: order.side,
        meanPrice: sent.meanPrice,
        amountIn: sent.amountIn,
        state: "open",
      });
      placed.push(sent);
    }

    await sdk.swap(asAlice, { tokenIn: "USDC", tokenOut: "ETH", amountOut: "4" });
    await sdk.swap(asAlice, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "8" });
    expect((await sdk.listOrders(asBob)).map(({ state }) => state)).to.deep.equal(Array(4).fill("filled"));
    for (const { id, amountOut } of placed) {
      expect(sdk.describeAmounts((await act(sdk.claimOrder, asBob, { id })).principal)).to.equal(`${amountOut}`);
    }
    expect(await sdk.listOrders(asBob)).to.deep.equal([]);
  });

  it("refuses an order at or through the market, out of range, or too small, before sending anything", async () => {
    const { asBob, refuses } = await loadMarkets();
    const place = (changes) => () => sdk.placeOrder(asBob, { ...SALE, ...changes });
    const above = "must be above the pool's price of 3000. Ask for a price above that, or trade now with swap.";
    for (const price of ["3000", "2999.9", "100"]) await refuses(place({ price }), "InvalidPrice", above);
    for (const price of ["3000", "3000.1"]) await refuses(place({ price, side: "buy" }), "InvalidPrice", "be below");
    await refuses(place({ price: "1e60" }), "InvalidPrice", "Keep between");
    await refuses(place({ price: `${priceAt(665_415)}` }), "InvalidPrice", "where no order is ever filled");
    await refuses(place({ amount: "0.0000000001" }), "InvalidAmount", "would buy no USDC");
    await refuses(place({ amount: "0" }), "InvalidAmount", "amount is zero");
    await refuses(place({ total: "5" }), "InvalidOption", "both are given");
    await refuses(place({ side: "hold" }), "InvalidOption", "side must be");
    await refuses(place({ amount: "1000000" }), "BalanceTooLow");
  });

  it("warns of an order with no liquidity beyond its trigger, until a position reaches past it", async () => {
    const { asAlice, asBob } = await loadMarkets();
    // Its only position lies between 0.9 and 1.1.
    const pair = { base: "DAI", quote: "USDC" };
    const order = (side, price) => ({ ...pair, side, price, amount: "100" });
    const warns = async (options) =>
      messagesOf(await sdk.placeOrder(asBob, { ...options, preview: true }))[0].includes("no liquidity beyond");
    const orders = [order("sell", "1.09"), order("buy", "0.91"), order("sell", "1.2"), order("buy", "0.8")];
    expect(await Promise.all(orders.map(warns))).to.deep.equal([false, false, true, true]);

    // Another order of the same book is no help.
    for (const each of orders.slice(2)) await sdk.placeOrder(asAlice, each);
    expect(await Promise.all(orders.map(warns))).to.deep.equal([false, false, true, true]);
    await sdk.openRangePosition(asAlice, { ...pair, amounts: { DAI: "1" } });
    expect(await Promise.all(orders.map(warns))).to.deep.equal([false, false, false, false]);
  });

  it("is not placed once the market has reached it", async () => {
    const { asBob, tradeTo, refuses } = await loadSale();
    const preview = await sdk.placeOrder(asBob, { ...SALE, preview: true });
    await tradeTo(3_200);
    await refuses(() => preview.send(), "PriceLimitReached", "USDC per ETH");
  });
});

describe("An order", () => {
  it("is partly filled, undone, and then filled for good, with its fees", async () => {
    const { asBob, placed, get, tradeTo, refuses } = await loadSale();
    const claim = () => sdk.claimOrder(asBob, { id: placed, quote });
    await refuses(claim, "OrderNotFilled", "is 0% filled");

    await tradeTo(numberOf(placed.meanPrice));
    const partial = await get();
    expect(partial.state).to.equal("partly filled");
    expect(parseFloat(partial.progress) / 100).to.be.closeTo(1 - numberOf(partial.principal[0]), 0.001);
    expect(parseFloat(partial.progress)).to.be.closeTo(50, 2);
    await refuses(claim, "OrderNotFilled", "take what it holds now with cancelOrder.");
    await tradeTo(3_000);
    expect(await get()).to.include({ state: "open", progress: "0%" });

    await tradeTo(3_200);
    await tradeTo(2_900);
    const filled = await get();
    expect([filled.state, filled.progress, filled.principal[1]]).to.deep.equal(["filled", "100%", placed.amountOut]);
    // It was crossed one and a half times upward, at 0.3%, less the protocol's share.
    expect(numberOf(filled.fees[1])).to.be.within(10, 14.1);
    const { principal, fees, limits } = await claim();
    expect([principal, fees, limits]).to.deep.equal([filled.principal, filled.fees, filled.principal]);
  });

  it("is cancelled though it fills meanwhile, and then reports the fill", async () => {
    const { asBob, placed, tradeTo } = await loadSale();
    const portfolios = await sdk.readPortfolios(asBob);
    const preview = await sdk.cancelOrder(asBob, { id: placed, quote, preview: true });
    expect([preview.wasFilled, ...unitsOf(preview.principal)]).to.deep.equal([false, 10n ** 18n - 1n, 0n]);
    await tradeTo(3_200);
    const sent = await preview.send();
    expect([sent.wasFilled, ...valuesOf(sent.principal)]).to.deep.equal([true, "0 ETH", `${placed.amountOut}`]);
    portfolios.apply(sent);
    expect(portfolios.toJSON()).to.deep.equal((await sdk.readPortfolios(asBob)).toJSON());
  });

  it("is not cancelled if what it had bought has gone back by more than the slippage", async () => {
    const { asBob, placed, tradeTo, refuses } = await loadSale();
    await tradeTo(numberOf(placed.meanPrice));
    const cancel = () => sdk.cancelOrder(asBob, { id: placed, slippage: "0.01%", preview: true });
    const preview = await cancel();
    await tradeTo(3_000);
    await refuses(() => preview.send(), "AmountUnderMinimumAmountOut", "USDC");
    await tradeTo(numberOf(placed.meanPrice));
    const { principal } = await act(sdk.cancelOrder, asBob, { id: placed });
    expect(unitsOf(principal)).not.to.include(0n);
  });

  it("is never taken for a position of either kind, nor one of those for it", async () => {
    const { asBob, placed, refuses } = await loadSale();
    const open = (asToken) => sdk.openRangePosition(asBob, { ...ETH_USDC, amounts: { ETH: "1" }, asToken });
    for (const { id } of [await open(false), await open(true)]) {
      for (const use of [sdk.getOrder, sdk.cancelOrder, sdk.claimOrder]) {
        await refuses(() => use(asBob, { id }), "WrongNftKind", "close it with closeRangePosition.");
      }
    }
    for (const use of [sdk.getRangePosition, sdk.claimRangeFees, sdk.moveRangePosition, sdk.wrapRangePosition]) {
      await refuses(() => use(asBob, { id: placed }), "WrongNftKind", "close it with cancelOrder.");
    }
    const lists = [await sdk.listRangePositions(asBob), await sdk.listOrders(asBob)];
    expect(lists.map(({ length }) => length)).to.deep.equal([2, 1]);
    await rejects(sdk.getOrder(asBob, { id: 99 }), "UnknownOrder", "Take the id from listOrders.");
  });

  it("is given away, and has a picture", async () => {
    const { asAlice, asBob, alice, placed, refuses } = await loadSale();
    await act(sdk.transferOrder, asBob, { id: placed, recipient: alice });
    await refuses(() => sdk.cancelOrder(asBob, { id: placed }), "UnknownOrder", `belongs to ${alice.address}`);
    expect((await sdk.getRangeArt(asBob, { id: placed })).svg).to.include("USDC");
    await act(sdk.cancelOrder, asAlice, { id: placed });
  });

  it("leaves a frozen token behind, whether it is cancelled or claimed", async () => {
    const world = await loadMarkets();
    const { asBob } = world;
    const { odd, pair, freeze } = await poolThatFreezes(world);
    const sale = await sdk.placeOrder(asBob, { ...pair, side: "sell", amount: "10", price: "2" });
    const purchase = await sdk.placeOrder(asBob, { ...pair, side: "buy", amount: "10", price: "0.99" });
    await sdk.swap(asBob, { tokenIn: odd, tokenOut: "DAI", amountIn: "200" });
    await freeze();

    const options = { quote: "DAI", keepAsCredit: [odd] };
    const cancelled = await act(sdk.cancelOrder, asBob, { ...options, id: sale });
    const claimed = await act(sdk.claimOrder, asBob, { ...options, id: purchase });
    const due = cancelled.principal[0].units + purchase.amountOut.units + claimed.fees[0].units;
    expect(unitsOf(await sdk.listCredits(asBob))).to.deep.equal([due]);
  });

  it("is a step of a batch, beside a token whose events are like its book's", async () => {
    const { asBob, placed } = await loadSale();
    const steps = [
      sdk.batchStep(sdk.cancelOrder, { id: placed }),
      sdk.batchStep(sdk.placeOrder, { ...SALE, price: "3200" }),
      sdk.batchStep(sdk.openRangePosition, { ...ETH_USDC, amounts: { USDC: "30" }, asToken: true }),
    ];
    const { results } = await act(sdk.sendBatch, asBob, { steps });
    const held = [...(await sdk.listOrders(asBob)), ...(await sdk.listRangePositions(asBob))];
    expect(results.slice(1).map(({ id }) => id)).to.deep.equal(held.map(({ id }) => id));
  });
});
