import { expect } from "chai";
import type { FunctionCall } from "../../../checks/fuzz/contract";
import { NATIVE } from "../../../checks/fuzz/deployment";
import { WEEK, weekOf } from "../../support/escrow/votes";
import { deltaY, liquidityWithin, MAX_UINT128, principal } from "../../support/exact";
import { poolIdOf } from "../../support/exchange";
import { describeInFullRun } from "../../support/full-run";
import { SECOND } from "../../support/incentives/seconds";
import { ALL, depositOf, worthOf } from "../../support/nfts";
import { ADMIN, ReleasedProxy, TRADER } from "../../support/upgrade/proxy";

/** The upgraded proxy, and a pool of two tokens that the release created and traded in. */
async function upgradedPool() {
  const proxy = await ReleasedProxy.start();
  const { clamm } = proxy;
  await proxy.fund([TRADER]);
  const positions = await clamm.read("getAllPositions", ADMIN);
  const index = positions.findIndex(
    (each) => each.poolKey.tokenX !== NATIVE && each.tokensOwedX + each.tokensOwedY > 0n,
  );
  const inherited = positions[index];
  const key = {
    ...inherited.poolKey,
    feeTier: { ...inherited.poolKey.feeTier, tickSpacing: Number(inherited.poolKey.feeTier.tickSpacing) },
  };
  await proxy.mustSend(ADMIN, clamm.prepare("setCode", await proxy.deployTodaysCode()));

  return {
    ...{ proxy, clamm, key, index, inherited },
    spacing: key.feeTier.tickSpacing,
    pool: () => clamm.read("getPool", key.tokenX, key.tokenY, key.feeTier),
    priceAt: (tick: number | bigint) => clamm.read("getSqrtPriceAtTick", tick),
    /** Sends a call, and gives what it returns. */
    async send(from: string, call: FunctionCall) {
      const outcome = await proxy.send(from, call);
      if ("refusal" in outcome) throw new Error(outcome.refusal);
      return outcome.returned;
    },
  };
}

describeInFullRun("A pool of the first release, once its proxy is upgraded", () => {
  let world: Awaited<ReturnType<typeof upgradedPool>>;
  let putBack: () => Promise<void>;
  before(async () => (world = await upgradedPool()));
  beforeEach(async () => (putBack = await world.proxy.chain.snapshot()));
  afterEach(() => putBack());

  it("wraps a position that the release opened, with the fees that it earned there [I17, I32]", async () => {
    const { clamm, index, inherited, pool, priceAt, send } = world;
    const { id, lowerTickIndex, upperTickIndex, liquidity, tokensOwedX, tokensOwedY } = inherited;
    const prices = [(await pool()).sqrtPrice, await priceAt(lowerTickIndex), await priceAt(upperTickIndex)] as const;
    const [x, y] = principal(...prices, liquidity, "down");
    expect(await clamm.read("balanceOf", ADMIN)).to.equal(0n);

    await send(ADMIN, clamm.prepare("wrapPosition", index, id));
    await send(ADMIN, clamm.prepare("transferFrom", ADMIN, TRADER, id));
    const paid = await send(TRADER, clamm.prepare("withdrawNft", id, ALL, 0, 0, TRADER));
    expect(paid).to.deep.equal([x + tokensOwedX, y + tokensOwedY]);
  });

  it("mints a token and fills an order among its old ticks, and is left as deep as before [I17, I34]", async () => {
    const { clamm, key, spacing, pool, priceAt, send } = world;
    const before = await pool();
    const lower = Number(before.currentTickIndex) + spacing;
    const [low, high] = await Promise.all([lower, lower + spacing].map(priceAt));
    const [amount] = principal(low, low, high, before.liquidity, "up");
    const liquidity = liquidityWithin(low, low, high, [amount, 0n]);

    const order = (await send(TRADER, clamm.prepare("placeOrder", key, true, amount, low, TRADER))) as bigint;
    const deposit = depositOf(lower, lower + spacing, amount, 0n);
    const [twin] = (await send(TRADER, clamm.prepare("mintNft", key, deposit, TRADER))) as bigint[];
    await send(TRADER, clamm.prepare("swap", key, false, 4n * amount, false, MAX_UINT128));

    const [filled, passed] = await Promise.all([order, twin].map((id) => clamm.read("getNft", id)));
    expect([filled.filled, filled.principalY]).to.deep.equal([true, deltaY(low, high, liquidity, "down")]);
    expect(worthOf(filled)).to.deep.equal(worthOf(passed));
    await send(TRADER, clamm.prepare("withdrawNft", twin, ALL, 0, 0, TRADER));
    await send(TRADER, clamm.prepare("swap", key, true, 4n * amount, true, 0));
    expect(await send(TRADER, clamm.prepare("closeOrder", order, 0, 0, TRADER))).to.deep.equal(worthOf(filled));
    expect((await pool()).liquidity).to.equal(before.liquidity);
  });

  it("gets a meter, which pays a position that the release opened for its time in range [I17, I39]", async () => {
    const { proxy, clamm, key, index, inherited, pool, send } = world;
    const farm = poolIdOf(key);
    const week = weekOf(proxy.chain.now) + WEEK;
    const { liquidity: active, currentTickIndex } = await pool();
    const { id, liquidity, lowerTickIndex, upperTickIndex } = inherited;
    expect(currentTickIndex).to.be.within(lowerTickIndex, upperTickIndex - 1n);
    expect(await clamm.read("getMeterEnd", farm)).to.equal(0n);

    proxy.chain.now = week + 100;
    await send(TRADER, clamm.prepare("extendMeter", farm, week));
    proxy.chain.now += 600;
    await send(ADMIN, clamm.prepare("removePosition", index));
    const [earned] = await clamm.read("getSeconds", farm, ADMIN, id, 0, week, 1);
    const exact = (600n * SECOND * liquidity) / active;
    expect(earned).to.be.within(exact - 1n - (liquidity >> 84n), exact);
    expect(await clamm.read("getIdleSeconds", farm, week, 1)).to.deep.equal([100n * SECOND]);
  });

  it("gets an oracle, which follows its price from then on [I17, I36]", async () => {
    const { proxy, clamm, key, pool, priceAt, send } = world;
    async function tickOfPrice() {
      const { sqrtPrice, currentTickIndex } = await pool();
      let tick = currentTickIndex;
      while ((await priceAt(tick + 1n)) <= sqrtPrice) tick++;
      return Number(tick);
    }
    expect((await clamm.read("getExtensions", key)).slice(1)).to.deep.equal([0n, 0n, false]);
    proxy.chain.now = 60 * Math.ceil(proxy.chain.now / 60) + 60;
    await send(ADMIN, clamm.prepare("extendOracle", key, 1_800));
    const first = await tickOfPrice();

    proxy.chain.now += 600;
    const { sqrtPrice, liquidity } = await pool();
    await send(
      TRADER,
      clamm.prepare(
        "swap",
        key,
        false,
        deltaY(sqrtPrice, await priceAt(first + 9), liquidity, "up"),
        true,
        MAX_UINT128,
      ),
    );
    const second = await tickOfPrice();
    expect(second).to.be.above(first + 3);
    proxy.chain.now += 1_200;
    expect(await clamm.read("getMeanTick", poolIdOf(key), 1_800)).to.deep.equal(
      [Math.floor((first + 2 * second) / 3), 1_800].map(BigInt),
    );
  });
});
