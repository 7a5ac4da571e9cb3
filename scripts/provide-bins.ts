// Earns fees in a row of bins. Run it on the in-process chain: npx hardhat run scripts/provide-bins.ts
import { closeBinPosition, createBinPool, getBinPosition, openBinPosition, swap } from "../sdk";
import { setUpExample } from "./setup";

async function main(): Promise<void> {
  const { alice, bob } = await setUpExample();
  const pair = { base: "ETH", quote: "USDC" };
  await createBinPool(alice, { ...pair, price: "3000", fee: "0.3%" });

  // Bins below the price hold USDC, and those above it ETH. With the mode "right", they follow the price upward.
  const deposit = { ...pair, price: "3000", minPrice: "2980", maxPrice: "3020", amounts: { ETH: "2" } };
  const { id } = await openBinPosition(alice, { ...deposit, shape: "flat", mode: "right" });
  for (const { minPrice, maxPrice, amounts } of (await getBinPosition(alice, { id })).bins) {
    console.log(`From ${minPrice.toSignificant(6)} to ${maxPrice.toSignificant(6)}: ${amounts.join(" and ")}`);
  }

  // Fees compound in the bins, so there is nothing to claim. The pool holds WETH, which `unwrap` pays out as ETH.
  await swap(bob, { tokenIn: "USDC", tokenOut: "ETH", amountIn: "1000" });
  const { amounts } = await closeBinPosition(alice, { id, unwrap: true });
  console.log(`Withdrew ${amounts.join(" and ")}`);
}

export default main();
