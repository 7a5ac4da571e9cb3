import { loadDistributor, startWeek } from "../escrow/fixtures";
import { YEAR } from "../escrow/votes";
import { E18 } from "../exchange";
import { bothWays, type Custodian } from "./custodian";

/** Each owner has half of the votes, and last week's fees to claim. Some more fees wait to be recorded. */
export const feeDistributor: Custodian = {
  name: "fee distributor",
  async load() {
    const { distributor, escrow, market, exchange, alice, bob, earn, donate, claimable } = await loadDistributor();
    const stakeFor = (owner) => escrow.interface.encodeFunctionData("stake", [E18, YEAR, owner.address]);
    await escrow.multicall([alice, bob].map(stakeFor));
    await startWeek();

    return async (token, amount) => {
      await earn(token, 2n * amount);
      await startWeek();
      await donate(token, amount / 10n);

      return {
        holder: (await distributor.getBook(token)).vault,
        owed: (owner) => claimable(owner, token),
        payIn: () => distributor.record(token),
        payOut: (owner, recipient = owner) => distributor.connect(owner).claimToken(token, recipient),
        async useFully() {
          const key = await exchange.createPool(await exchange.fund(token), exchange.X);
          const isFirst = key.tokenX === token.target;
          await exchange.open(-10_000, 10_000, 10n ** 8n * amount, key);
          await exchange.sell(isFirst, amount, key);
          const pool = await market.newPool({}, [await market.supply(token), market.A]);
          await market.add(pool, [-1, 1], 10n ** 6n * E18);
          await market.sell(pool, isFirst, amount);

          // Each of these reverts where a sweep would skip, and the second time has nothing to move.
          await distributor.sweep([key], []);
          for (let i = 0; i < 2; i++) {
            await distributor.sweepCredit(token);
            await distributor.sweepBinPool(pool, isFirst);
            await distributor.claimToken(token, alice);
          }
          await startWeek();
        },
        reentries: bothWays({
          target: distributor,
          calls: {
            record: [token.target],
            sweepCredit: [token.target],
            sweepBinPool: [market.pool.target, true],
            claim: [[token.target], bob.address],
            claimToken: [token.target, bob.address],
          },
          error: "ReentrancyGuardReentrantCall",
        }),
      };
    };
  },
};
