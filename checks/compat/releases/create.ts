// Makes the fixture of a release. Only the code of that release may run this.
import { Contract, parseEther } from "ethers";
import * as sdk from "../../../sdk";
import { exportBlocks, passTime, withChain } from "./chain";
import type { Fixture } from "./fixtures";
import { runActions, runReadings } from "./run";
import { connectUsers, giveToHolder, mined, PAIR, sell, UNTIMED_PAIR, type Users } from "./users";

const HOUR = 3_600;
const WEEK = 168 * HOUR;
const LATE_PAIR = { base: "WBTC", quote: "DAI" };
const TRADER_FUNDS = { WETH: "1000", USDC: "3000000", DAI: "100000", WBTC: "10", TICK: "1000" };

export function createFixture(version: string): Promise<Fixture> {
  return withChain(async (chain) => {
    let record = "";
    const save = (saved: sdk.DeploymentRecord): void => void (record = `${JSON.stringify(saved, undefined, 2)}\n`);
    await (await sdk.prepareDeployment(chain.admin, { sandbox: true, protocol: { upgradeable: true }, save })).send();
    await populate(await connectUsers(chain, record));
    const blocks = await exportBlocks(chain);

    const users = await connectUsers(chain, record);
    const before = await runReadings(users);
    const actions = await runActions(users);
    return { version, blocks, record, expected: { before, actions, after: await runReadings(users) } };
  });
}

/** Leaves something in every field of the proxy's storage, and something to claim for providers and lockers. */
async function populate(users: Users): Promise<void> {
  const { chain, admin, trader } = users;
  await fundTrader(users);
  await sdk.removeFeeTier(admin, { fee: "0.02%" });
  await addUntimedPools(users);
  await sdk.lock(admin, { amount: "10000", duration: 52 * WEEK });
  await sdk.lock(trader, { amount: "500", duration: 6 * WEEK });
  for (const [minPrice, maxPrice] of [
    ["2950", "3050"],
    ["2700", "3200"],
  ]) {
    await sdk.openRangePosition(trader, { ...PAIR, minPrice, maxPrice, amounts: { WETH: "10" } });
  }
  const movingBin = { minPrice: "2995", maxPrice: "2995", mode: "both" } as const;
  await sdk.openBinPosition(trader, { ...PAIR, ...movingBin, amounts: { USDC: "5000" } });

  await passTime(chain, WEEK);
  await trade(users);
  await sdk.sweepFees(trader);
  for (const { id } of await sdk.listRangePositions(trader)) await sdk.claimRangeFees(trader, { id });
  await passTime(chain, WEEK);
  await trade(users);

  await mined(trader.contracts.clamm.updatePositionSecondsPerLiquidity(0));
  await mined(trader.contracts.clamm.removePositionToCredit(1, true, true));
  await passTime(chain, HOUR);
}

/** Two pools of an untimed tier cross a tick, and one then starts its clock. The holder gets a position in the other. */
async function addUntimedPools({ admin, trader }: Users): Promise<void> {
  await sdk.addFeeTier(admin, { fee: "0.2%", untimed: true });
  for (const pair of [LATE_PAIR, UNTIMED_PAIR]) {
    await sdk.createRangePool(admin, { ...pair, fee: "0.2%", price: "60000" });
    for (const [minPrice, maxPrice] of [
      ["50000", "70000"],
      ["59500", "60500"],
    ]) {
      await sdk.openRangePosition(admin, { ...pair, minPrice, maxPrice, amounts: { WBTC: "1" } });
    }
    await sell(trader, "range", ["1.2", pair.base, pair.quote]);
  }
  await sdk.startClock(admin, LATE_PAIR);
  await giveToHolder(admin);
}

async function fundTrader({ chain, admin, trader }: Users): Promise<void> {
  await mined(chain.admin.sendTransaction({ to: trader.account, value: parseEther("100") }));
  for (const [token, amount] of Object.entries(TRADER_FUNDS)) {
    const { address, decimals } = await sdk.getToken(admin, { token });
    const erc20 = new Contract(address, ["function transfer(address, uint256)"], chain.admin);
    await mined(erc20.getFunction("transfer")(trader.account, sdk.parseAmount(amount, decimals)));
  }
}

/** Crosses ticks of both engines, down and up again, so that fees are earned in both tokens. */
async function trade({ chain, trader }: Users): Promise<void> {
  await sell(trader, "range", ["150", "WETH", "USDC"]);
  await sell(trader, "bins", ["8", "WETH", "USDC"]);
  await passTime(chain, 6 * HOUR);
  await sell(trader, "range", ["440000", "USDC", "WETH"]);
  await sell(trader, "bins", ["25000", "USDC", "WETH"]);
  await sell(trader, "range", ["2", "ETH", "USDC"]);
}
