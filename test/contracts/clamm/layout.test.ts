import { getStorageAt, loadFixture, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { keccak256, toBeHex } from "ethers";
import type { PoolKey } from "../../../sdk";
import { WEEK } from "../../support/escrow/votes";
import { ceilDiv, S, step } from "../../support/exact";
import { ANY_PRICE, LIQUIDITY, loadExchange, poolIdOf, SHARE, TIER } from "../../support/exchange";
import { hookedPool } from "../../support/hooked";
import { RangeFarm, runningFarm } from "../../support/incentives/range-farm";
import { ALL } from "../../support/nfts";
import { placeOrder } from "../../support/orders";
import { entry, poolSlots, word, wordsAt, type Field } from "../../support/storage";

// New code behind a proxy must read what the old code wrote. The compiler's storage layout shows a packed value type
// only as a number, so these tests state every stored word in full. If one fails, change the contract, not the test.

const invertedGrowth = (x: bigint, y: bigint) => word([128, ~x], [128, ~y]);

/** The slot of the tokens. Their lists, approvals and operators have the next three. */
const NFTS = 12n;

const SALE = 10n ** 15n;
const HEAVY = 2n ** 103n + 1n;
const REMOVED_TIER = { fee: 7n, tickSpacing: 99 };

// Sales of 10^15 X and 2·10^15 Y pay 0.3%. The protocol takes a tenth, and the rest is spread over a liquidity of 10^18.
const PROTOCOL = [3n * 10n ** 11n, 6n * 10n ** 11n];
const GROWTH = [27n * 10n ** 17n, 54n * 10n ** 17n] as const;

/** 100 seconds at a liquidity of 10^18, with 24 decimals and 27 binary places. */
const SECONDS = (10n ** 8n) << 27n;

/** A liquidity that a meter divides by without rounding, and its growth over some seconds, with 172 binary places. */
const EVEN = 2n ** 80n;
const growthOver = (seconds: number) => (BigInt(seconds) << 172n) / EVEN;

/** The exchange's second pool, in which no field is zero. */
async function workedExample() {
  const exchange = await loadExchange(true);
  const { clamm, asAdmin, bob, carol, Y, Z, createPool, open, sell } = exchange;
  const key = await createPool(Y, Z);
  await asAdmin.changeFeeReceiver(key, bob);
  await asAdmin.changeDefaultFeeReceiver(carol);
  await asAdmin.offerAdmin(bob);
  await asAdmin.addFeeTier(REMOVED_TIER);
  await asAdmin.removeFeeTier(REMOVED_TIER);

  const start = (await time.latest()) + 1_000;
  await time.setNextBlockTimestamp(start);
  await open(-100, 50, LIQUIDITY, key);
  await sell(true, SALE, key);
  await sell(false, 2n * SALE, key);
  await clamm.claimFee(0);
  await time.setNextBlockTimestamp(start + 100);
  await open(-30, 40, 3n * LIQUIDITY, key);
  await time.setNextBlockTimestamp(start + 104);
  await clamm.updatePositionSecondsPerLiquidity(1);
  await open(-600, -500, HEAVY, key);
  await open(-700, -600, LIQUIDITY, key);
  await clamm.removePositionToCredit(3, true, true);
  await sell(true, SALE / 10n, key);
  await sell(false, SALE / 5n, key);

  const read = async (slot: bigint) => BigInt(await getStorageAt(String(clamm.target), slot));
  const words = (first: bigint, count: number) => wordsAt(clamm, first, count);
  return { ...exchange, key, start, read, words, poolSlot: entry(poolIdOf(key), 1n) };
}

describe("The stored words that an upgrade must keep", () => {
  const load = () => loadFixture(workedExample);

  it("of the exchange: admin, share, pool count, default receiver and pending admin [I17]", async () => {
    const { admin, bob, carol, read } = await load();
    expect(await read(0n)).to.equal(word([160, admin.address], [64, SHARE], [32, 2]));
    expect(await read(9n)).to.equal(BigInt(carol.address));
    expect(await read(10n)).to.equal(BigInt(bob.address));
  });

  it("of the tiers: every one ever added, its status, and the number active [I17]", async () => {
    const { read, words } = await load();
    expect(await words(6n, 3)).to.deep.equal([2n, 0n, 1n]);
    expect(await words(BigInt(keccak256(toBeHex(6n, 32))), 2)).to.deep.equal([
      word([64, TIER.fee], [16, 10]),
      word([64, 7], [16, 99]),
    ]);
    const status = ({ fee, tickSpacing }) => read(entry(tickSpacing, entry(fee, 7n)));
    expect([await status(TIER), await status(REMOVED_TIER)]).to.deep.equal([1n, 2n]);
  });

  it("of a pool's key [I17]", async () => {
    const { key, words } = await load();
    expect(await words(entry(1, 2n), 2)).to.deep.equal([
      word([160, key.tokenX], [64, TIER.fee], [16, 10]),
      word([160, key.tokenY]),
    ]);
  });

  it("of a pool: spot, span, growth, clock, protocol fees and receiver [I17]", async () => {
    const { bob, start, poolSlot, words } = await load();
    const sales = [
      [true, SALE, LIQUIDITY],
      [false, 2n * SALE, LIQUIDITY],
      [true, SALE / 10n, 4n * LIQUIDITY],
      [false, SALE / 5n, 4n * LIQUIDITY],
    ] as const;
    const price = sales.reduce(
      (from, [xToY, amount, liquidity]) =>
        step(from, xToY ? S / 2n : S * 2n, liquidity, amount, xToY, true, TIER.fee).next,
      S,
    );

    expect(await words(poolSlot, 6)).to.deep.equal([
      word([128, price], [64, 3n * 10n ** 11n], [64, 6n * 10n ** 11n]),
      word([152, 4n * LIQUIDITY], [24, -30], [24, 40], [40, SHARE]),
      invertedGrowth(...GROWTH),
      word([104, SECONDS], [40, start + 100], [32, 1], [48, 4]),
      word([128, PROTOCOL[0] + 1n], [128, PROTOCOL[1]]),
      word([160, bob.address]),
    ]);
  });

  it("of a tick: net liquidity, weight, and seconds and growth outside [I17]", async () => {
    const { poolSlot, words } = await load();
    const tick = (index: number) => words(entry(index, poolSlot + 6n), 2);
    expect(await tick(-30)).to.deep.equal([
      word([128, 3n * LIQUIDITY], [24, 1], [104, SECONDS]),
      invertedGrowth(...GROWTH),
    ]);
    expect(await tick(40)).to.deep.equal([word([128, -3n * LIQUIDITY], [24, 1]), invertedGrowth(0n, 0n)]);
    expect(BigInt.asUintN(152, (await tick(-500))[0])).to.equal(word([128, -HEAVY], [24, 2]));
    expect(await tick(-700)).to.deep.equal([0n, 0n]);
  });

  it("of a tickmap: chunks, groups and root [I17]", async () => {
    const { poolSlot, read } = await load();
    // Tick 0 is bit 241 of chunk 259, and that chunk is bit 3 of group 1.
    const bits = [-600, -500, -100, -30, 40, 50].reduce((chunk, tick) => chunk | (1n << BigInt(241 + tick / 10)), 0n);
    expect(await read(entry(259, poolSlot + 7n))).to.equal(bits);
    expect(await read(entry(1, poolSlot + 8n))).to.equal(1n << 3n);
    expect(await read(poolSlot + 9n)).to.equal(1n << 1n);
  });

  it("of a position: liquidity, range, pool, serial number, growth inside and seconds [I17]", async () => {
    const { alice, read, words } = await load();
    const list = entry(alice.address, 3n);
    const position = (index: number) => words(entry(index, list + 1n), 2);
    expect(await read(list)).to.equal(3n);
    expect(await position(0)).to.deep.equal([
      word([128, LIQUIDITY], [24, -100], [24, 50], [32, 1], [48, 1]),
      invertedGrowth(...GROWTH),
    ]);
    expect(await position(2)).to.deep.equal([
      word([128, HEAVY], [24, -600], [24, -500], [32, 1], [48, 3]),
      invertedGrowth(0n, 0n),
    ]);
    expect(await position(3)).to.deep.equal([0n, 0n]);

    // The id is the pool's index above the serial number. Four seconds passed at a liquidity of 4·10^18.
    expect(await read(entry(word([48, 2], [32, 1]), 4n))).to.equal((10n ** 6n) << 27n);
  });

  it("of an untimed tier, its pool and a tick that was crossed, and of a clock that starts [I17]", async () => {
    const { asAdmin, X, Y, createPool, open, sell, read, words } = await load();
    const tier = { fee: 0n, tickSpacing: 5 };
    await asAdmin.addUntimedFeeTier(tier);
    const key = await createPool(X, Y, tier);
    for (const lower of [-100, 5]) await open(lower, 100, LIQUIDITY, key);
    await sell(false, SALE, key);

    const pool = entry(poolIdOf(key), 1n);
    const span: Field[] = [
      [152, 2n * LIQUIDITY],
      [24, 5],
      [24, 100],
      [40, SHARE],
    ];
    const clock = (updatedAt: number) => word([104, 0], [40, updatedAt], [32, 2], [48, 2]);
    expect(await read(entry(5, entry(0, 7n)))).to.equal(3n);
    expect([await read(pool + 1n), await read(pool + 3n)]).to.deep.equal([word(...span, [1, 1]), clock(0)]);
    expect(await words(entry(5, pool + 6n), 1)).to.deep.equal([word([128, LIQUIDITY], [24, 1])]);

    await asAdmin.startClock(key);
    expect([await read(pool + 1n), await read(pool + 3n)]).to.deep.equal([word(...span), clock(await time.latest())]);
  });

  it("of a list's length, which a first position leaves unwritten [I17]", async () => {
    const { asBob, bob, key, read } = await load();
    const open = () => asBob.createPosition(key, -10, 10, LIQUIDITY, ...ANY_PRICE);
    const close = () => asBob.removePosition(0);
    const lengths = [];
    for (const change of [open, close, open, open, close, open, close, close, open]) {
      await change();
      lengths.push([await read(entry(bob.address, 3n)), await asBob.getUserPositionAmount(bob)].join(" for "));
    }
    expect(lengths.join(", ")).to.equal(
      "0 for 1, 0 for 0, 0 for 1, 2 for 2, 1 for 1, 2 for 2, 1 for 1, 0 for 0, 0 for 1",
    );
  });

  it("of a token: owner, place in the list, position, approval and operator [I17]", async () => {
    const { clamm, alice, bob, carol, read, words } = await load();
    const [first, second, third] = [1, 2, 3].map((serial) => word([48, serial], [32, 1]));
    for (const id of [first, third, second]) await clamm.wrapPosition(0, id);
    await clamm.approve(bob, first);
    await clamm.setApprovalForAll(carol, true);

    expect(await words(entry(first, NFTS), 3)).to.deep.equal([
      word([160, alice.address], [32, 1]),
      word([128, LIQUIDITY], [24, -100], [24, 50], [32, 1], [48, 1]),
      invertedGrowth(...GROWTH),
    ]);
    expect(await read(entry(second, NFTS))).to.equal(word([160, alice.address], [32, 3]));
    const list = () => words(entry(alice.address, NFTS + 1n), 2);
    expect(await list()).to.deep.equal([word([80, 3], [80, first], [80, third]), second]);
    expect(await read(entry(first, NFTS + 2n))).to.equal(BigInt(bob.address));
    expect(await read(entry(carol.address, entry(alice.address, NFTS + 3n)))).to.equal(1n);

    await clamm.withdrawNft(first, ALL, 0n, 0n, alice);
    expect(await words(entry(first, NFTS), 3)).to.deep.equal([0n, 0n, 0n]);
    expect(await list()).to.deep.equal([word([80, 2], [80, second], [80, third]), 0n]);
  });

  it("of an order, its book and its pool's flag, through a fill [I17]", async () => {
    const exchange = await load();
    const { clamm, alice, X, Y, open, sell, read, words } = exchange;
    const key = { tokenX: X.target, tokenY: Y.target, feeTier: TIER } as PoolKey;
    const pool = entry(poolIdOf(key), 1n);
    const flags = async () => (await read(pool + 1n)) >> 240n;
    await open(-100, 100, LIQUIDITY, key);
    expect(await flags()).to.equal(0n);

    const first = await placeOrder(exchange, false, SALE, 0, key);
    const book = entry(-10, poolSlots(key).books);
    const growthAtFill = (round: number) => read(entry(round, book + 1n));
    expect(await read(book)).to.equal(word([128, first.liquidity], [32, 0], [48, 3]));
    expect([await growthAtFill(0), await growthAtFill(1)]).to.deep.equal([invertedGrowth(0n, 0n), 0n]);

    await sell(true, 2n * SALE, key);
    const { fee } = step(S, first.low, LIQUIDITY + first.liquidity, 2n * SALE, true, true, TIER.fee);
    const growth = ((fee - ceilDiv(fee, 10n)) * S * 10n ** 6n) / (LIQUIDITY + first.liquidity);
    expect(await read(book)).to.equal(word([128, 0], [32, 1], [48, 3]));
    expect(await growthAtFill(0)).to.equal(invertedGrowth(growth, 0n));

    await sell(false, 3n * SALE, key);
    const second = await placeOrder(exchange, false, SALE, 0, key);
    expect(await read(book)).to.equal(word([128, second.liquidity], [32, 1], [48, 5]));
    expect(await words(entry(4, NFTS), 2)).to.deep.equal([
      word([160, alice.address], [32, 2], [8, 2], [32, 1]),
      word([128, second.liquidity], [24, -10], [24, 0], [32, 0], [48, 4]),
    ]);
    for (const { id } of [first, second]) await clamm.closeOrder(id, 0n, 0n, alice);
    expect(await flags()).to.equal(1n << (251n - 240n));
  });

  it("of an oracle: its flag, its head and its ring [I17]", async () => {
    const { asAdmin, key, start, poolSlot, sell, pool, priceAt, read } = await load();
    const stretch = (since: number, tick: number, sum: number): Field[] => [
      [40, since],
      [24, tick],
      [64, sum],
    ];
    const ring = (index: number) => read(entry(index, poolSlot + 12n));
    async function expectTick(tick: number) {
      expect((await pool(key)).sqrtPrice).to.be.within(await priceAt(tick), await priceAt(tick + 1));
    }
    await expectTick(20);
    await time.setNextBlockTimestamp(start + 200);
    await asAdmin.extendOracle(key, 1_800);
    await time.setNextBlockTimestamp(start + 300);
    await sell(true, 10n * SALE, key);
    await expectTick(-30);
    await time.setNextBlockTimestamp(start + 400);
    await sell(false, SALE, key);
    await expectTick(-25);

    expect((await read(poolSlot + 1n)) >> 240n).to.equal(1n << (252n - 240n));
    expect(await read(poolSlot + 11n)).to.equal(word(...stretch(start + 400, -25, -1_000), [16, 2], [16, 2], [16, 31]));
    expect(await Promise.all([0, 1, 2, 30, 31].map(ring))).to.deep.equal([
      word(...stretch(start + 200, 20, 0)),
      word(...stretch(start + 300, -30, 2_000)),
      ...[1n, 1n, 0n],
    ]);
  });

  it("of hooks: their count and numbers, and a pool's flag, index, key, hook and memo [I17]", async () => {
    const exchange = await load();
    const { bob, open, sell, read, words } = exchange;
    const first = await hookedPool(exchange);
    await hookedPool(exchange, TIER, first.hook);
    const { hook, key, poolId } = await hookedPool(exchange);
    await hook.setAnswer(0n, 2n ** 95n + 1n);
    await open(-100, 100, LIQUIDITY, key);
    await sell(true, SALE, key);

    expect(await read(10n)).to.equal(word([160, bob.address], [32, 2], [32, 3]));
    expect(await read(entry(hook.target, 11n))).to.equal(2n);
    expect(await words(entry(2 ** 31 + 2, 2n), 1)).to.deep.equal([
      word([160, key.tokenX], [64, 2_010_000_000_000n], [16, 10]),
    ]);
    const pool = entry(poolId, 1n);
    expect((await read(pool + 1n)) >> 240n).to.equal((1n << (253n - 240n)) | 1n);
    expect(await read(pool + 3n)).to.equal(word([144, 0], [32, 2 ** 31 + 2], [48, 1]));
    expect(await read(pool + 10n)).to.equal(word([160, hook.target], [96, 2n ** 95n + 1n]));
  });

  it("of a meter: its flags, its last and first open weeks, and a week's tally, forfeits and ticks [I17]", async () => {
    const exchange = await load();
    const { X, Y, read, words } = exchange;
    const farm = await RangeFarm.of(exchange, { tokenX: X.target, tokenY: Y.target, feeTier: TIER } as PoolKey);
    const { span, meter } = poolSlots(farm.key);
    const flags = async () => (await read(span)) >> 240n;
    const numberOf = (week: number) => farm.week(week) / WEEK;
    const slotOf = (week: number) => entry(numberOf(week), meter + 1n);
    const tally = (left: number, idle: number, tick: number, seconds: number) =>
      word([20, left], [20, idle], [24, tick], [192, growthOver(seconds)]);

    await farm.open(-2, [-100, -10], EVEN);
    await farm.open(-1, [-10, 100], EVEN);
    await farm.extend(100, 1);
    expect(await flags()).to.equal(3n << (254n - 240n));
    expect(await read(meter)).to.equal(word([16, numberOf(1)], [16, numberOf(0)]));
    expect(await read(slotOf(0))).to.equal(tally(WEEK - 100, 100, 0, 0));

    await farm.tradeTo(400, -55);
    await farm.close(1_010, await farm.open(1_000, [-100, -10], EVEN));
    expect(await words(slotOf(0), 2)).to.deep.equal([tally(WEEK - 1_010, 100, -100, 905), 5n << 88n]);
    expect(await read(entry(-10, slotOf(0) + 2n))).to.equal(growthOver(300));
    expect([await read(slotOf(1)), await read(slotOf(2))]).to.deep.equal([tally(WEEK, 0, 0, 0), 0n]);

    await farm.tradeTo(2 * WEEK, 55);
    expect([await flags(), await read(slotOf(1))]).to.deep.equal([1n << (254n - 240n), tally(0, 0, -100, WEEK)]);
    expect([await read(slotOf(2)), await read(entry(-10, slotOf(2) + 2n))]).to.deep.equal([0n, 0n]);
  });

  it("of a metered position: its entry, its archive, its old range and its last owner [I17]", async () => {
    const exchange = await load();
    const { alice, X, Y, read, words } = exchange;
    const farm = await runningFarm(exchange, 1, { tokenX: X.target, tokenY: Y.target, feeTier: TIER } as PoolKey);
    const { meter, closed } = poolSlots(farm.key);
    const [first, second] = [0, 1].map((week) => farm.week(week) / WEEK);
    const stored = (id: bigint) => read(entry(id, meter + 2n));
    const past = (id: bigint, week: number) => words(entry(week, entry(id, meter + 3n)), 2);

    // It has earned 900 seconds, and twice its liquidity would have earned 1,800.
    const id = await farm.open(100, [-100, 50], EVEN);
    await farm.grow(1_000, id, EVEN);
    const offset: Field = [110, -900n << 88n];
    expect(await stored(id)).to.equal(word(offset, [110, 900n << 88n], [20, 1_300], [16, first]));
    expect(await past(id, first)).to.deep.equal([0n, 0n]);

    await farm.wrap(2_000, id);
    await farm.shrink(WEEK + 10, id, EVEN);
    const archive = (moved: number) => word(offset, [128, 2n * EVEN], [2, moved], [16, first]);
    expect(await past(id, second)).to.deep.equal([archive(0), 0n]);
    await farm.reinvest(WEEK + 20, id, [-70, -30]);
    expect(await past(id, second)).to.deep.equal([archive(1), word([24, -100], [24, 50])]);
    expect(await read(entry(id, closed))).to.equal(0n);
    await farm.close(WEEK + 1_000, id);
    expect(await read(entry(id, closed))).to.equal(word([160, alice.address], [24, -70], [24, -30]));

    const forgotten = await farm.open(2 * WEEK);
    expect(await stored(forgotten)).to.equal(word([240, 0], [16, second + 1]));
    await farm.close(3 * WEEK, forgotten);
    expect([await stored(forgotten), await read(entry(forgotten, closed))]).to.deep.equal([0n, 0n]);
  });

  it("of a credit [I17]", async () => {
    const { alice, key, read, principalOf } = await load();
    const [, y] = await principalOf(-700, -600, LIQUIDITY, "down");
    expect(await read(entry(key.tokenY, entry(alice.address, 5n)))).to.equal(y);
  });
});
