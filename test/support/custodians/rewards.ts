import { loadRewards, STAKE } from "../incentives/fixtures";
import { bribeOffer, budgetOffer, farmOffer } from "../incentives/offers";
import { bothWays, type Custodian } from "./custodian";

/** Each owner held half of a bin farm through week 1, and has yet to claim. */
export const rewardOffers: Custodian = {
  name: "rewards",
  shortfall: "TransferShortfall",
  async load() {
    const { rewards, fund, deposit, endow, reach, week, alice, bob, team, binFarm } = await loadRewards();
    for (const owner of [alice, bob]) await deposit(binFarm, STAKE, owner);

    return async (token, amount) => {
      const offer = farmOffer(binFarm, await endow(token));
      const budget = budgetOffer(token);
      const bribe = bribeOffer(binFarm, token);
      await fund(offer, 1, 1, 2n * amount);
      await reach(2);

      return {
        holder: rewards,
        owed: (owner) => rewards.claimable(offer, owner, 0, 0, week(1), 2),
        payIn: () => fund(offer, 2, 1, amount / 10n),
        payOut: (owner, recipient = owner) => rewards.connect(owner).claim(offer, 0, 0, week(1), 2, recipient),
        async useFully() {
          await fund(budget, 5, 1, amount);
          await fund(bribe, 2, 1, amount);
          await reach(3);
          // The second time has nothing to move, and the team never has a claim.
          for (let i = 0; i < 2; i++) {
            await rewards.connect(team).cancel(budget, week(5), 1, team);
            for (const each of [offer, bribe]) await rewards.connect(team).refund(each, week(2), 1, team);
          }
          await rewards.connect(team).claim(offer, 0, 0, week(1), 2, team);
        },
        reentries: bothWays({
          target: rewards,
          calls: {
            fund: [offer, week(2), 1, 1, bob.address],
            claim: [offer, 0, 0, week(1), 1, bob.address],
            refund: [offer, week(1), 1, bob.address],
            cancel: [budget, week(5), 1, bob.address],
            vote: [week(2), [binFarm], [0]],
          },
          error: "ReentrancyGuardReentrantCall",
        }),
      };
    };
  },
};
