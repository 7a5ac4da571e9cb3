import { time } from "@nomicfoundation/hardhat-network-helpers";
import { claimLockerFees, sweepFees, type TokenAmount } from "../../sdk";
import type { Sandbox } from "../sandbox";
import { heading, say, showAmounts } from "./narration";
import { sell } from "./range-pools";

export async function tourFeeSharing({ alice, bob }: Sandbox): Promise<void> {
  heading("Trade, and sweep the protocol's fees from every pool");
  await sell(bob, "10");
  const swept = await sweepFees(bob);
  say(`Swept ${showBySymbol(swept.recorded)}`, swept);

  heading("Claim a share a week later");
  await time.increase(time.duration.weeks(1));
  for (const [name, user] of Object.entries({ Alice: alice, Bob: bob })) {
    const claimed = await claimLockerFees(user);
    say(`${name} claimed ${showBySymbol(claimed.amounts)}`, claimed);
  }
}

/** Fees come in an order that depends on the tokens' addresses. */
function showBySymbol(amounts: TokenAmount[]): string {
  return showAmounts([...amounts].sort((a, b) => a.token.symbol.localeCompare(b.token.symbol, "en")));
}
