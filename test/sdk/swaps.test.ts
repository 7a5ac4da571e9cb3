import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { makeError, parseEther, VoidSigner, ZeroAddress } from "ethers";
import { ethers, network } from "hardhat";
import * as sdk from "../../sdk";
import { Quirk } from "../support/awkward";
import { span } from "../support/bins/market";
import { ANY_PRICE, E18 } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import {
  act,
  balanceOf,
  ETH_USDC,
  loadMarkets,
  loadWorld,
  messagesOf,
  signerWith,
  spyProvider,
  typesOf,
} from "../support/sdk/world";

const SALE = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" };

/** A signer that runs `meanwhile` between each transaction's estimate and its sending. */
function delayed(signer, meanwhile: () => Promise<unknown>) {
  async function sendTransaction(request) {
    await meanwhile();
    return signer.sendTransaction(request);
  }
  return signerWith(signer, { sendTransaction });
}

describe("swap", () => {
  it("sells in whole tokens, and reports through the ledger", async () => {
    const { asBob, registry } = await loadMarkets();
    const sent = await act(sdk.swap, asBob, { tokenIn: "eth", tokenOut: " Usdc ", amountIn: "1" });
    // 0.997 joins a reserve of 100 ETH against 300,000 USDC: 300,000 × 0.997 / 100.997 = 2,961.474103.
    expect(messagesOf(sent)).to.deep.equal(["Sell 1 ETH for 2961.474103 USDC."]);
    expect(sent.delta.toJSON()).to.deep.equal({
      1: `${-E18}`,
      [registry.get(sent.amountOut.token.address).id]: "2961474103000000000000",
    });
    expect([`${sent.price}`, sent.priceImpact, `${sent.limit}`]).to.deep.equal([
      "2961.474103 USDC per ETH",
      "0.98%",
      "2946.666733 USDC",
    ]);
    expect(`${sent.fees}`).to.equal("0.003 ETH");
    expect([sent.gasUsed, sent.gasCost]).to.deep.equal([sent.receipts[0].gasUsed, sent.receipts[0].fee]);
  });

  const routes = [
    ["ETH", "DAI", "0.5", "1500", "clamm", 2],
    ["USDC", "ETH", "100", "0.03", "clamm", 1],
    ["DAI", "FINE", "10", "5.000000000000000000000001", "router", 1],
    ["ETH", "FINE", "0.5", "700", "router", 3],
    ["FINE", "ETH", "700.000000000000000000000001", "0.5", "router", 3],
  ] as const;
  for (const [tokenIn, tokenOut, amountIn, amountOut, target, length] of routes) {
    it(`goes from ${tokenIn} to ${tokenOut} through the ${target}, as quoted to the wei in both modes`, async () => {
      const { asBob, protocol } = await loadMarkets();
      for (const fixed of [{ amountIn }, { amountOut }]) {
        const quote = await sdk.quoteSwap(asBob, { tokenIn, tokenOut, ...fixed });
        const sent = await act(sdk.swap, asBob, { tokenIn, tokenOut, ...fixed });
        expect([sent.amountIn, sent.amountOut]).to.deep.equal([quote.amountIn, quote.amountOut]);
        expect(sent[Object.keys(fixed)[0]].value).to.equal(Object.values(fixed)[0]);
        expect([sent.receipts.at(-1).to, sent.route.hops.length]).to.deep.equal([protocol[target].target, length]);
      }
    });
  }

  it("passes the coin from a bin pool to a range pool, and pays another recipient", async () => {
    const { asAlice, asBob, carol, newToken, registry } = await loadMarkets();
    const pair = { base: await newToken("TestToken", "NEW", 8), quote: "ETH" };
    await sdk.createBinPool(asAlice, { ...pair, price: "0.01" });
    await sdk.openBinPosition(asAlice, { ...pair, minPrice: "0.0099", maxPrice: "0.0101", amounts: { ETH: "10" } });
    const sent = await act(sdk.swap, asBob, {
      tokenIn: "NEW",
      tokenOut: "USDC",
      amountIn: "1",
      recipient: carol.address.slice(2),
    });
    expect(sent.route.hops.map(({ tokenOut }) => registry.get(tokenOut).symbol)).to.deep.equal(["ETH", "USDC"]);
    expect([...sent.delta]).to.deep.equal([[sent.amountIn.token.id, -E18]]);
    expect(sent.amountOut.units)
      .to.equal(await balanceOf(sent.amountOut.token, carol.address))
      .and.be.above(29_000_000n);
  });

  it("keeps to the pools named, and gives each hop's fee", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const pair = { base: "DAI", quote: "USDC" };
    const { pool } = await sdk.createBinPool(asAlice, { ...pair, price: "1", fee: "1%" });
    await sdk.openBinPosition(asAlice, { ...pair, minPrice: "0.99", maxPrice: "1.01", amounts: { DAI: "1000" } });
    const order = { tokenIn: "USDC", tokenOut: "DAI", amountIn: "100" };
    const best = await sdk.quoteSwap(asBob, order);
    const named = await sdk.swap(asBob, { ...order, pools: [pool] });
    expect([`${best.fees}`, `${named.fees}`, named.route.hops[0].pool.id]).to.deep.equal([
      "0.01 USDC",
      "1 USDC",
      pool.id,
    ]);
    await refuses(
      () => sdk.swap(asBob, { ...order, pools: [pool, "0x12"] }),
      "UnknownPool",
      "pools.1 is no pool's id.",
    );
  });

  it("reads further into a pool when a trade crosses more ticks than it first read", async () => {
    const { asAlice, asBob, protocol, alice, dai, fine } = await loadWorld();
    const { pool } = await sdk.createRangePool(asAlice, { base: "DAI", quote: "FINE", price: "1", fee: "0.01%" });
    for (const token of [dai, fine]) await token.connect(alice).approve(protocol.clamm, 2n ** 200n);
    const { currentTickIndex } = await protocol.clamm.getPool(dai, fine, pool.key.feeTier);
    const open = (width: number) =>
      protocol.clamm.interface.encodeFunctionData("createPosition", [
        pool.key,
        Number(currentTickIndex) - width,
        Number(currentTickIndex) + width,
        10n ** 30n,
        ...ANY_PRICE,
      ]);
    await protocol.clamm.connect(alice).multicall(span(1, 36).map(open));

    const held = await dai.balanceOf(protocol.clamm);
    const sent = await act(sdk.swap, asBob, { tokenIn: "FINE", tokenOut: "DAI", amountOut: (held * 999n) / 1_000n });
    expect(sent.route.hops[0].ticksCrossed).to.be.above(32);
  });

  itInFullRun("says so when a pool has too many ticks in the way", async () => {
    const { asAlice, asBob, protocol, alice, usdc, warnings, refuses } = await loadMarkets();
    const [{ key, id }] = (await sdk.listPools(asBob)) as sdk.PoolInfo<"range">[];
    await usdc.connect(alice).approve(protocol.clamm, E18);
    // The price is at tick -196,257. These 504 ticks lie below it, and reach down to under a quarter of it.
    const dust = (n: number) =>
      protocol.clamm.interface.encodeFunctionData("createPosition", [
        key,
        -196_320 - 60 * n,
        -196_290 - 60 * n,
        10n ** 6n,
        ...ANY_PRICE,
      ]);
    for (let n = 0; n < 252; n += 63) await protocol.clamm.connect(alice).multicall(span(n, n + 62).map(dust));
    const order = { ...SALE, amountIn: "150" };
    await refuses(() => sdk.quoteSwap(asBob, order), "SnapshotTooShort", id);

    await sdk.createRangePool(asAlice, { ...ETH_USDC, price: "300", fee: "1%" });
    await sdk.openRangePosition(asAlice, { ...ETH_USDC, fee: "1%", amounts: { ETH: "2000" } });
    await refuses(() => sdk.swap(asBob, order), "PriceTooFar");
    await sdk.quoteSwap(asBob, order);
    expect(warnings).to.deep.equal([`Pool ${id} is left out, because the trade would cross over 500 of its ticks.`]);
  });

  it("reports what the receipt says when the price has moved within the slippage", async () => {
    const { asAlice, asBob, bob } = await loadMarkets();
    const preview = await sdk.swap(asBob, { ...SALE, preview: true });
    await sdk.swap(asAlice, { ...SALE, amountIn: "0.1" });
    const before = await balanceOf(preview.amountOut.token, bob.address);
    const { amountOut } = await preview.send();
    expect(amountOut.units).to.be.within(preview.limit.units, preview.amountOut.units - 1n);
    expect(await balanceOf(amountOut.token, bob.address)).to.equal(before + amountOut.units);
  });

  it("holds a preview to its limit and its deadline, and sends it once", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const previewOf = (options) => sdk.swap(asBob, { ...options, preview: true });
    const sale = await previewOf(SALE);
    const purchase = await previewOf({ tokenIn: "ETH", tokenOut: "USDC", amountOut: "100" });
    const patient = await previewOf({ ...SALE, slippage: "5%" });
    const late = await previewOf({ ...SALE, slippage: "9%" });
    await sdk.swap(asAlice, SALE);
    await refuses(sale.send, "AmountUnderMinimumAmountOut");
    await refuses(purchase.send, "AmountOverMaximumAmountIn");
    await patient.send();
    await refuses(patient.send, "AlreadySent");
    await time.increase(20 * 60);
    await refuses(late.send, "StaleDeadline", "the chain's time is already");
  });

  it("warns of a price impact above 5%, and refuses one above 25% unless it is allowed", async () => {
    const { asBob, warnings, refuses } = await loadMarkets();
    // 39.88 joins a reserve of 100, which is an impact of 39.88 / 139.88.
    await refuses(
      () => sdk.swap(asBob, { ...SALE, amountIn: "40" }),
      "PriceTooFar",
      "impact of 28.51%, and the limit is 25%.",
    );
    const preview = await sdk.swap(asBob, { ...SALE, amountIn: "40", maxPriceImpact: "30%", preview: true });
    expect([typesOf(preview), warnings]).to.deep.equal([["warning", "action"], []]);
    expect((await preview.send()).events).to.deep.equal(preview.events);
    expect(warnings).to.deep.equal([messagesOf(preview)[0]]);
  });

  it("is not sent to a mispriced pool just because the others cannot fill it", async () => {
    const { asAlice, asBob, refuses } = await loadWorld();
    const open = async (fee: string, price: string, deposit) => {
      await sdk.createRangePool(asAlice, { ...ETH_USDC, fee, price });
      await sdk.openRangePosition(asAlice, { ...ETH_USDC, fee, ...deposit });
    };
    await open("0.3%", "3000", { minPrice: "2900", maxPrice: "3100", amounts: { USDC: "30000" } });
    await open("0.05%", "1", { minPrice: "0.99", maxPrice: "0.9995", amounts: { USDC: "100" } });
    await open("0.1%", "300000", { minPrice: "300500", maxPrice: "301000", amounts: { ETH: "20" } });
    await refuses(() => sdk.swap(asBob, { ...SALE, amountIn: "40" }), "PriceTooFar", "price impact of 99.9");
    await refuses(
      () => sdk.swap(asBob, { tokenIn: "USDC", tokenOut: "ETH", amountOut: "15" }),
      "PriceTooFar",
      "price impact of 9",
    );
  });

  it("takes a limit in place of the slippage", async () => {
    const { asBob, refuses } = await loadMarkets();
    const purchase = { tokenIn: "ETH", tokenOut: "USDC", amountOut: "3000" };
    await refuses(
      () => sdk.swap(asBob, { ...SALE, limit: "2962" }),
      "PriceTooFar",
      "sells 1 ETH for 2961.474103 USDC, and the limit is 2962 USDC.",
    );
    await refuses(() => sdk.swap(asBob, { ...purchase, limit: "1" }), "PriceTooFar", "the limit is 1 ETH.");
    expect(`${(await act(sdk.swap, asBob, { ...SALE, limit: "2961.474103" })).limit}`).to.equal("2961.474103 USDC");
    const { receipts } = await act(sdk.swap, asBob, { ...purchase, limit: "2" });
    expect((await receipts[0].getTransaction()).value).to.equal(2n * E18);
  });

  itInFullRun("goes round a token in between that will not move, and points to via if one fails later", async () => {
    const { asAlice, asBob, newToken } = await loadMarkets();
    const odd = await newToken("AwkwardToken");
    for (const [quote, price] of [
      ["DAI", "1"],
      ["USDC", "1.03"],
    ]) {
      await sdk.createBinPool(asAlice, { base: odd, quote, price, tickSpacing: 100 });
      await sdk.openBinPosition(asAlice, {
        base: odd,
        quote,
        minPrice: "0.99",
        maxPrice: "1.04",
        amounts: { ODD: "1000" },
      });
    }
    const order = { tokenIn: "DAI", tokenOut: "USDC", amountIn: "10" };
    expect((await sdk.quoteSwap(asBob, order)).route.hops).to.have.lengthOf(2);
    for (const quirk of [Quirk.Paused, Quirk.ReturnsFalse]) {
      await odd.setQuirk(quirk);
      expect((await act(sdk.swap, asBob, order)).route.hops).to.have.lengthOf(1);
    }
    await odd.setQuirk(Quirk.Taxes);
    await rejects(sdk.swap(asBob, order), "PoolTokenNotSolvent", "name those that you trust in via.");
    expect((await act(sdk.swap, asBob, { ...order, via: [] })).route.hops).to.have.lengthOf(1);
  });

  itInFullRun("measures no impact from an offer that nobody can take", async () => {
    const { asAlice, asBob, newToken } = await loadMarkets();
    const odd = await newToken("AwkwardToken");
    // Through ODD, a little DAI fetches twice its worth.
    for (const [quote, price, minPrice, maxPrice] of [
      ["DAI", "1", "0.98", "1.02"],
      ["USDC", "2", "1.96", "2.04"],
    ]) {
      await sdk.createBinPool(asAlice, { base: odd, quote, price, tickSpacing: 100 });
      await sdk.openBinPosition(asAlice, { base: odd, quote, minPrice, maxPrice, amounts: { ODD: "100" } });
    }
    const impact = async () =>
      parseFloat((await sdk.quoteSwap(asBob, { tokenIn: "DAI", tokenOut: "USDC", amountIn: "5000" })).priceImpact);
    expect(await impact()).to.be.within(45, 55);
    await odd.setQuirk(Quirk.Paused);
    expect(await impact()).to.be.below(1);
  });

  itInFullRun("values gas even if selling the coin for it crosses more ticks than are read at first", async () => {
    const { asAlice, asBob, alice, usdc, dai, protocol } = await loadMarkets();
    const { key, currentTick } = (await sdk.readSnapshot(asAlice)).pools[0] as sdk.RangeSnapshot;
    const { tickSpacing } = key.feeTier;
    const below = (ticks: number) => (Math.floor(currentTick / tickSpacing) - ticks) * tickSpacing;
    const dust = Array.from({ length: 20 }, (_, n) =>
      protocol.clamm.interface.encodeFunctionData("createPosition", [
        key,
        below(2 * n + 2),
        below(2 * n + 1),
        10n ** 6n,
        ...ANY_PRICE,
      ]),
    );
    await usdc.connect(alice).approve(protocol.clamm, 10n ** 6n);
    await protocol.clamm.connect(alice).multicall(dust);

    // A swap's gas then costs about 10 ETH, whose sale passes all 40 ticks.
    const order = {
      tokenIn: dai.target as string,
      tokenOut: usdc.target as string,
      amountIn: 10n ** 23n,
      gasPrice: 10n ** 14n,
    };
    const { gasCost } = sdk.findRoute(await sdk.readSnapshot(asBob, { depth: 100 }), order);
    expect((await sdk.quoteSwap(asBob, order)).route.gasCost)
      .to.equal(gasCost)
      .and.be.above(0n);
  });

  it("approves nothing for a router's preview that has gone stale", async () => {
    const { asAlice, asBob, refuses } = await loadMarkets();
    const order = { tokenIn: "DAI", tokenOut: "FINE", amountIn: "30000" };
    const preview = await sdk.swap(asBob, { ...order, preview: true });
    await sdk.swap(asAlice, order);
    await refuses(preview.send, "AmountUnderMinimumAmountOut");
  });

  it("can send a preview again if it was declined, but not if the node may have taken it", async () => {
    const { as, bob, refuses } = await loadMarkets();
    const failures = [makeError("user rejected action", "ACTION_REJECTED"), new Error("socket hang up")];
    const exchange = await as(delayed(bob, () => Promise.reject(failures.shift())));
    const { send } = await sdk.swap(exchange, { ...SALE, preview: true });
    for (const code of ["Declined", "NodeFailed", "AlreadySent"]) await refuses(send, code);
  });

  it("asks for the gas price once", async () => {
    const { as, bob } = await loadMarkets();
    const methods = [];
    const provider = spyProvider((method, _, pass) => methods.push(method) && pass());
    await sdk.swap(await as(await provider.getSigner(bob.address)), { ...SALE, preview: true });
    expect(methods.filter((method) => method === "eth_gasPrice")).to.have.lengthOf(1);
  });

  it("sends nothing once the wallet has switched chains, and names its chain in case it switches later", async () => {
    const { as, bob, refuses } = await loadMarkets();
    let chainId = "0x7a69";
    let sent = undefined;
    const provider = spyProvider((method, [request], pass) => {
      if (method === "eth_sendTransaction") sent = request;
      return method === "eth_chainId" ? chainId : pass();
    });
    const exchange = await as(await provider.getSigner(bob.address));
    const { send } = await sdk.swap(exchange, { ...SALE, preview: true });
    chainId = "0x1";
    for (const work of [send, () => sdk.wrapCoin(exchange, { amount: "1" })]) {
      await refuses(work, "NoDeployment", "is on chain 31337, and the signer is now on chain 1.");
    }
    chainId = "0x7a69";
    await send();
    expect(sent).to.include({ chainId });
  });

  it("stops if onWarning throws", async () => {
    const { as, bob, refuses } = await loadMarkets();
    const wary = await as(bob, { onWarning: () => expect.fail("Too much") });
    await refuses(
      () => sdk.swap(wary, { ...SALE, amountIn: "10" }),
      "Declined",
      "onWarning threw at this warning: Selling 10 ETH",
    );
  });

  it("refuses bad input with its cause, before sending anything", async () => {
    const { asBob, refuses, carol, protocol } = await loadMarkets();
    const faults = [
      [{ amountIn: "-1" }, "InvalidAmount", 'The amount "-1" is negative.'],
      [{ amountIn: -1n }, "InvalidAmount", "amountIn must be a bigint from 0 to 2^128 - 1, but is -1."],
      [{ amountIn: "0" }, "InvalidAmount", "amountIn is zero."],
      [{ amountIn: "1.5 DAI" }, "InvalidAmount", 'amountIn must be in ETH, but is "1.5 DAI".'],
      [{ amountIn: 1.5 }, "InvalidOption", 'amountIn must be a string of whole tokens, such as "1.5"'],
      [{ amountIn: undefined, amountOut: "0.0000001" }, "InvalidAmount", "has 7 decimal places, but the token has 6."],
      [{ amountIn: new sdk.TokenAmount(asBob.trustedTokens[1], 1n) }, "InvalidAmount", "but is 0.000001 USDC"],
      [{ amountOut: "1" }, "InvalidOption", "both are given"],
      [{ tokenOut: "PEPE" }, "UnknownToken", 'No token of any pool has the symbol "PEPE".'],
      [{ tokenOut: carol }, "UnknownToken", `There is no ERC-20 at ${carol.address}`],
      [{ tokenOut: carol.address.replace("F", "f") }, "UnknownToken", "has a wrong checksum"],
      [{ tokenOut: "TICK" }, "NoRoute", "No route of up to 3 hops sells 1 ETH for TICK."],
      [{ amountIn: 1n }, "NoRoute", "more than dust"],
      [{ amountIn: "20000", maxPriceImpact: "100%" }, "BalanceTooLow", "This needs 20000 ETH, but"],
      [
        { tokenIn: "USDC", tokenOut: "ETH", amountIn: "10000001", maxPriceImpact: "100%" },
        "BalanceTooLow",
        "has 10000000 USDC.",
      ],
      [
        { tokenIn: "DAI", approval: "none" },
        "AllowanceTooLow",
        `an allowance of 1 DAI for ${protocol.clamm.target}, which has 0 DAI.`,
      ],
      [{ tokenIn: "DAI", recipient: ZeroAddress }, "InvalidRecipient", "address zero"],
      ...["router", "positions"].map((name) => [
        { recipient: protocol[name] },
        "InvalidRecipient",
        protocol[name].target,
      ]),
      [{ deadline: 600 }, "StaleDeadline", "The deadline is 1970-01-01T00:10:00Z"],
      [{ deadline: Date.now() }, "InvalidOption", "not milliseconds"],
      [{ slippage: "0.5" }, "InvalidOption", "with its unit"],
      [{ dryRun: true }, "InvalidOption", 'There is no option "dryRun". Choose from tokenIn,'],
    ] as [object, string, string][];
    for (const [changes, code, text] of faults)
      await refuses(() => sdk.swap(asBob, { ...SALE, ...changes }), code, text);
  });

  it("needs coin for the gas before it approves anything", async () => {
    const { asBob, bob, refuses } = await loadMarkets();
    await network.provider.send("hardhat_setBalance", [bob.address, "0x5af3107a4000"]);
    await refuses(
      () => sdk.swap(asBob, { ...SALE, tokenIn: "DAI" }),
      "BalanceTooLow",
      `for gas, but ${bob.address} has 0.0001 ETH.`,
    );
  });

  it("quotes with a provider alone, and previews for an account that cannot sign", async () => {
    const { as, bob } = await loadMarkets();
    const reader = await as(ethers.provider);
    const { amountOut } = await sdk.quoteSwap(reader, SALE);
    await rejects(sdk.swap(reader, SALE), "NoSigner", "VoidSigner");
    const preview = await sdk.swap(await as(new VoidSigner(bob.address, ethers.provider)), { ...SALE, preview: true });
    expect(preview.amountOut).to.deep.equal(amountOut);
    await rejects(preview.send(), "NoSigner", "This signer cannot sign.");
    await rejects(sdk.swap(bob as never, SALE), "InvalidOption", "connectExchange");
  });

  it("runs one signer's actions in turn", async () => {
    const { asBob } = await loadMarkets();
    const outcomes = await Promise.allSettled(
      ["1", "x", "2"].map((amountIn) => sdk.swap(asBob, { ...SALE, tokenIn: "DAI", amountIn })),
    );
    expect(outcomes.map(({ status }) => status)).to.deep.equal(["fulfilled", "rejected", "fulfilled"]);
  });

  it("accounts for the gas of a transaction that is mined and fails", async () => {
    const { as, asAlice, bob, registry } = await loadMarkets();
    const portfolios = await sdk.readPortfolios(asAlice, { accounts: [bob] });
    const overtaken = await as(delayed(bob, () => sdk.swap(asAlice, SALE)));
    const { outcome } = await rejects(sdk.swap(overtaken, SALE), "AmountUnderMinimumAmountOut");
    portfolios.apply(outcome);
    expect([[...outcome.delta], outcome.gasUsed > 21_000n]).to.deep.equal([[], true]);
    expect(portfolios.get(bob.address).get(registry.coin.id)).to.equal(await ethers.provider.getBalance(bob));
  });

  itInFullRun("leaves headroom for bins that start to move before it is mined", async () => {
    const { as, asAlice, asBob, bob, protocol, dai } = await loadMarkets();
    const pair = { base: "FINE", quote: "DAI" };
    for (const mode of ["right", "both"] as const) {
      await sdk.openBinPosition(asAlice, {
        ...pair,
        minPrice: "1.96",
        maxPrice: "2.01",
        amounts: { DAI: "1000" },
        mode,
      });
    }
    await dai.connect(bob).approve(protocol.router, parseEther("1000000"));
    await sdk.swap(asBob, { tokenIn: "DAI", tokenOut: "FINE", amountIn: "80000" });
    // If the tokens' order makes that a fall, bins move after one second already. This swap gets that over with.
    await sdk.swap(asBob, { tokenIn: "DAI", tokenOut: "FINE", amountIn: "1" });

    const slow = await as(delayed(bob, () => time.increase(600)));
    const preview = await sdk.swap(slow, { tokenIn: "DAI", tokenOut: "FINE", amountIn: "1", preview: true });
    const { gasUsed, receipts } = await preview.send();
    expect(gasUsed).to.be.above((preview.gasUsed * 3n) / 2n);
    expect((await receipts[0].getTransaction()).gasLimit).to.be.closeTo(
      (preview.gasUsed * 5n) / 4n + 370_000n,
      10_000n,
    );
  });

  itInFullRun("models each kind of route's gas to within a third", async () => {
    const { asBob } = await loadMarkets();
    for (const [tokenIn, tokenOut] of [
      ["USDC", "DAI"],
      ["DAI", "ETH"],
      ["DAI", "FINE"],
      ["USDC", "FINE"],
      ["FINE", "ETH"],
    ]) {
      // The first trade of a kind fills slots that later ones only change.
      await sdk.swap(asBob, { tokenIn, tokenOut, amountIn: "1" });
      const { route, receipts } = await sdk.swap(asBob, { tokenIn, tokenOut, amountIn: "1" });
      expect(Number(route.gas) / Number(receipts.at(-1).gasUsed), `${tokenIn} to ${tokenOut}`).to.be.within(0.75, 1.33);
    }
  });
});

describe("wrapCoin and unwrapCoin", () => {
  it("turn the coin into its wrapped form and back", async () => {
    const { asBob, refuses } = await loadWorld();
    const { amountOut } = await act(sdk.wrapCoin, asBob, { amount: "1.5" });
    await refuses(() => sdk.unwrapCoin(asBob, { amount: "2" }), "BalanceTooLow", "This needs 2 WETH");
    expect(`${(await act(sdk.unwrapCoin, asBob, { amount: amountOut })).amountOut}`).to.equal("1.5 ETH");
  });
});
