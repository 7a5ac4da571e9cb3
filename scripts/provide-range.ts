// Earns fees between two prices. Run it on the in-process chain: npx hardhat run scripts/provide-range.ts
import { closeRangePosition, createRangePool, getRangePosition, openRangePosition, swap } from "../sdk";
import { setUpExample } from "./setup";

async function main(): Promise<void> {
  const { alice, bob } = await setUpExample();
  const pair = { base: "ETH", quote: "USDC" };
  await createRangePool(alice, { ...pair, price: "3000", fee: "0.3%" });

  // The ends snap to ticks, and the USDC is whatever matches 10 ETH. `price` refuses a pool that is priced otherwise.
  const deposit = { ...pair, price: "3000", minPrice: "2500", maxPrice: "3500", amounts: { ETH: "10" } };
  const { id, amounts, minPrice, maxPrice } = await openRangePosition(alice, deposit);
  console.log(`Deposited ${amounts.join(" and ")}, from ${minPrice.toSignificant(6)} to ${maxPrice.toSignificant(6)}`);

  await swap(bob, { tokenIn: "USDC", tokenOut: "ETH", amountIn: "3000" });
  const position = await getRangePosition(alice, { id });
  console.log(`At ${position.pool.price.toSignificant(6)}, it has earned ${position.fees.join(" and ")}`);

  const { principal } = await closeRangePosition(alice, { id });
  console.log(`Withdrew ${principal.join(" and ")}, plus those fees`);
}

export default main();
