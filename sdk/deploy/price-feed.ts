import * as v from "valibot";
import type { PoolPriceFeed } from "../../typechain-types/contracts/extensions/PoolPriceFeed";
import { PoolPriceFeed__factory } from "../../typechain-types/factories/contracts/extensions/PoolPriceFeed__factory";
import { count } from "../base/wording";
import { choosePool, POOL_OPTIONS, type PoolOptions } from "../pools/choosing";
import { duration, type Duration } from "../values/time";
import { defineDeployment, type Deployer } from "./extension";

export interface DeployPriceFeedOptions extends PoolOptions {
  /** What the mean is taken over. The default is the window of the pool's oracle, which is also the most. */
  window?: Duration;
}

const SHORTEST_SOUND_WINDOW = 1_800n;

/**
 * Deploys an ERC-7726 feed of one range pool's mean price. The pool must have an oracle, and no hook. It warns of
 * a window under 30 minutes.
 *
 * @example
 * const feed = await deployPriceFeed(exchange, { base: "WETH", quote: "USDC", window: "30 minutes" });
 * const worth = await feed.getQuote(10n ** 18n, weth, usdc);
 */
export const deployPriceFeed: Deployer<DeployPriceFeedOptions, PoolPriceFeed> = defineDeployment(
  PoolPriceFeed__factory,
  "oracles",
  { ...POOL_OPTIONS, window: v.optional(duration) },
  async (view, options) => {
    const { entry, extensions } = await choosePool(view, "range", options);
    const window = options.window ?? BigInt(extensions?.oracleWindow ?? 0);
    if (window > 0n && window < SHORTEST_SOUND_WINDOW) {
      view.exchange.onWarning(`A mean over ${count(window, "second")} is cheap to move. Use at least 30 minutes.`);
    }
    return [view.exchange.addresses.clamm, entry.key, window];
  },
);
