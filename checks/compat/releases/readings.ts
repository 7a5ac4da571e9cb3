// What is read from a release's deployment. A fixture knows each reading by its name, so add a new one beside the old.
// Leave out what may rightly differ from one release to the next: gas, the coin that pays for it, and block numbers.
import * as sdk from "../../../sdk";
import { findPool, HOLDER, PAIR, type Users } from "./users";

const TOKENS = ["WETH", "USDC", "DAI", "WBTC", "TICK"];
const ALL_TICKS = [-(2 ** 23), 2 ** 23 - 1] as const;

export const READINGS: Record<string, (users: Users) => Promise<unknown>> = {
  addresses: ({ admin }) => Promise.resolve(admin.addresses),
  async administration({ admin }) {
    const { range, bins } = await sdk.getAdministration(admin);
    const { implementation, ...settings } = range;
    return { range: { ...settings, isUpgradeable: implementation !== undefined }, bins };
  },
  balances: forEachUser((user) => sdk.listBalances(user, { tokens: TOKENS })),
  reserves: ({ admin }) => sdk.listBalances(admin, { owner: admin.addresses.clamm, tokens: ["ETH", ...TOKENS] }),
  pools: async ({ admin }) => (await sdk.listPools(admin)).map(({ id, price, fees }) => ({ id, price, fees })),
  snapshots: async ({ admin }) => (await sdk.readSnapshot(admin)).pools,
  async quotes({ admin }) {
    const order = { tokenIn: PAIR.base, tokenOut: PAIR.quote, amountIn: "1" };
    const pools = [await findPool(admin, "range"), await findPool(admin, "bins")];
    const quotes = await Promise.all(pools.map((pool) => sdk.quoteSwap(admin, { ...order, pools: [pool] })));
    return quotes.map(({ amountOut, fees }) => ({ amountOut, fees }));
  },
  rangePositions: forEachUser(async (user) => (await sdk.listRangePositions(user)).map(withPoolId)),
  binPositions: forEachUser(async (user) => (await sdk.listBinPositions(user)).map(withPoolId)),
  lockups: forEachUser((user) => sdk.listLockups(user)),
  votes: forEachUser((user) => sdk.getVotes(user)),
  lockerFees: forEachUser((user) => sdk.listLockerFees(user)),
  rewards: forEachUser(async (user) => (await sdk.listRewards(user)).totals),
  refunds: forEachUser(async (user) => (await sdk.listRefunds(user)).totals),
  async positionsInLogs({ admin }) {
    const { rangePositions, binPositions } = await sdk.replayLogs(admin);
    return [...rangePositions, ...binPositions].map(({ id, owner, poolId }) => `${id} of ${owner} in ${poolId}`);
  },

  // The proxy's own views, which show what the SDK's readings leave out of its storage.
  storedPositions: forEachUser(({ contracts, account }) => contracts.clamm.getAllPositions(account)),
  storedCredits: forEachUser(async (user) => {
    const tokens = await Promise.all(TOKENS.map((token) => sdk.getToken(user, { token })));
    return Promise.all(tokens.map(({ address }) => user.contracts.clamm.getCredit(user.account, address)));
  }),
  storedHolder: ({ admin }) => admin.contracts.clamm.getAllPositions(HOLDER),
  async storedClocks({ admin }) {
    const { clamm } = admin.contracts;
    const pools = (await sdk.listPools(admin)).filter((pool) => pool.engine === "range");
    return Promise.all(
      pools.map(async ({ key }) => ({
        keepsTime: await clamm.keepsTime(key),
        isInUntimedTier: await clamm.isUntimedFeeTier(key.feeTier),
      })),
    );
  },
  async storedPools({ admin }) {
    const { clamm } = admin.contracts;
    const pools = (await sdk.readSnapshot(admin)).pools.filter((pool) => pool.engine === "range");
    return Promise.all(
      pools.map(async ({ key, ticks }) => ({
        pool: await clamm.getPool(key.tokenX, key.tokenY, key.feeTier),
        ticks: await Promise.all(ticks.map(({ index }) => clamm.getTick(key, index))),
        tickmap: await clamm.getTickmap(key, ...ALL_TICKS, false),
      })),
    );
  },
};

function forEachUser(read: (user: sdk.SignerExchange) => Promise<unknown>): (users: Users) => Promise<unknown> {
  return async ({ admin, trader }) => ({ admin: await read(admin), trader: await read(trader) });
}

function withPoolId(position: { pool: { id: string } }): object {
  return { ...position, pool: position.pool.id };
}
