import { MaxUint256 } from "ethers";
import { payoutTo } from "../bins/market";
import { MINIMUM_SHARES } from "../bins/movement";
import { E18, FAR_FUTURE } from "../exchange";
import { loadBinFarms } from "../incentives/fixtures";
import { bothWays, type Custodian, partnerToken } from "./custodian";

/** Each owner has units of a farm in the tick below the price, which holds only the token. */
export const binFarms: Custodian = {
  name: "bin farms",
  shortfall: "PoolTokenNotSolvent",
  async load() {
    const { farms, newFarm, allowFarms, deposit, withdraw, newPool, supply, add, alice, bob } = await loadBinFarms();
    return async (token, amount) => {
      const tokens = [await supply(token), await supply(await partnerToken(true))];
      await allowFarms(...tokens);
      const pool = await newPool({}, tokens);
      await add(pool, [-1, 1], MINIMUM_SHARES);
      const farm = await newFarm(pool, [1]);
      const scaled = (amount * E18) / 10n ** (await token.decimals());

      /** A share costs less than one in the tick's 18 decimals, so these units cost exactly that part of the amount. */
      async function unitsFor(divisor: bigint) {
        const { reserveA } = await pool.getTick(-1);
        const { totalSupply } = await pool.getBin(1);
        return ((scaled / divisor) * totalSupply) / reserveA;
      }
      for (const owner of [alice, bob]) await deposit(farm, await unitsFor(1n), owner);
      const tenth = await unitsFor(10n);
      const leaving = async (owner, recipient = owner) =>
        [farm, await farms.balanceOf(owner, farm), payoutTo(recipient), FAR_FUTURE] as const;

      return {
        holder: pool,
        owed: async (owner) => (await farms.connect(owner).withdraw.staticCall(...(await leaving(owner)))).amountA,
        payIn: () => farms.deposit(farm, tenth, MaxUint256, 0n, bob, FAR_FUTURE),
        payOut: async (owner, recipient) => farms.connect(owner).withdraw(...(await leaving(owner, recipient))),
        async useFully() {
          await withdraw(farm, tenth, alice, { unwrap: true });
          // Such a farm holds none of the token.
          const above = await newFarm(pool, [2]);
          await deposit(above, E18);
          await withdraw(above, E18, alice, { unwrap: true });
        },
        reentries: bothWays({
          target: farms,
          calls: {
            deposit: [farm, 1, 9, 9, bob.address, FAR_FUTURE],
            withdraw: [farm, 1, payoutTo(bob.address), FAR_FUTURE],
          },
          error: "Locked",
        }),
      };
    };
  },
};
