import { expect } from "chai";
import { parseEther, toBeHex, ZeroHash } from "ethers";
import { passTime, replayBlocks, withChain, type Chain } from "../../checks/compat/releases/chain";
import { readFixture } from "../../checks/compat/releases/fixtures";
import { differences } from "../../checks/compat/releases/results";
import { IMPLEMENTATION_SLOT, upgradeByJob } from "../../checks/compat/releases/upgrade";
import { connectUsers, findPool, PAIR, sell } from "../../checks/compat/releases/users";
import * as sdk from "../../sdk";
import { WEEK, weekOf } from "../support/escrow/votes";
import { rejects } from "../support/sdk/refusals";

const FIXTURE = readFixture("0.1.0");
const { contracts } = sdk.parseRecord(FIXTURE.record);
const POT = parseEther("700");

/** The first release's deployment, as a week begins. */
const withRelease = (work: (chain: Chain) => Promise<void>) =>
  withChain(async (chain) => {
    await replayBlocks(chain, FIXTURE.blocks);
    const { timestamp } = FIXTURE.blocks.at(-1);
    await passTime(chain, weekOf(timestamp) + WEEK - timestamp);
    await work(chain);
  });

const fund = (exchange: sdk.Exchange, farm: sdk.FarmLike) =>
  sdk.fundFarm(exchange, { farm, token: "DAI", total: POT, weeks: 1 });

/** All that some users are paid for the week. Each claim is rounded down. */
async function expectPaidOut(...users: sdk.Exchange[]) {
  let paid = 0n;
  for (const user of users) for (const { units } of (await sdk.claimRewards(user)).amounts) paid += units;
  expect(paid).to.be.within(POT - 5n, POT);
}

describe("The first release's deployment", () => {
  it("gains the incentives and loses nothing, farms its bin pools at once, and its range pools once upgraded", () =>
    withRelease(async (chain) => {
      const warnings = [];
      const options = { record: FIXTURE.record, save() {}, onWarning: (text) => warnings.push(text) };
      const job = await sdk.prepareAddition(chain.trader, options);
      expect(job.contracts).to.deep.equal(["binFarms", "rewards"]);
      expect(warnings).to.have.lengthOf(1);
      expect(warnings[0]).to.match(/have no meter.* An upgrade gives them one\.$/);
      const record = await job.send();
      expect(differences(JSON.parse(FIXTURE.record), record, "record")).to.deep.equal([]);

      const { admin, trader } = await connectUsers(chain, record);
      await rejects(fund(admin, PAIR), "NotSupported", "Upgrade them first");
      const { farm } = await sdk.createFarm(trader, { ...PAIR, minPrice: "2980", maxPrice: "3020" });
      await sdk.depositToFarm(trader, { farm, amounts: { WETH: "1", USDC: "3000" } });
      await fund(admin, farm);
      await passTime(chain, WEEK);
      await expectPaidOut(trader);

      // The positions are older than the meter, and so is the router, which is not upgraded.
      await upgradeByJob(chain, JSON.stringify(record));
      await fund(admin, PAIR);
      await passTime(chain, WEEK / 2);
      const { route } = await sell(trader, "range", ["300", "WETH", "USDC"]);
      expect(route.hops[0].ticksCrossed).to.be.above(0);
      expect(route.hops[0].pool).to.include({ isMetered: true });
      await passTime(chain, WEEK / 2);
      await expectPaidOut(admin, trader);
      expect(await findPool(admin, "range")).to.not.have.property("meteredUntil");
    }));

  it("is told that its range pools can never be farmed if they are immutable, before anything is sent", () =>
    withRelease(async ({ provider, admin }) => {
      // The same code and storage, without the proxy.
      const { address } = contracts.clamm;
      await provider.send("anvil_setCode", [address, await provider.getCode(contracts.clammImplementation.address)]);
      await provider.send("anvil_setStorageAt", [address, toBeHex(IMPLEMENTATION_SLOT), ZeroHash]);
      const clamm = { address, codeHash: contracts.clammImplementation.codeHash };
      const record = { ...sdk.parseRecord(FIXTURE.record), contracts: { ...contracts, clamm } };

      const nonce = await admin.getNonce();
      const onWarning = expect.fail;
      await rejects(sdk.prepareAddition(admin, { record, save() {}, onWarning }), "Declined", "will never have one");
      const [escrow, factory, wrappedNative] = ["escrow", "factory", "wrappedNative"].map(
        (name) => contracts[name].address,
      );
      const parts = { escrow, clamm: address, factory, wrappedNative };
      await rejects(sdk.deployIncentives(admin, { ...parts, onWarning }), "Declined", "have no meter");
      expect(await admin.getNonce()).to.equal(nonce);
    }));
});
