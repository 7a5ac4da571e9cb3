// What is done with a release's deployment. A fixture knows each action by its name, and runs only those that its
// release had, so add a new one beside the old.
import * as sdk from "../../../sdk";
import { passTime } from "./chain";
import { findPool, giveToHolder, mined, PAIR, sell, UNTIMED_PAIR, type Users } from "./users";

const WEEK = 7 * 86_400;

/** With any slippage, a deposit into the first release's range pools is lowered to leave room for it. */
const AT_THIS_PRICE = { slippage: "0%" };

/** An action's result is what it moved. */
export const ACTIONS: Record<string, (users: Users) => Promise<sdk.ExecOutcome> | Promise<void>> = {
  claimRangeFees: async ({ admin }) => sdk.claimRangeFees(admin, await rangePosition(admin, 0)),
  claimLockerFees: ({ admin }) => sdk.claimLockerFees(admin),
  async withdrawCredit({ trader }) {
    const { clamm } = trader.contracts;
    const token = await sdk.getToken(trader, { token: "USDC" });
    await mined(
      clamm.withdrawCredit(token.address, await clamm.getCredit(trader.account, token.address), trader.account),
    );
  },

  sellAcrossRangeTicks: ({ trader }) => sell(trader, "range", ["300", "WETH", "USDC"]),
  buyAcrossRangeTicks: ({ trader }) => sell(trader, "range", ["800000", "USDC", "WETH"]),
  sellCoin: ({ trader }) => sell(trader, "range", ["1", "ETH", "USDC"]),
  sellAcrossBins: ({ trader }) => sell(trader, "bins", ["10", "WETH", "USDC"]),
  async buyThroughBothEngines({ trader }) {
    const pools = [await findPool(trader, "range", ["DAI", "USDC"]), await findPool(trader, "bins")];
    return sdk.swap(trader, { tokenIn: "DAI", tokenOut: "WETH", amountOut: "2", pools });
  },
  anHourPasses: ({ chain }) => passTime(chain, 3_600),

  openRangePosition: ({ trader }) =>
    sdk.openRangePosition(trader, {
      ...PAIR,
      minPrice: "2880",
      maxPrice: "3300",
      amounts: { WETH: "2" },
      ...AT_THIS_PRICE,
    }),
  increaseRangePosition: async ({ admin }) =>
    sdk.increaseRangePosition(admin, { ...(await rangePosition(admin, 0)), amounts: { WETH: "5" }, ...AT_THIS_PRICE }),
  decreaseRangePosition: async ({ admin }) =>
    sdk.decreaseRangePosition(admin, { ...(await rangePosition(admin, 0)), portion: "40%" }),
  closeRangePosition: async ({ admin }) => sdk.closeRangePosition(admin, await rangePosition(admin, 1)),
  transferRangePosition: async ({ trader, admin }) =>
    sdk.transferRangePosition(trader, { ...(await rangePosition(trader, 0)), recipient: admin.account }),
  createRangePool: ({ trader }) => sdk.createRangePool(trader, { base: "WETH", quote: "DAI", price: "3000" }),

  openBinPosition: ({ trader }) =>
    sdk.openBinPosition(trader, { ...PAIR, minPrice: "2900", maxPrice: "2910", amounts: { USDC: "500" } }),
  increaseBinPosition: async ({ admin }) =>
    sdk.increaseBinPosition(admin, {
      ...PAIR,
      ...(await binPosition(admin)),
      minPrice: "3040",
      maxPrice: "3050",
      amounts: { WETH: "1" },
    }),
  decreaseBinPosition: async ({ admin }) =>
    sdk.decreaseBinPosition(admin, { ...(await binPosition(admin)), portion: "50%" }),
  closeBinPosition: async ({ trader }) => sdk.closeBinPosition(trader, await binPosition(trader)),
  createBinPool: ({ trader }) => sdk.createBinPool(trader, { base: "WETH", quote: "DAI", price: "3000" }),

  extendLockup: ({ admin }) => sdk.extendLockup(admin, { id: 0, by: 4 * WEEK, amount: "100" }),
  sweepFees: ({ trader }) => sdk.sweepFees(trader),
  eightWeeksPass: ({ chain }) => passTime(chain, 8 * WEEK),
  withdrawLockup: ({ trader }) => sdk.withdrawLockup(trader, { id: 0 }),
  lock: ({ trader }) => sdk.lock(trader, { amount: "50", duration: 26 * WEEK }),

  restoreFeeTier: ({ admin }) => sdk.addFeeTier(admin, { fee: "0.02%" }),
  setProtocolFee: ({ admin }) => sdk.setProtocolFee(admin, { share: "20%", updatePools: true }),

  buyAcrossUntimedTicks: ({ trader }) => sell(trader, "range", ["50000", UNTIMED_PAIR.quote, UNTIMED_PAIR.base]),
  startClock: ({ admin }) => sdk.startClock(admin, UNTIMED_PAIR),
  giveSecondPosition: ({ admin }) => giveToHolder(admin),

  claimRewards: ({ trader }) => sdk.claimRewards(trader),
  claimRefunds: ({ admin }) => sdk.claimRefunds(admin),
};

async function rangePosition(user: sdk.Exchange, index: number): Promise<{ id: bigint }> {
  return idOf((await sdk.listRangePositions(user))[index]);
}

async function binPosition(user: sdk.Exchange): Promise<{ id: bigint }> {
  return idOf((await sdk.listBinPositions(user))[0]);
}

function idOf(position: { id: bigint } | undefined): { id: bigint } {
  if (!position) throw new Error("The position is not listed.");
  return { id: position.id };
}
