import { expect } from "chai";
import { MaxUint256 } from "ethers";
import * as sdk from "../../../sdk";
import { TestToken__factory } from "../../../typechain-types";
import { max, min } from "../exact";
import { FAR_FUTURE } from "../exchange";
import { curveOf, edge, W } from "./curve";

/** Trades until the price of a bin pool's B in its A has changed by a percentage, to within a fiftieth of that. */
export async function movePrice({ contracts, signer }: sdk.SignerExchange, id: string, percent: number) {
  const { quoter, router } = contracts;
  const pool = sdk.connectBinPool(id, signer);
  const spacing = Number(await pool.tickSpacing());
  const from = await quoter.getSqrtPrice(id);
  const to = (from * BigInt(Math.round(Math.sqrt(1 + percent / 100) * 1e12))) / 10n ** 12n;
  const aIn = percent > 0;

  let output = 0n;
  for (const { tick, reserveA, reserveB } of (await quoter.getTicks(id, -(2 ** 31), true, 500)).ticks) {
    const [lower, upper] = [Number(tick), Number(tick) + 1].map((index) => edge(index, spacing));
    const { liquidity } = curveOf(reserveA, reserveB, lower, upper);
    const low = max(lower, min(from, to));
    const high = min(upper, max(from, to));
    if (low < high) output += aIn ? (liquidity * (high - low) * W) / (low * high) : (liquidity * (high - low)) / W;
  }
  const tokens = [await pool.tokenA(), await pool.tokenB()].map((each) => TestToken__factory.connect(each, signer));
  const [tokenIn, tokenOut] = aIn ? tokens : tokens.reverse();
  const amountOut = (output * 10n ** (await tokenOut.decimals())) / W;
  await (await tokenIn.approve(router, MaxUint256)).wait();
  await (await router.swapExactOutputSingle(id, aIn, amountOut, MaxUint256, signer, FAR_FUTURE)).wait();

  const moved = 100 * ((Number(await quoter.getSqrtPrice(id)) / Number(from)) ** 2 - 1);
  expect(moved, "the price's move").to.be.closeTo(percent, Math.abs(percent) / 50);
}
