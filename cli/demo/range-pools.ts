import {
  claimRangeFees,
  closeRangePosition,
  createRangePool,
  listPools,
  openRangePosition,
  quoteSwap,
  swap,
  type OpenRangePositionOptions,
  type PoolInfo,
} from "../../sdk";
import { shortPrice } from "../output/values";
import { showAmount, showAmounts, showPool, showRange, type Tour } from "./narration";
import { tourOrders } from "./orders";

export const ETHER = { base: "ETH", quote: "USDC" };
export const STABLE = { base: "DAI", quote: "USDC" };

/** Returns the ETH/USDC pool, which it leaves without liquidity. */
export async function tourRangePools(tour: Tour): Promise<PoolInfo<"range">> {
  const { alice, bob, heading, say } = tour;
  heading("Create two pools");
  const ether = await createRangePool(alice, { ...ETHER, price: "3000", fee: "0.3%" });
  say(showPool(ether.pool), ether);
  const stable = await createRangePool(alice, { ...STABLE, price: "1", fee: "0.01%" });
  say(showPool(stable.pool), stable);

  heading("Provide liquidity");
  const ids = [
    await provide(tour, { ...ETHER, minPrice: "2000", maxPrice: "4500", amounts: { ETH: "17" } }),
    await provide(tour, { ...ETHER, minPrice: "2950", maxPrice: "3050", amounts: { ETH: "3" } }),
    await provide(tour, { ...ETHER, minPrice: "2800", maxPrice: "2970", amounts: { USDC: "30000" } }),
    await provide(tour, { ...STABLE, minPrice: "0.99", maxPrice: "1.01", amounts: { DAI: "250000" } }),
  ] as const;

  heading("Quote and swap");
  await sell(tour, "1");
  await sell(tour, "12");

  heading("Route through both pools");
  const routed = await swap(bob, { tokenIn: "DAI", tokenOut: "ETH", amountIn: "5000" });
  const through = routed.fees.slice(1).map(({ token }) => token.symbol);
  say(
    `Sold ${showAmount(routed.amountIn)} through ${through.join(" and ")} for ${showAmount(routed.amountOut)}`,
    routed,
  );

  await tourOrders(tour, ether.pool);

  heading("Claim fees and leave");
  const claimed = await claimRangeFees(alice, { id: ids[0], quote: "USDC" });
  say(`The widest position earned ${showAmounts(claimed.fees)}`, claimed);
  for (const id of [...ids].reverse()) {
    const closed = await closeRangePosition(alice, { id, quote: "USDC" });
    say(`Closed a position for ${showAmounts(closed.principal)}`, closed);
    if (closed.fees.some(({ units }) => units > 0n)) say(`  plus fees of ${showAmounts(closed.fees)}`);
  }
  return ether.pool;
}

async function provide({ alice, say }: Tour, deposit: OpenRangePositionOptions): Promise<bigint> {
  const opened = await openRangePosition(alice, deposit);
  say(`From ${showRange(opened)}: deposited ${showAmounts(opened.amounts)}`, opened);
  return opened.id;
}

/** Bob sells ETH for USDC, in whichever pool pays the most. */
export async function sell({ bob, say }: Tour, amountIn: string): Promise<void> {
  const order = { tokenIn: "ETH", tokenOut: "USDC", amountIn };
  const { amountOut, priceImpact } = await quoteSwap(bob, order);
  say(`Quote: ${amountIn} ETH buys ${showAmount(amountOut)}, with a price impact of ${priceImpact}`);

  const sold = await swap(bob, order);
  say(
    `Sold ${showAmount(sold.amountIn)} for ${showAmount(sold.amountOut)}, paying a fee of ${showAmounts(sold.fees)}`,
    sold,
  );
  const pools = await listPools(bob, { quote: "USDC" });
  for (const { pool, ticksCrossed } of sold.route.hops) {
    const { price } = pools.find(({ id }) => id === pool.id) as PoolInfo;
    const kind = pool.engine === "range" ? "range" : "bin";
    say(`  the ${kind} pool's price fell to ${shortPrice(price)}, crossing ${ticksCrossed} ticks`);
  }
}
