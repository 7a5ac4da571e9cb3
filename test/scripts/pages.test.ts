import { readFileSync, writeFileSync } from "node:fs";
import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { deployClamm } from "../../sdk";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { PERCENT_100, principal, S, step } from "../support/exact";
import {
  abi,
  ANY_PRICE,
  E18,
  eventsOf,
  expectMoves,
  LIQUIDITY,
  loadExchange,
  NATIVE,
  noLimit,
  TIER,
} from "../support/exchange";
import { readMetadata } from "../support/metadata";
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

  it("the position tokens' page runs", async () => {
    // The only position gets 0.3% of each sale, rounded down. The ends snap to 1.0001^(30k).
    expect(await runFirstScript("docs/position-tokens.md")).to.match(
      /^It earned 0\.002999+ ETH and 8\.999+ TICK\nYour friend has ETH\/TICK range #\d+, from 2800\.64 to 3195\.81$/,
    );
  });

  it("the orders' page runs", async () => {
    // The range is from tick 80,400 to 80,430, and a fill's mean price is that of 80,415. The order gets a fee of 0.3%
    // on that.
    expect((await runFirstScript("docs/orders.md")).split("\n")).to.deep.equal([
      "It fills at 3110.68, for a mean of 3106.02",
      "It paid 3106.02 TICK, and 9.32 in fees",
    ]);
  });

  it("the oracle's page runs", async () => {
    // 1.994 joins a reserve of 100 ETH, which leaves the price at 3,000 / 1.01994².
    expect((await runFirstScript("docs/oracle.md")).split("\n")).to.deep.equal([
      "An oracle can never be stopped again, and it makes every swap in this pool cost more gas.",
      "Just after a sale, the price is 2884 and the mean 3000",
      "An hour later, the price is 2884 and the mean 2884",
    ]);
  });

  it("the hooks' page runs", async () => {
    // A reserve of 100 ETH becomes 100.9995, which lowers the price by 198.9 ticks.
    expect((await runFirstScript("docs/hooks.md")).split("\n")).to.deep.equal([
      "The first sale paid a fee of 0.0005 ETH",
      "The second sale paid a fee of 0.0025 ETH",
    ]);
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

  it("the hooks' page charges the cap to a block's first swap, and 0.05% to the next", async () => {
    const { asBob, clamm, open, X, Y } = await loadExchange();
    const hook = await deployFirstContract("docs/hooks.md", [clamm]);
    await hook.createPool(X, Y, TIER, S, 0);
    const key = { tokenX: X.target, tokenY: Y.target, feeTier: { ...TIER, fee: PERCENT_100 + TIER.fee } };
    await open(-600, 600, LIQUIDITY, key);

    const sale = abi.encodeFunctionData("swap", [key, true, 1_000_000, true, noLimit(true)]);
    for (const block of ["first", "second"]) {
      const rates = (await eventsOf(asBob.multicall([sale, sale]), "HookedSwap")).map(({ feeRate }) => feeRate);
      expect(rates, block).to.deep.equal([TIER.fee, 500_000_000n]);
    }
  });
});

describe("The picture of position tokens", () => {
  it("is what the contract draws", async () => {
    // The colours depend on the tokens' addresses, so an account that has sent nothing deploys the token.
    const deployer = await ethers.getImpersonatedSigner("0x".padEnd(42, "3"));
    await setBalance(deployer.address, E18);
    const usdc = await ethers.deployContract("TestToken", ["USDC", 6], deployer);
    const art = await ethers.deployContract("RangePositionArt");
    const poolKey = { tokenX: NATIVE, tokenY: usdc.target, feeTier: { ...TIER, tickSpacing: 30 } };
    const price = sqrtPriceAtTick(-196_257);

    const samples = [
      { lowerTick: -198_090, upperTick: -194_700, liquidity: 7n * 10n ** 21n, feeX: E18 / 8n, feeY: 412_500_000 },
      { lowerTick: -195_480, upperTick: -194_100, liquidity: 4n * 10n ** 21n, feeX: E18 / 50n, feeY: 38_200_000 },
      { lowerTick: -195_930, upperTick: -195_900, liquidity: 37n * 10n ** 21n, feeY: 8_360_000, kind: 1, filled: true },
    ];
    const cards = [];
    for (const [i, sample] of samples.entries()) {
      const [low, high] = [sample.lowerTick, sample.upperTick].map(sqrtPriceAtTick);
      const [principalX, principalY] = principal(sample.filled ? high : price, low, high, sample.liquidity, "down");
      const nft = { id: i + 1, owner: deployer, poolKey, kind: 0, filled: false, feeX: 0, principalX, principalY };
      const { svg } = readMetadata(await art.describe({ ...nft, ...sample }, price));
      cards.push(svg.replace("<svg ", `<svg x='${380 * i}' width='360' height='520' `));
    }

    const drawn = ["<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 1120 520'>", ...cards, "</svg>\n"].join("\n");
    writeFileSync("cache/position-tokens.svg", drawn);
    const shown = readFileSync("docs/position-tokens.svg", "utf8");
    expect(shown === drawn, "copy cache/position-tokens.svg to docs/").to.equal(true);
  });
});
