import { claimLockerFees, sweepFees, type TokenAmount } from "../../sdk";
import { WEEK } from "../clock";
import { showAmounts, type Tour } from "./narration";
import { sell } from "./range-pools";

export async function tourFeeSharing(tour: Tour): Promise<void> {
  const { alice, bob, heading, say, wait } = tour;
  heading("Trade, and sweep the protocol's fees from every pool");
  await sell(tour, "10");
  const swept = await sweepFees(bob);
  say(`Swept ${showBySymbol(swept.recorded)}`, swept);

  heading("Claim a share a week later");
  await wait(WEEK);
  for (const [name, user] of Object.entries({ Alice: alice, Bob: bob })) {
    const claimed = await claimLockerFees(user);
    say(`${name} claimed ${showBySymbol(claimed.amounts)}`, claimed);
  }
}

/** Fees come in an order that depends on the tokens' addresses. */
function showBySymbol(amounts: TokenAmount[]): string {
  return showAmounts([...amounts].sort((a, b) => a.token.symbol.localeCompare(b.token.symbol, "en")));
}
