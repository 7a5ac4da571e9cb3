import { claimRefunds, claimRewards, fundBudget, getFarm, openRangePosition, voteForGauges } from "../../sdk";
import { WEEK } from "../clock";
import { showAmount, showAmounts, type Tour } from "./narration";
import { ETHER, STABLE } from "./range-pools";

/** Both range pools must be listed and empty, and Alice must have had votes since last week. */
export async function tourEmissions({ alice, bob, heading, say, wait, waitUntil }: Tour): Promise<void> {
  heading("Steer a budget by votes, and pay a provider");
  // With a whole week ahead, the vote cannot miss the budget.
  await waitUntil(BigInt((await getFarm(bob, { farm: ETHER })).end.getTime() / 1_000));
  const budget = await fundBudget(bob, { token: "DAI", perWeek: "700", weeks: 4 });
  say(`Bob funded a budget of ${showAmount(budget.perWeek)} a week, for ${budget.weeks} weeks`, budget);
  const votes = [
    { farm: ETHER, share: "75%" },
    { farm: STABLE, share: "25%" },
  ];
  say("Alice gave 75% of her votes to ETH/USDC, and 25% to DAI/USDC", await voteForGauges(alice, { votes }));
  const opened = await openRangePosition(alice, { ...ETHER, amounts: { USDC: "50000" } });
  say(`Alice provided ${showAmounts(opened.amounts)}, with nothing to stake`, opened);

  await wait(WEEK);
  const { rewards } = await getFarm(bob, { farm: ETHER });
  const pots = rewards.map(({ thisWeek }) => thisWeek.amount);
  say(`In the next week ETH/USDC pays ${showAmounts(pots)}, by the second`);

  await wait(WEEK);
  const claimed = await claimRewards(alice);
  say(`Alice, its only provider, was paid ${showAmounts(claimed.amounts)}`, claimed);
  const refunded = await claimRefunds(bob);
  say(`Nobody provided in DAI/USDC, so Bob took back ${showAmounts(refunded.amounts)}`, refunded);
}
