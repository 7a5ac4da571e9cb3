import { expect } from "chai";
import { AbiCoder, concat, id, toBeHex } from "ethers";
import * as sdk from "../../sdk";
import { restate } from "../../sdk/abi/restating";
import { contractError } from "../../sdk/abi/reverts";
import { Pair } from "../../sdk/values/pair";
import { PriceScale } from "../../sdk/values/price-scale";
import { rejects } from "../support/sdk/refusals";
import { ETH_USDC, loadMarkets } from "../support/sdk/world";

const E18 = 10n ** 18n;
const textsOf = ({ values }) => Object.fromEntries(Object.entries(values).map(([name, each]) => [name, `${each}`]));

describe("A revert, restated,", () => {
  const registry = new sdk.TokenRegistry("BNB");
  const usdc = registry.add({ address: toBeHex(2, 20), symbol: "USDC", decimals: 6 });
  const gold = registry.add({ address: toBeHex(3, 20), symbol: "GOLD", decimals: 18 });
  const holder = toBeHex(4, 20);

  it("counts in whole tokens, and keeps its code, arguments and other fields", () => {
    const raw = Object.assign(contractError("AmountUnderMinimumAmountOut", 1_500_000n, 2_000_000n), { mark: 7 });
    const error = restate(raw, registry, { tokenIn: gold, tokenOut: usdc });
    expect(error.message).to.equal(
      `The swap or withdrawal would pay out 1.5 USDC, which is less than the minimum of 2 USDC. ${raw.remedy}`,
    );
    expect(textsOf(error)).to.deep.equal({ amountOut: "1.5 USDC", limit: "2 USDC" });
    expect(error).to.deep.include({ code: raw.code, args: [1_500_000n, 2_000_000n], mark: 7 });
  });

  it("finds a token that it names, for the token's own reason too", () => {
    const coded = AbiCoder.defaultAbiCoder().encode(["address", "uint256", "uint256"], [holder, 250_000n, 3_000_000n]);
    const reason = concat([id("ERC20InsufficientBalance(address,uint256,uint256)").slice(0, 10), coded]);
    const { sentence } = restate(
      contractError("TransferError", usdc.address, holder, holder, 3_000_000n, reason),
      registry,
    );
    expect(sentence).to.match(/^The transfer of 3 USDC .* is 0.25 USDC, which is less than the 3 USDC needed.$/);
    expect(textsOf(restate(contractError("InsufficientNative", E18, 0n), registry))).to.deep.equal({
      needed: "1 BNB",
      sent: "0 BNB",
    });
  });

  it("gives prices in the order in which the pair was named", () => {
    const raw = contractError("PriceOutOfBounds", 5n * E18, 2n * E18, 4n * E18);
    const pricedIn = (isBaseFirst: boolean) =>
      restate(raw, registry, { scale: PriceScale.ofBinPool(new Pair([usdc, gold], isBaseFirst), 10) }).sentence;
    expect(pricedIn(false)).to.equal("The pool's price has moved to 25 USDC per GOLD, which is outside 4 to 16.");
    expect(pricedIn(true)).to.equal(
      "The pool's price has moved to 0.04 GOLD per USDC, which is outside 0.0625 to 0.25.",
    );
  });

  it("is left alone where its units are not known", () => {
    for (const raw of [
      contractError("AmountOverMaximumAmountIn", 2n, 1n),
      contractError("TransferShortfall", holder, 2n, 1n),
      contractError("Locked"),
    ]) {
      expect(restate(raw, registry, { tokenOut: usdc })).to.equal(raw);
    }
  });
});

describe("An action's error has its figures as values:", () => {
  const SELL = { tokenIn: "ETH", tokenOut: "USDC" };

  it("what is needed, and what is held or allowed", async () => {
    const { asBob } = await loadMarkets();
    const sell = (options) => sdk.swap(asBob, { tokenIn: "DAI", tokenOut: "USDC", amountIn: "5", ...options });
    const short = await rejects(sdk.lock(asBob, { amount: "100000.5", duration: "1 year" }), "BalanceTooLow");
    expect(textsOf(short)).to.include({ needed: "100000.5 TICK", held: "100000 TICK" });
    const unapproved = await rejects(sell({ approval: "none" }), "AllowanceTooLow");
    expect(textsOf(unapproved)).to.include({ needed: "5 DAI", allowance: "0 DAI" });
  });

  it("a swap's limit, and what it would give once the price has moved", async () => {
    const { asAlice, asBob } = await loadMarkets();
    const preview = await sdk.swap(asBob, { ...SELL, amountIn: "1", limit: "2950", preview: true });
    await sdk.swap(asAlice, { ...SELL, amountIn: "10" });
    const { amountOut } = await sdk.quoteSwap(asBob, { ...SELL, amountIn: "1" });
    const error = await rejects(preview.send(), "AmountUnderMinimumAmountOut", `${amountOut}`);
    expect(textsOf(error)).to.deep.equal({ amountOut: `${amountOut}`, limit: "2950 USDC" });
  });

  it("the price that has left a range deposit's bounds", async () => {
    const { asAlice, asBob } = await loadMarkets();
    const preview = await sdk.openRangePosition(asBob, { ...ETH_USDC, amounts: { ETH: "1" }, preview: true });
    await sdk.swap(asAlice, { ...SELL, amountIn: "10" });
    const [{ price }] = await sdk.listPools(asBob, { tokens: ["ETH"], quote: "USDC" });
    const { values } = await rejects(preview.send(), "PriceLimitReached", `${price}`);
    expect(Number((values.limit as sdk.Price).value)).to.be.closeTo(3_000 / 1.005, 0.001);
  });

  it("the price that has left a bin deposit's bounds", async () => {
    const { asAlice, asBob } = await loadMarkets();
    const deposit = { base: "FINE", quote: "DAI", minPrice: "1.95", maxPrice: "2.05", amounts: { DAI: "100" } };
    const preview = await sdk.openBinPosition(asBob, { ...deposit, preview: true });
    await sdk.swap(asAlice, { tokenIn: "DAI", tokenOut: "FINE", amountIn: "30000" });
    const { values } = await rejects(preview.send(), "PriceOutOfBounds", "DAI per FINE");
    const [least, most] = [values.minPrice, values.maxPrice].map((each) => Number((each as sdk.Price).value));
    expect(most / least).to.be.closeTo(1.005 ** 2, 1e-6);
    expect(Number((values.price as sdk.Price).value)).to.be.above(most);
  });
});
