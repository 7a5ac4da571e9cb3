import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { BinKind, deployBinFactory, deployBinPool, Shape } from "../../../sdk";
import { BinFactory__factory, BinPositions__factory } from "../../../typechain-types";
import { W } from "../../support/bins/curve";
import { depositOf, loadMarket, payoutTo, poolAbi, USUAL } from "../../support/bins/market";
import { deployReleased } from "../../support/bins/released";
import { E18, FAR_FUTURE } from "../../support/exchange";

/** Takes positions through deposits, merges and every kind of withdrawal, and returns all that they log and show. */
async function play(releasedPool: boolean, releasedPositions: boolean) {
  const market = await loadMarket();
  const { admin, alice, bob, A, B, wrapped, asClient, sell } = market;
  const factory = releasedPool
    ? BinFactory__factory.connect(await deployReleased(market, "factory"), admin)
    : await deployBinFactory(admin);
  const args = [factory.target, wrapped.target, (await ethers.deployContract("BinPositionArt")).target];
  const address = releasedPositions
    ? await deployReleased(market, "positions", args)
    : String((await ethers.deployContract("BinPositions", args)).target);
  const positions = BinPositions__factory.connect(address, alice);
  const pool = (await deployBinPool(admin, factory, { tokenA: A, tokenB: B, ...USUAL })).connect(asClient);
  for (const token of [A, B]) await token.connect(alice).approve(positions, MaxUint256);

  const seen: unknown[] = [];
  async function note(sent) {
    for (const log of (await (await sent).wait()).logs) {
      if (log.address !== pool.target && log.address !== address) continue;
      const { name, args } = (log.address === address ? positions.interface : poolAbi).parseLog(log);
      seen.push([name, args.toArray(true)]);
    }
    for (const owner of [alice, bob]) {
      for (const id of (await positions.getPositionIds(owner, 9, 0)).tokenIds) {
        seen.push([owner.address, id, (await positions.getPosition(id)).toArray(true)]);
      }
    }
  }

  await note(positions.openPosition(pool, depositOf(-6, 6, { shape: Shape.Bell }), alice, FAR_FUTURE));
  await sell(pool, true, E18 / 3n);
  await note(positions.openPosition(pool, depositOf(-1, 8), alice, FAR_FUTURE));
  // Each of these bins is younger than the next that it will meet, so they stack up.
  for (const tick of [2, 1, 0, -1]) {
    await note(positions.increasePosition(2, depositOf(tick, tick, { kind: BinKind.Right }), FAR_FUTURE));
  }
  for (const tickLimit of [0, 1, 2, 3]) {
    await time.increase(USUAL.lookback);
    await sell(pool, true, 10n ** 9n * E18, { tickLimit });
  }
  await note(positions.transferFrom(alice, bob, 1));
  await note(positions.connect(bob).withdrawBins(1, [2, 13, 7], payoutTo(bob), FAR_FUTURE));
  await note(positions.decreasePosition(2, W / 3n, payoutTo(alice), FAR_FUTURE));
  await note(positions.closePosition(2, payoutTo(alice), FAR_FUTURE));
  await note(positions.connect(bob).closePosition(1, payoutTo(bob), FAR_FUTURE));

  return JSON.stringify(seen, (_, value) => (typeof value === "bigint" ? String(value) : value), 1)
    .replaceAll(String(pool.target), "pool")
    .replaceAll(address, "positions");
}

describe("Bin positions log and show what those of release 0.1.0 do", () => {
  let released: string;
  before(async () => {
    released = await play(true, true);
    expect(released).to.include("PoolMigrateBinsUpStack");
  });

  it("in today's pools", async () => {
    expect(await play(false, false)).to.equal(released);
  });

  it("in that release's pools, which lack the batch views", async () => {
    expect(await play(true, false)).to.equal(released);
  });
});
