// Previews a swap, sends it, and books it. Run it on the in-process chain: npx hardhat run scripts/swap.ts
import { createRangePool, openRangePosition, readPortfolios, swap } from "../sdk";
import { setUpExample } from "./setup";

async function main(): Promise<void> {
  const { alice, bob } = await setUpExample();
  await createRangePool(alice, { base: "ETH", quote: "USDC", price: "3000", fee: "0.3%" });
  await openRangePosition(alice, { base: "ETH", quote: "USDC", amounts: { ETH: "100" } });
  const portfolios = await readPortfolios(bob);

  // A preview signs nothing. Its send() keeps to the limit that it showed.
  const preview = await swap(bob, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1", slippage: "0.5%", preview: true });
  console.log(`Preview: ${preview.amountIn} buys ${preview.amountOut}, and at least ${preview.limit}`);
  const sent = await preview.send();

  // The ledger names tokens by id, and gives them all 18 decimals. A delta leaves gas out, and a portfolio pays it.
  console.log(`Delta: ${JSON.stringify(sent.delta)}, or ${bob.registry.amountsOf(sent.delta).join(" and ")}`);
  portfolios.apply(sent);
  const onChain = (await readPortfolios(bob)).get(bob.account);
  const isEqual = [...onChain].every(([id, balance]) => portfolios.get(bob.account).get(id) === balance);
  console.log(`The portfolio ${isEqual ? "equals" : "differs from"} the chain`);
}

export default main();
