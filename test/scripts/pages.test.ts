import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { deployClamm } from "../../sdk";
import { S, step } from "../support/exact";
import { ANY_PRICE, E18, expectMoves, LIQUIDITY, loadExchange, noLimit, TIER } from "../support/exchange";
import { deployFirstContract, runFirstScript, saveFirstScript } from "../support/pages";
import { runScript } from "../support/processes";

describe("The first script of", () => {
  it("the README runs as printed", async () => {
    const { stdout, stderr } = await runScript(saveFirstScript("README.md"), "hardhat");
    // 0.997 joins a reserve of 100 ETH, and buys 300,000 × 0.997 / 100.997.
    expect(stdout, stderr).to.equal("1 ETH bought 2961.474 TICK\n");
  });

  it("the range pools' page runs", async () => {
    // 0.997 joins a reserve of 1,000, and buys 1,000 × 0.997 / 1,000.997.
    expect(await runFirstScript("docs/range-pools.md")).to.equal("1 coin bought 0.996006981039903216 TEST");
  });

  it("the tabs' page runs", async () => {
    // The sale fetches 300,000 × 0.997 / 100.997, and the purchase costs 280,000 / 99 × 1.0005.
    expect(await runFirstScript("docs/tabs.md")).to.equal("0 ETH\n131.7771 TICK");
  });

  it("the periphery's page runs", async () => {
    // Tick 0 has 144 / 280 of the 100 B, and 0.3% more shares: a liquidity of 17,210, from which 0.997 buys 0.99694.
    expect(await runFirstScript("docs/periphery.md")).to.match(
      /^1 A bought 0\.99694\d+ B, and the position closed for 100\.9999999\d+ A$/,
    );
  });

  it("the escrow's page runs", async () => {
    // A year gives 1.5 votes for each token, and the only locker gets all the fees.
    expect(await runFirstScript("docs/escrow.md")).to.match(/^1500\.00\d+ votes earned 2\.0 coins$/);
  });
});

describe("The contract on", () => {
  it("the tabs' page borrows, trades elsewhere and keeps the difference, with no money of its own", async () => {
    const { admin, alice, clamm, X, Y, key, open, priceAt } = await loadExchange();
    const liquidity = 1_000n * LIQUIDITY;
    const amount = E18;
    const cheap = await priceAt(-500);
    await open(-6_000, 6_000, liquidity);
    const market = await deployClamm(alice, { protocolFee: 0n });
    for (const token of [X, Y]) await token.connect(alice).approve(market, MaxUint256);
    await market.addFeeTier(TIER);
    await market.createPool(X, Y, TIER, cheap, -500);
    await market.createPosition(key, -6_000, 6_000, liquidity, ...ANY_PRICE);

    const sold = step(cheap, await priceAt(6_000), liquidity, amount, false, true, TIER.fee);
    const bought = step(S, await priceAt(-6_000), liquidity, amount, true, false, TIER.fee);
    const cost = bought.amountIn + bought.fee;
    const profit = sold.amountOut - cost;

    const arbitrage = await deployFirstContract("docs/tabs.md", [clamm]);
    const sale = market.interface.encodeFunctionData("swap", [key, false, amount, true, noLimit(false)]);
    await expect(arbitrage.connect(alice).run(key, amount, market, sale, 0)).to.be.revertedWith("not the owner");
    await expect(arbitrage.onFlash("0x")).to.be.revertedWith("not the exchange");
    await expect(arbitrage.run(key, amount, market, sale, profit + 1n)).to.be.revertedWith("too little profit");

    const sent = await arbitrage.run(key, amount, market, sale, profit);
    await expectMoves(sent, admin, [[X, profit]]);
    await expectMoves(sent, clamm, [
      [X, cost],
      [Y, -amount],
    ]);
  });
});
