import { expect } from "chai";
import { MaxUint256, Wallet } from "ethers";
import { replayBlocks, withChain, type Chain } from "../../checks/compat/releases/chain";
import { readFixture } from "../../checks/compat/releases/fixtures";
import * as sdk from "../../sdk";
import { chunksOf } from "../../sdk/base/lists";
import {
  AdminModule__factory,
  Clamm__factory,
  IERC20__factory,
  PositionsModule__factory,
  ViewsModule__factory,
} from "../../typechain-types";
import { afterThisTest } from "../support/cleanup";
import { poolIdOf } from "../support/exchange";
import { describeInFullRun } from "../support/full-run";
import { NODE_KEY } from "../support/processes";
import { FIRST_SEED } from "../support/random/runs";
import type { Conditions } from "../support/relay";
import { BASIS_POINT, deployHook, REVERTS } from "../support/sdk/hooked";
import { rejects } from "../support/sdk/refusals";
import { relayTo } from "../support/servers";

const ORDER = { tokenIn: "USDC", tokenOut: "ETH", amountIn: "100", maxHops: 1, gasPrice: 0n };
const save = () => {};
const onWarning = () => {};
const poolOf = ({ route }: sdk.SwapQuote) => route.hops[0].pool.id;

/** A sandbox's pool of the coin, and a way to reach the deployment through a relay. */
async function prepare({ admin, provider }: Chain, record) {
  const direct = await sdk.connectRecord(admin, record);
  const pools = (await sdk.listPools(direct)) as sdk.PoolInfo<"range">[];
  const plain = pools.find(({ key }) => key?.tokenX === sdk.NATIVE);
  await (await IERC20__factory.connect(plain.key.tokenY, admin).approve(direct.addresses.clamm, MaxUint256)).wait();

  async function connect(hooks: sdk.HookLike[], conditions: Conditions = { delay: 100 }) {
    const relay = await relayTo(provider._getConnection().url, conditions);
    const node = await sdk.connectNode(relay.url);
    afterThisTest(() => node.destroy());
    const exchange = await sdk.connectRecord(new Wallet(NODE_KEY, node), record, { hooks, onWarning });
    /** In a block of its own. */
    async function quote() {
      await provider.send("evm_mine", []);
      relay.takeTraffic();
      const found = await sdk.quoteSwap(exchange, ORDER);
      return { ...relay.takeTraffic(), pool: poolOf(found) };
    }
    return { exchange, relay, quote };
  }
  return { direct, plain, count: pools.length, connect };
}

const deploySandbox = async ({ admin }: Chain) => (await sdk.prepareDeployment(admin, { sandbox: true, save })).send();

