import type { Signer } from "ethers";
import type { Clamm } from "../../sdk";
import type {
  FeeClaimedEvent,
  PositionCreatedEvent,
  PositionRemovedEvent,
  SwapEvent,
  TicksCrossedEvent,
} from "../../typechain-types/contracts/interfaces/IClamm";
import { Market } from "./market";
import { heading, mined, say } from "./narration";
import { amountOf, showAmount, type Token } from "./tokens";

export interface Cast {
  clamm: Clamm;
  provider: Signer;
  trader: Signer;
  weth: Token;
  usdc: Token;
  dai: Token;
}

const VOLATILE_TIER = { fee: 3_000_000_000n, tickSpacing: 30 };
const STABLE_TIER = { fee: 100_000_000n, tickSpacing: 1 };
const HALF_PERCENT = 5_000_000_000n;

/** Returns the WETH/USDC market, which it leaves without liquidity. */
export async function tourRangePools({ clamm, provider, trader, weth, usdc, dai }: Cast): Promise<Market> {
  const ether = new Market(weth, usdc, VOLATILE_TIER);
  const stable = new Market(dai, usdc, STABLE_TIER);
  const [asProvider, asTrader] = [clamm.connect(provider), clamm.connect(trader)];

  heading("Create two pools");
  await createPool(clamm, ether, 3_000);
  await createPool(clamm, stable, 1);

  heading("Provide liquidity");
  await openPosition(asProvider, ether, 2_000, 4_500, 5n * 10n ** 21n);
  await openPosition(asProvider, ether, 2_950, 3_050, 20n * 10n ** 21n);
  await openPosition(asProvider, ether, 2_800, 2_970, 20n * 10n ** 21n);
  await openPosition(asProvider, stable, 0.99, 1.01, 50n * 10n ** 24n);

  heading("Quote and swap");
  await sell(asTrader, ether, "1", 2_900);
  await sell(asTrader, ether, "12", 2_800);

  heading("Route through both pools");
  const route = [stable.selling(dai), ether.selling(usdc)];
  const amountIn = amountOf("5000", dai);
  const expected = await clamm.quoteRoute(amountIn, route);
  const before = await weth.contract.balanceOf(trader);
  const routed = await mined(asTrader.swapRoute(amountIn, expected, HALF_PERCENT, route));
  const received = (await weth.contract.balanceOf(trader)) - before;
  say(`Sold ${showAmount(amountIn, dai)} through USDC for ${showAmount(received, weth)}`, routed);

  heading("Claim fees and leave");
  const claimed = await mined(asProvider.claimFee(0));
  const { feeX, feeY } = claimed.event<FeeClaimedEvent.OutputObject>("FeeClaimed");
  say(`The widest position earned ${ether.showAmounts(feeX, feeY)}`, claimed);
  for (const [index, market] of [...[ether, ether, ether, stable].entries()].reverse()) {
    await closePosition(asProvider, market, index);
  }
  return ether;
}

async function createPool(clamm: Clamm, market: Market, price: number): Promise<void> {
  const { base, quote, key } = market;
  const created = await mined(
    clamm.createPool(key.tokenX, key.tokenY, key.feeTier, market.sqrtPriceOf(price), market.tickOf(price)),
  );
  const { sqrtPrice } = await clamm.getPool(key.tokenX, key.tokenY, key.feeTier);
  const fee = `${Number(key.feeTier.fee) / 1e10}%`;
  say(
    `${base.symbol}/${quote.symbol} with a ${fee} fee, at ${market.showPrice(sqrtPrice)} ${quote.symbol} per ${base.symbol}`,
    created,
  );
}

export async function openPosition(
  clamm: Clamm,
  market: Market,
  low: number,
  high: number,
  liquidity: bigint,
): Promise<void> {
  const ticks = market.ticksOf(low, high);
  const { sqrtPrice } = await clamm.getPool(market.key.tokenX, market.key.tokenY, market.key.feeTier);
  const opened = await mined(clamm.createPosition(market.key, ...ticks, liquidity, sqrtPrice, sqrtPrice));
  const { principalX, principalY } = opened.event<PositionCreatedEvent.OutputObject>("PositionCreated");
  say(`From ${market.showRange(ticks)}: deposited ${market.showAmounts(principalX, principalY)}`, opened);
}

/** Sells the base token, and lets its price fall no further than `lowestPrice`. */
export async function sell(clamm: Clamm, market: Market, amount: string, lowestPrice: number): Promise<void> {
  const { base, quote, key } = market;
  const order = [
    key,
    market.selling(base).xToY,
    amountOf(amount, base),
    true,
    market.sqrtPriceOf(lowestPrice),
  ] as const;
  const quoted = await clamm.quote(...order);
  say(`Quote: ${showAmount(quoted.amountIn, base)} buys ${showAmount(quoted.amountOut, quote)}`);

  const swapped = await mined(clamm.swap(...order));
  const { amountIn, amountOut, fee, startSqrtPrice, targetSqrtPrice } = swapped.event<SwapEvent.OutputObject>("Swap");
  say(
    `Sold ${showAmount(amountIn, base)} for ${showAmount(amountOut, quote)}, paying a fee of ${showAmount(fee, base)}`,
    swapped,
  );
  const crossed = quoted.ticks.length && swapped.event<TicksCrossedEvent.OutputObject>("TicksCrossed").ticks.length;
  say(
    `  the price went from ${market.showPrice(startSqrtPrice)} to ${market.showPrice(targetSqrtPrice)}, crossing ${crossed} ticks`,
  );
}

async function closePosition(clamm: Clamm, market: Market, index: number): Promise<void> {
  const closed = await mined(clamm.removePosition(index));
  const { principalX, principalY, feeX, feeY } = closed.event<PositionRemovedEvent.OutputObject>("PositionRemoved");
  say(`Closed a position for ${market.showAmounts(principalX, principalY)}`, closed);
  if (feeX + feeY > 0n) say(`  plus fees of ${market.showAmounts(feeX, feeY)}`);
}
