import { loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import * as sdk from "../../../sdk";
import { movePrice } from "../bins/moving-price";
import { connect, ETH_USDC, loadWorld } from "./world";

const LOOKBACK = 60;
export const WIDE = { ...ETH_USDC, minPrice: "2910", maxPrice: "3090" };

const moveCoin = (exchange: sdk.SignerExchange, id: string, isCoinB: boolean, percent: number) =>
  movePrice(exchange, id, isCoinB ? percent : 100 / (1 + percent / 100) - 100);

async function deployBinFarms() {
  const world = await loadWorld();
  const { asAlice } = world;
  const { pool } = await sdk.createBinPool(asAlice, {
    ...ETH_USDC,
    price: "3000",
    tickSpacing: 100,
    lookback: LOOKBACK,
  });
  await sdk.openBinPosition(asAlice, { ...ETH_USDC, minPrice: "2800", maxPrice: "3210", amounts: { ETH: "100" } });
  await sdk.wrapCoin(asAlice, { amount: "500" });
  const isCoinB = BigInt(world.protocol.wrappedNative.target as string) > BigInt(world.usdc.target as string);
  await moveCoin(asAlice, pool.id, isCoinB, -0.5);
  const { farm } = await sdk.createFarm(asAlice, WIDE);
  return { world, farm, poolId: pool.id, isCoinB };
}

/**
 * A bin pool of the coin and USDC, with alice's static bins of 1% from 2,800 to 3,210, and a price of 2,995 in the
 * middle of a tick. Its one farm has six of those bins, and no units.
 */
export async function loadBinFarms() {
  const { world: deployed, farm, poolId, isCoinB } = await loadFixture(deployBinFarms);
  const world = await connect(deployed);
  const { asAlice, protocol } = world;
  const pool = sdk.connectBinPool(poolId, asAlice.signer);
  /** Alice moves the coin's price by a percentage. */
  const move = (percent: number) => moveCoin(asAlice, poolId, isCoinB, percent);
  return {
    ...world,
    farm,
    pool,
    move,
    binFarms: protocol.binFarms,
    /** Raises it by 1% at a time, slowly enough for moving bins to follow. */
    async climb(steps: number) {
      for (let step = 0; step < steps; step++) {
        await move(1);
        await time.increase(2 * LOOKBACK);
      }
      await move(0.01);
    },
    /** Alice opens a bin that follows the price up, in the tick of each price in turn. An older bin absorbs a newer. */
    async openRising(...prices: string[]) {
      for (const price of prices) {
        const amounts = Number(price) > 3000 ? { ETH: "1" } : { USDC: "3000" };
        await sdk.openBinPosition(asAlice, { ...ETH_USDC, minPrice: price, maxPrice: price, mode: "right", amounts });
      }
    },
  };
}