describeInFullRun("Hooked pools, on a node,", () => {
  it("cost a quote nothing by the thousand unless a hook is listed, and then little, and can all be listed", () =>
    withChain(async (chain) => {
      const { direct, plain, count, connect } = await prepare(chain, await deploySandbox(chain));
      const unhooked = await connect([]);
      await unhooked.quote();
      const before = await unhooked.quote();

      for (const caps of chunksOf([...Array(1_000).keys()].map(BigInt), 100)) {
        await (await deployHook(direct, plain.key)).create(...caps);
      }
      const ours = await deployHook(direct, plain.key);
      const [key] = await ours.create(BASIS_POINT);
      await ours.fill(key);

      const after = await unhooked.quote();
      expect([after.pool, after.trips]).to.deep.equal([before.pool, before.trips]);
      expect(after.bytes).to.be.below(before.bytes + 200);

      const { quote, exchange } = await connect([ours.hook]);
      expect((await quote()).pool).to.equal(poolIdOf(key));
      const later = await quote();
      expect(later.trips).to.be.at.most(before.trips + 1);
      expect(later.bytes).to.be.below(before.bytes + 10_000);

      const listed = (await sdk.listPools(exchange)) as sdk.PoolInfo<"range">[];
      expect([listed.length, listed[count].id]).to.deep.equal([count + 1_001, poolIdOf(key)]);
      expect(new Set(listed.map(({ hook }) => hook?.address)).size, "eleven hooks, and none").to.equal(12);
    }));

  it("hold up a quote for only so long if a listed hook refuses in many pools, and trade through a bad network", () =>
    withChain(async (chain) => {
      const { direct, plain, connect } = await prepare(chain, await deploySandbox(chain));
      const { hook, create, fill } = await deployHook(direct, plain.key);
      const keys = await create(...[...Array(12).keys()].map((place) => BigInt(1 + place) * BASIS_POINT));
      for (const key of keys) await fill(key);

      const conditions = { lag: 0.2, errors: 0.1, drops: 0.05, seed: FIRST_SEED };
      const { exchange } = await connect([{ address: hook, trusted: true }], conditions);
      const sent = await sdk.swap(exchange, { ...ORDER, pools: [poolIdOf(keys[5])], slippage: "0%" });
      expect(sent.amountOut).to.deep.equal(sent.limit);

      await (await hook.setQuirk(REVERTS, "0x")).wait();
      const patient = await connect([hook]);
      const unhooked = await connect([]);
      await patient.quote();
      const { pool, trips } = await patient.quote();
      expect(pool).to.equal((await unhooked.quote()).pool);
      expect(trips).to.be.at.most(11);
    }));

  it("are absent from the first release, and are routed once it is upgraded, although its quoter cannot survey", () =>
    withChain(async (chain) => {
      const { blocks, record } = readFixture("0.1.0");
      await replayBlocks(chain, blocks);
      const { direct, plain, connect } = await prepare(chain, record);
      await expectNoHooks((await connect([chain.admin], {})).exchange);

      await (await sdk.prepareUpgrade(chain.admin, { record, save, onWarning })).send();
      const { hook, create, fill } = await deployHook(direct, plain.key);
      const [key] = await create(BASIS_POINT);
      await fill(key);
      const { exchange } = await connect([hook], {});
      expect(poolOf(await sdk.swap(exchange, { ...ORDER, pools: [poolIdOf(key)] }))).to.equal(poolIdOf(key));
      expect((await sdk.replayLogs(exchange)).pools.at(-1)).to.include({ id: poolIdOf(key), hook: hook.target });
    }));

  it("are absent from an exchange of bare modules", () =>
    withChain(async (chain) => {
      const { direct, connect } = await prepare(chain, await deploySandbox(chain));
      const modules = [];
      for (const Module of [PositionsModule__factory, AdminModule__factory, ViewsModule__factory]) {
        modules.push((await (await new Module(chain.admin).deploy()).waitForDeployment()).target);
      }
      const bare = await (await new Clamm__factory(chain.admin).deploy(modules as never, 0)).waitForDeployment();
      await chain.provider.send("anvil_setCode", [direct.addresses.clamm, await bare.getDeployedCode()]);
      await chain.provider.send("evm_mine", []);

      // Such code could never have started the sandbox's meter.
      const { exchange } = await connect([chain.admin], {});
      const { provider, contracts } = exchange;
      const getLogs = provider.getLogs.bind(provider);
      const { topicHash } = contracts.clamm.interface.getEvent("MeterExtended");
      const isPossible = ({ address, topics }) => address !== contracts.clamm.target || topics[0] !== topicHash;
      provider.getLogs = async (filter) => (await getLogs(filter)).filter(isPossible);

      await expectNoHooks(exchange);
      expect(await direct.contracts.quoter.surveyPools("0x80000000", 1)).to.equal("0x00");
    }));
});

/** All that there was before works, though a hook is listed, and what needs hooks or oracles says that it cannot. */
async function expectNoHooks(exchange: sdk.Exchange) {
  const pools = await sdk.listPools(exchange);
  const history = await sdk.replayLogs(exchange);
  expect(history.pools.map(({ id }) => id)).to.deep.equal(pools.map(({ id }) => id));
  expect(history).to.deep.include({ unlistedPools: [], rangeTokens: [], orders: [], oracles: [] });
  await sdk.swap(exchange, { tokenIn: "DAI", tokenOut: "USDC", amountIn: "100" });
  expect((await sdk.sweepFees(exchange)).recorded).to.not.deep.equal([]);

  const pair = { base: "DAI", quote: "USDC" };
  await rejects(sdk.deployAllowlistHook(exchange), "NotSupported", "have no hooks");
  await rejects(sdk.deployPriceFeed(exchange, pair), "NotSupported", "have no oracles");
  const creation = { ...pair, hook: exchange.account, price: "1", cap: "1%" };
  await rejects(sdk.createHookedPool(exchange, creation), "NotSupported", "have no hooks");
}
