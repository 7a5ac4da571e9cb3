import { loadFixture, takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { edgeOf, liquidityWithin, MAX_UINT128, S } from "../../support/exact";
import {
  ANY_PRICE,
  E18,
  encode,
  eventsOf,
  expectMoves,
  keyArgs,
  LIQUIDITY,
  loadExchange,
  NATIVE,
  refuses,
  TIER,
  tierArgs,
} from "../../support/exchange";
import { ALL, depositOf, eventNames, purchaseOf, worthOf } from "../../support/nfts";

const EDGE = edgeOf(TIER.tickSpacing);

// Sales of 10^15 X and 2·10^15 Y pay 0.3%, of which positions get nine tenths.
const SALE = 10n ** 15n;
const FEES = [27n * 10n ** 11n, 54n * 10n ** 11n];

/** Alice's token 1 has all of the pool's liquidity, on ±100, and has earned `FEES`. */
async function earningToken() {
  const exchange = await loadExchange();
  const { clamm, open, sell, pool, principalOf } = exchange;
  await open(-100, 100);
  await clamm.wrapPosition(0, 1);
  await sell(true, SALE);
  await sell(false, 2n * SALE);
  const { sqrtPrice } = await pool();
  const paidFor = (liquidity: bigint) => principalOf(-100, 100, liquidity, "down", sqrtPrice);
  const held = await paidFor(LIQUIDITY);
  return { ...exchange, sqrtPrice, paidFor, held, worth: held.map((amount, i) => amount + FEES[i]) };
}
const loadToken = () => loadFixture(earningToken);

describe("Minting a position token", () => {
  it("buys 32175965739115419082275079 with 10^18 of each token in the worked example, and the caller pays [I33]", async () => {
    const { clamm, alice, carol, Y, Z } = await loadExchange();
    await clamm.createPool(Y, Z, TIER, 1001526087355491046865702n, 30);
    const key = { tokenX: Y.target, tokenY: Z.target, feeTier: TIER };
    const order = [key, depositOf(-600, 600, E18, E18), carol] as const;
    const id = (1n << 48n) + 1n;
    const liquidity = 32175965739115419082275079n;
    const x = 901868152862892811n;

    expect(await clamm.mintNft.staticCall(...order)).to.deep.equal([id, liquidity, x, E18]);
    await expectMoves(clamm.mintNft(...order), alice, [
      [Y, -x],
      [Z, -E18],
    ]);
    expect(await clamm.getNft(id)).to.deep.equal([
      ...[id, carol.address, keyArgs(key), -600n, 600n, liquidity],
      ...[0n, false, x - 1n, E18 - 1n, 0n, 0n],
    ]);
  });

  it("takes the most that fits both maxima, on either side of the price and around it [I20, I33]", async () => {
    const exchange = await loadExchange();
    const { clamm, alice, key } = exchange;
    for (const [lower, upper, maxX, maxY] of [
      [-100, 100, E18, 3n * E18],
      [-100, 100, 7n, 5n],
      [0, 10, E18 + 1n, 0n],
      [-30, 0, 0n, E18 + 1n],
      [-EDGE, EDGE, MAX_UINT128, 12_345n],
    ] as const) {
      const { liquidity, x, y } = await purchaseOf(exchange, lower, upper, [maxX, maxY]);
      const minted = await clamm.mintNft.staticCall(key, depositOf(lower, upper, maxX, maxY), alice);
      expect(minted).to.deep.equal([1n, liquidity, x, y]);
    }
  });

  it("lets the Y decide just under a range's top, where what the X buys would pass 256 bits [I7]", async () => {
    const { clamm, alice, Y, Z, priceAt } = await loadExchange();
    const low = await priceAt(EDGE - 10);
    const high = await priceAt(EDGE);
    await clamm.createPool(Y, Z, TIER, high - 1n, EDGE - 10);
    const key = { tokenX: Y.target, tokenY: Z.target, feeTier: TIER };
    const { liquidity } = await clamm.mintNft.staticCall(key, depositOf(EDGE - 10, EDGE, MAX_UINT128, E18), alice);
    expect(liquidity).to.equal(liquidityWithin(high - 1n, low, high, [MAX_UINT128, E18]));
  });

  it("logs the position as the exchange's and the token as its owner's, and asks no receiver [I32]", async () => {
    const exchange = await loadExchange();
    const { clamm, key, poolId, open, pool } = exchange;
    const wallet = await ethers.deployContract("Wallet");
    await open(-10, 10);
    const { liquidity, x, y } = await purchaseOf(exchange, -20, 30, [E18, E18]);

    const sent = clamm.mintNft(key, depositOf(-20, 30, E18, E18), wallet);
    await expect(sent).to.emit(clamm, "PositionCreated").withArgs(poolId, clamm, 2, -20, 30, liquidity, x, y);
    await expect(sent).to.emit(clamm, "Transfer").withArgs(ZeroAddress, wallet, 2);
    expect((await pool()).liquidity).to.equal(LIQUIDITY + liquidity);
    for (const account of [wallet, clamm]) expect(await clamm.getAllPositions(account)).to.deep.equal([]);
  });

  it("checks the owner, the pool, the range, the price and the liquidity, in that order [I6, I20, I24]", async () => {
    const { clamm, alice, key } = await loadExchange();
    const unknown = { ...key, feeTier: { fee: 1n, tickSpacing: 1 } };
    const above = [S + 1n, MAX_UINT128];
    const malformed = depositOf(-10, 15, 0n, 0n, above);
    for (const owner of [ZeroAddress, clamm]) {
      await refuses(clamm.mintNft(unknown, malformed, owner), "InvalidRecipient", owner);
    }
    await refuses(clamm.mintNft(unknown, malformed, alice), "PoolNotFound", keyArgs(unknown));
    const mint = (...deposit: Parameters<typeof depositOf>) => clamm.mintNft(key, depositOf(...deposit), alice);
    await refuses(mint(-10, 15, 0n, 0n, above), "InvalidTickIndexOrTickSpacing", -10, 15, 10);
    await refuses(mint(-10, 10, 0n, 0n, above), "PriceLimitReached", S, S + 1n);
    await refuses(mint(-10, 10, 0n, 0n, [0n, S - 1n]), "PriceLimitReached", S, S - 1n);
    await refuses(mint(-10, 10, E18, 0n, [S, S]), "ZeroLiquidity");
    await refuses(mint(-10, 10, MAX_UINT128, MAX_UINT128), "InvalidTickLiquidity", -10, 2n ** 127n);
  });

  it("takes the coin that it needs, returns the rest, and pays coin out to a recipient [I14]", async () => {
    const { clamm, alice, carol, X, createPool } = await loadExchange();
    const order = [await createPool(NATIVE, X), depositOf(10, 20, SALE, 0n), alice] as const;
    await refuses(clamm.mintNft(...order, { value: SALE - 1n }), "InsufficientNative", SALE, SALE - 1n);
    await expectMoves(clamm.mintNft(...order, { value: E18 }), alice, [[NATIVE, -SALE]]);
    const id = await clamm.tokenOfOwnerByIndex(alice, 0);
    await expectMoves(clamm.reinvestNft(id, order[1], carol, { value: E18 }), alice, [[NATIVE, -SALE]]);
    await expectMoves(clamm.withdrawNft(id, ALL, 0n, 0n, carol), carol, [[NATIVE, 2n * SALE - 1n]]);
  });

  it("cannot make a pool's token of the exchange itself", async () => {
    const { clamm, X } = await loadExchange();
    const highest = `0x${"ff".repeat(19)}00`;
    await ethers.provider.send("hardhat_setCode", [highest, await X.getDeployedCode()]);
    for (const other of [NATIVE, highest])
      await refuses(clamm.createPool(clamm, other, TIER, S, 0), "NotAContract", clamm);
  });
});

describe("Wrapping a listed position", () => {
  it("takes it off the list with its id and its fees, and leaves the pool as it was [I32]", async () => {
    const exchange = await loadExchange();
    const { clamm, alice, key, poolId, open, sell, pool } = exchange;
    for (const lower of [-100, 200, 300]) await open(lower, lower + 200);
    await sell(true, SALE);
    const worth = await clamm.removePosition.staticCall(0);
    const before = (await pool()).slice(0, 7);

    const sent = clamm.wrapPosition(0, 1);
    expect(await eventNames(sent, exchange)).to.deep.equal(["PositionTransferred", "Transfer"]);
    await expect(sent).to.emit(clamm, "PositionTransferred").withArgs(poolId, alice, clamm, 1);
    await expect(sent).to.emit(clamm, "Transfer").withArgs(ZeroAddress, alice, 1);
    expect((await clamm.getAllPositions(alice)).map(({ id }) => id)).to.deep.equal([3n, 2n]);
    expect((await pool()).slice(0, 7)).to.deep.equal(before);
    expect(await clamm.getNft(1)).to.deep.equal([
      ...[1n, alice.address, [key.tokenX, key.tokenY, tierArgs(TIER)], -100n, 100n, LIQUIDITY],
      ...[0n, false, worth[0] - FEES[0], worth[1], FEES[0], 0n],
    ]);
  });

  it("needs the caller's own position, with the id that it expects [I3]", async () => {
    const { clamm, asBob, bob, open } = await loadExchange();
    await open(-100, 100);
    await refuses(clamm.wrapPosition(0, 2), "PositionMismatch", 0, 2, 1);
    await refuses(asBob.wrapPosition(0, 1), "PositionNotFound", bob, 0);
  });

  it("is the only way from one kind to the other: neither kind's functions see the other [I32]", async () => {
    const { clamm, alice, bob, open } = await loadToken();
    for (const name of ["claimFee", "removePosition"]) await refuses(clamm[name](0), "PositionNotFound", alice, 0);
    await refuses(clamm.wrapPosition(0, 1), "PositionNotFound", alice, 0);
    await open(-100, 100);
    await refuses(clamm.withdrawNft(2, ALL, 0n, 0n, alice), "ERC721NonexistentToken", 2);
    await refuses(clamm.transferFrom(alice, bob, 2), "ERC721NonexistentToken", 2);
    expect([await clamm.balanceOf(alice), await clamm.getUserPositionAmount(alice)]).to.deep.equal([1n, 1n]);
  });
});

describe("Withdrawing from a token", () => {
  it("only claims for a liquidity of zero, and pays the fees once", async () => {
    const { clamm, carol, poolId, X, Y, held } = await loadToken();
    expect(await clamm.withdrawNft.staticCall(1, 0n, 0n, 0n, carol)).to.deep.equal(FEES);
    const sent = clamm.withdrawNft(1, 0n, 0n, 0n, carol);
    expect(await eventsOf(sent, "FeeClaimed")).to.deep.equal([[poolId, clamm.target, 1n, ...FEES]]);
    await expectMoves(sent, carol, [
      [X, FEES[0]],
      [Y, FEES[1]],
    ]);
    expect(worthOf(await clamm.getNft(1))).to.deep.equal(held);
  });

  it("pays all the fees and a part of the principal, rounded down [I8]", async () => {
    const { clamm, carol, poolId, X, Y, pool, paidFor } = await loadToken();
    const part = LIQUIDITY / 3n;
    const [x, y] = await paidFor(part);
    const sent = clamm.withdrawNft(1, part, 0n, 0n, carol);
    await expect(sent)
      .to.emit(clamm, "LiquidityChanged")
      .withArgs(poolId, clamm, 1, part, false, x, y, ...FEES);
    await expectMoves(sent, carol, [
      [X, x + FEES[0]],
      [Y, y + FEES[1]],
    ]);
    expect(worthOf(await clamm.getNft(1))).to.deep.equal(await paidFor(LIQUIDITY - part));
    expect((await pool()).liquidity).to.equal(LIQUIDITY - part);
  });

  for (const [what, liquidity] of Object.entries({ "all of its liquidity": LIQUIDITY, "2^256 - 1": ALL })) {
    it(`burns it for ${what}, and pays what \`getNft\` showed [I2, I32]`, async () => {
      const { clamm, alice, key, poolId, X, Y, held, worth } = await loadToken();
      expect(worthOf(await clamm.getNft(1))).to.deep.equal(worth);
      const sent = clamm.withdrawNft(1, liquidity, worth[0], worth[1], alice);
      await expect(sent)
        .to.emit(clamm, "PositionRemoved")
        .withArgs(poolId, clamm, 1, LIQUIDITY, ...held, ...FEES);
      await expect(sent).to.emit(clamm, "Transfer").withArgs(alice, ZeroAddress, 1);
      await expectMoves(sent, alice, [
        [X, worth[0]],
        [Y, worth[1]],
      ]);
      await refuses(clamm.withdrawNft(1, 0n, 0n, 0n, alice), "ERC721NonexistentToken", 1);
      expect([await clamm.balanceOf(alice), await clamm.getTickmap(key, -EDGE, EDGE, false)]).to.deep.equal([0n, []]);
    });
  }

  it("is refused for more than it has, under either minimum, and for a void recipient [I20, I24]", async () => {
    const { clamm, alice, worth } = await loadToken();
    const [x, y] = worth;
    for (const more of [LIQUIDITY + 1n, ALL - 1n]) {
      await refuses(clamm.withdrawNft(1, more, 0n, 0n, alice), "InsufficientLiquidity", more, LIQUIDITY);
    }
    await refuses(clamm.withdrawNft(1, ALL, x + 1n, y, alice), "AmountUnderMinimumAmountOut", x, x + 1n);
    await refuses(clamm.withdrawNft(1, ALL, x, y + 1n, alice), "AmountUnderMinimumAmountOut", y, y + 1n);
    for (const to of [ZeroAddress, clamm]) await refuses(clamm.withdrawNft(1, ALL, 0n, 0n, to), "InvalidRecipient", to);
  });
});

describe("Reinvesting a token", () => {
  it("compounds its fees on its own range, and the recipient gets what is left [I33]", async () => {
    const exchange = await loadToken();
    const { clamm, alice, carol, poolId, X, Y } = exchange;
    const { liquidity, x, y } = await purchaseOf(exchange, -100, 100, FEES);
    const order = [1, depositOf(-100, 100, 0n, 0n), carol] as const;
    expect(await clamm.reinvestNft.staticCall(...order)).to.equal(LIQUIDITY + liquidity);

    const sent = await clamm.reinvestNft(...order);
    expect(await eventNames(sent, exchange)).to.deep.equal(["LiquidityChanged"]);
    await expect(sent)
      .to.emit(clamm, "LiquidityChanged")
      .withArgs(poolId, clamm, 1, liquidity, true, x, y, ...FEES);
    await expect(sent).to.changeTokenBalances(X, [alice, carol], [0n, FEES[0] - x]);
    await expect(sent).to.changeTokenBalances(Y, [alice, carol], [0n, FEES[1] - y]);
    const { feeX, feeY, liquidity: total } = await clamm.getNft(1);
    expect([feeX, feeY, total]).to.deep.equal([0n, 0n, LIQUIDITY + liquidity]);
  });

  it("takes what is missing from the caller, and never from the owner [I3, I33]", async () => {
    const exchange = await loadToken();
    const { clamm, asBob, alice, bob, carol, X, Y } = exchange;
    await clamm.approve(bob, 1);
    const { x, y } = await purchaseOf(exchange, -100, 100, [FEES[0] + SALE, FEES[1] + E18]);
    const sent = await asBob.reinvestNft(1, depositOf(-100, 100, SALE, E18), carol);
    await expect(sent).to.changeTokenBalances(X, [alice, bob, carol], [0n, -SALE, 0n]);
    await expect(sent).to.changeTokenBalances(Y, [alice, bob, carol], [0n, FEES[1] - y, 0n]);
    expect(x).to.equal(FEES[0] + SALE);
  });

  it("takes the largest maximum as no limit, though fees are added to it [I7]", async () => {
    const exchange = await loadToken();
    const { clamm, alice } = exchange;
    for (const maxima of [
      [MAX_UINT128, E18],
      [E18, MAX_UINT128],
    ] as const) {
      const budget = maxima.map((most, i) => most + FEES[i]);
      const { liquidity } = await purchaseOf(exchange, -100, 100, budget);
      const total = await clamm.reinvestNft.staticCall(1, depositOf(-100, 100, ...maxima), alice);
      expect(total).to.equal(LIQUIDITY + liquidity);
    }
  });

  it("moves it to another range with its id, whichever end changes, and leaves no old tick [I5, I33]", async () => {
    const exchange = await loadToken();
    const { clamm, alice, carol, key, poolId, X, Y, pool, held, worth } = exchange;
    const earning = await takeSnapshot();
    for (const [lower, upper] of [
      [-100, 300],
      [-50, 100],
      [100, 200],
    ]) {
      await earning.restore();
      const { liquidity, x, y } = await purchaseOf(exchange, lower, upper, worth);
      const sent = await clamm.reinvestNft(1, depositOf(lower, upper, 0n, 0n), carol);
      expect(await eventNames(sent, exchange)).to.deep.equal(["PositionRemoved", "PositionCreated"]);
      await expect(sent)
        .to.emit(clamm, "PositionRemoved")
        .withArgs(poolId, clamm, 1, LIQUIDITY, ...held, ...FEES);
      await expect(sent).to.emit(clamm, "PositionCreated").withArgs(poolId, clamm, 1, lower, upper, liquidity, x, y);
      await expect(sent).to.changeTokenBalances(X, [alice, carol], [0n, worth[0] - x]);
      await expect(sent).to.changeTokenBalances(Y, [alice, carol], [0n, worth[1] - y]);

      const nft = await clamm.getNft(1);
      expect([nft.owner, ...nft.slice(3, 6), nft.feeX, nft.feeY]).to.deep.equal([
        alice.address,
        lower,
        upper,
        liquidity,
        0,
        0,
      ]);
      expect((await pool()).liquidity).to.equal(lower < 0 ? liquidity : 0n);
      for (const tick of [-100, 100]) {
        expect(await clamm.isTickInitialized(key, tick)).to.equal(tick === lower || tick === upper);
      }
    }
  });

  it("earns on its new range from the move on, and nothing from before [I24]", async () => {
    const { clamm, alice, open, sell } = await loadToken();
    await open(-200, 200);
    await sell(true, SALE);
    await clamm.reinvestNft(1, depositOf(-200, 200, 0n, 0n), alice);
    await clamm.removePosition(0);
    await sell(false, SALE);
    const { feeX, feeY } = await clamm.getNft(1);
    // Spread over a liquidity that is not round, the fee loses a fraction of a wei.
    expect([feeX, feeY]).to.deep.equal([0n, FEES[0] - 1n]);
  });

  it("is refused for a void recipient, a malformed range, a price past a limit, and no liquidity [I6, I20, I24]", async () => {
    const { clamm, alice, sqrtPrice } = await loadToken();
    const reinvest = (...deposit: Parameters<typeof depositOf>) => clamm.reinvestNft(1, depositOf(...deposit), alice);
    for (const to of [ZeroAddress, clamm]) {
      await refuses(clamm.reinvestNft(1, depositOf(-100, 100, 0n, 0n), to), "InvalidRecipient", to);
    }
    await refuses(reinvest(-100, 105, 0n, 0n), "InvalidTickIndexOrTickSpacing", -100, 105, 10);
    await refuses(reinvest(100, -100, 0n, 0n), "InvalidTickIndexOrTickSpacing", 100, -100, 10);
    for (const upper of [100, 200]) {
      await refuses(reinvest(-100, upper, 0n, 0n, [0n, S]), "PriceLimitReached", sqrtPrice, S);
    }
    await reinvest(200, 300, 0n, 0n, ANY_PRICE);
    for (const range of [[200, 300] as const, [-100, 100] as const])
      await refuses(reinvest(...range, 0n, 0n), "ZeroLiquidity");
  });

  it("pays for a swap before it under a tab, and the wallet pays the rest unless `checkTab` forbids it [I29, I33]", async () => {
    const exchange = await loadToken();
    const { clamm, alice, key, X, Y, open, pool, principalOf } = exchange;
    await open(-1_000, 1_000, 1_000n * LIQUIDITY);
    /** Sells some X, and moves to a range that takes only Y, with what that bought. */
    async function rebalance(sold: bigint) {
      const { amountOut } = await clamm.quote(key, true, sold, true, 0n);
      return [
        encode("swap", key, true, sold, true, 0n),
        encode("reinvestNft", 1, depositOf(-300, -200, 0n, amountOut), alice.address),
      ];
    }
    const noDebt = encode("checkTab", X.target, 0n);
    const tooMuch = await rebalance(10n * SALE);
    await refuses(clamm.multicallNet([...tooMuch, noDebt]), "TabUnderMinimum");
    await clamm.multicallNet.staticCall(tooMuch);

    const sent = await clamm.multicallNet([...(await rebalance(SALE)), noDebt]);
    const [{ feeX }] = await eventsOf(sent, "PositionRemoved");
    const [freed] = await principalOf(-100, 100, LIQUIDITY, "down", (await pool()).sqrtPrice);
    await expectMoves(sent, alice, [
      [X, freed + feeX - SALE],
      [Y, 0n],
    ]);
  });
});
