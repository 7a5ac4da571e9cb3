// Locks TICK for a share of the fees. Run it on the in-process chain: npx hardhat run scripts/lock-and-claim.ts
import { time } from "@nomicfoundation/hardhat-network-helpers";
import { claimLockerFees, createRangePool, lock, openRangePosition, swap, sweepFees } from "../sdk";
import { setUpExample } from "./setup";

async function main(): Promise<void> {
  const { alice, bob } = await setUpExample();
  const { lockup } = await lock(alice, { amount: "1000", duration: "1 year" });
  console.log(`Locked ${lockup.amount} for ${lockup.votes} votes`);

  // A lockup earns from the next week on. The protocol's fees wait in the pools until somebody sweeps them.
  await time.increase(time.duration.weeks(1));
  await createRangePool(bob, { base: "ETH", quote: "USDC", price: "3000", fee: "0.3%" });
  await openRangePosition(bob, { base: "ETH", quote: "USDC", amounts: { ETH: "100" } });
  await swap(bob, { tokenIn: "USDC", tokenOut: "ETH", amountIn: "10000" });
  const { recorded } = await sweepFees(bob);
  console.log(`Swept ${recorded.join(" and ")}`);

  // A week's fees can be claimed once it has ended.
  await time.increase(time.duration.weeks(1));
  const { amounts } = await claimLockerFees(alice);
  console.log(`Claimed ${amounts.join(" and ")}`);
}

export default main();
