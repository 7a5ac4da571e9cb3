// Three ways in which rounding would hand out other people's funds, if a thin bin could survive a merge or move.
import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { CALL_BACK, loadMarket, orderOf, poolAbi, span } from "../../support/bins/market";
import { Mirror } from "../../support/bins/mirror";
import { catchUp, tradeInto, worthOf } from "../../support/bins/walking";
import { itInFullRun } from "../../support/full-run";
import { E18 } from "../../support/exchange";
import { releaseTraces } from "../../support/memory";

const { Static, Right } = BinKind;
const DUST = 10n ** 8n;
const PROVIDER = 0;
const THIEF = 1;
const VICTIM = 2;

describe("A thin bin [I23]", () => {
  it("does not swallow a large one at the lowest prices, where it is worth ten wei", async () => {
    const i = -5372;
    const mirror = await Mirror.open(await loadMarket(), { activeTick: i + 1 });
    await mirror.add(PROVIDER, Static, [i, i + 2], [10n ** 27n, 10n ** 27n]);
    const [dust] = (await mirror.add(THIEF, Right, [i], [DUST])).binIds;
    const [victim] = (await mirror.add(VICTIM, Right, [i + 1], [10n ** 26n])).binIds;

    // The swap turns the victim's tick into A, and this is what they would get for it if nothing merged.
    const unmerged = mirror.model.clone();
    unmerged.swap(orderOf(true, 10n ** 30n, { tickLimit: i + 1 }), 2 ** 40);
    const due = unmerged.removeLiquidity(String(VICTIM), [victim], [10n ** 26n]).amountA;

    const { merges } = await tradeInto(mirror, i + 2);
    expect(merges.map(({ binId, mergeId }) => [binId, mergeId])).to.deep.equal([[dust, victim]]);
    expect((await mirror.leave(VICTIM, victim)).amountA).to.be.closeTo(due, 2n);
    expect((await mirror.leave(THIEF, dust)).amountA).to.be.at.most(11n);
  });

  itInFullRun("enters a tick that fees have inflated at its own worth, and cannot claim its reserves", async () => {
    const mirror = await Mirror.open(await loadMarket(), { activeTick: 0 });
    const { client, bob } = mirror.market;
    await mirror.add(THIEF, Static, [0], [DUST]);

    // Each crossing adds 0.3% to the tick, so 6,400 make a share worth more than the dust bin's whole reserve.
    const crossings = [true, false].map((tokenAIn) => orderOf(tokenAIn, 10n * E18, { tickLimit: 0 }));
    const calls = crossings.map((order) => ({
      target: mirror.pool,
      value: 0n,
      data: poolAbi.encodeFunctionData("swap", [bob.address, order, CALL_BACK]),
    }));
    for (let batch = 0; batch < 64; batch++) {
      const { timestamp } = await (await client.run(Array(50).fill(calls).flat())).getBlock();
      for (let i = 0; i < 100; i++) mirror.model.swap(crossings[i % 2], timestamp);
      await releaseTraces();
    }
    const inflated = await mirror.pool.getTick(0);
    expect(inflated.reserveB / inflated.totalSupply).to.be.above(2n * DUST);

    // A static depositor joins that tick with about 1,000 tokens.
    const staticShares = (1_000n * E18 * 2n * inflated.totalSupply) / inflated.reserveB;
    await mirror.add(VICTIM, Static, [0], [staticShares]);
    await mirror.add(PROVIDER, Static, [1, 2], [E18, E18]);
    await tradeInto(mirror, 0, 99n);
    await catchUp(mirror);
    const [dust] = (await mirror.add(THIEF, Right, [-1], [2n * DUST])).binIds;

    const worth = worthOf(mirror, THIEF, dust);
    const { moves, splits } = await tradeInto(mirror, 1);
    expect([moves, splits]).to.deep.equal([[{ binId: dust, from: -1, to: 0 }], 1]);
    expect(worthOf(mirror, THIEF, dust)).to.be.within(worth - 2n, worth);

    // The thief adds one token, to be merged with the dust, and gets back no more than that.
    const victimBefore = worthOf(mirror, VICTIM, 1);
    const bait = await mirror.add(THIEF, Right, [-2, -1], [E18 / 2n, E18 / 2n]);
    await tradeInto(mirror, 2);
    await catchUp(mirror);
    let taken = 0n;
    for (const id of bait.binIds) taken += (await mirror.leave(THIEF, id)).amountA;
    expect(taken).to.be.at.most(bait.amountA + 2n * DUST);
    expect((await mirror.leave(VICTIM, 1)).amountA).to.be.at.least(victimBefore);
    expect(victimBefore).to.be.above(1_000n * E18);
  });

  it("is left behind when it is abandoned at the lowest prices, and blocks no swap", async () => {
    const first = -5372;
    const mirror = await Mirror.open(await loadMarket(), { activeTick: first + 1 });
    await mirror.add(PROVIDER, Static, span(first + 1, first + 16), Array(16).fill(10n ** 27n));
    const [abandoned] = (await mirror.add(THIEF, Right, [first], [DUST])).binIds;
    await mirror.leave(THIEF, abandoned);
    const before = await mirror.pool.getBin(abandoned);

    for (const tick of span(first + 2, first + 16)) {
      mirror.wait = 100;
      expect((await tradeInto(mirror, tick, 60n)).refused).to.be.an("undefined");
    }
    expect(await mirror.pool.getBin(abandoned)).to.deep.equal(before);
    expect((await mirror.pool.getState()).lastTwaD8 / DUST, "the average has passed by").to.be.above(first + 12);
  });

  it("is absorbed by a younger bin when a withdrawal has left it too few tick shares", async () => {
    const mirror = await Mirror.open(await loadMarket(), { activeTick: 1001 });
    await mirror.add(PROVIDER, Static, [1002], [E18]);
    // Here a share costs 20 A, so the bin's claim is large enough and only its shares are too few.
    const [thin] = (await mirror.add(THIEF, Right, [1000], [DUST])).binIds;
    await mirror.remove(THIEF, [thin], [2n]);
    const [younger] = (await mirror.add(VICTIM, Right, [1001], [E18])).binIds;
    const { merges } = await tradeInto(mirror, 1002);
    expect(merges.map(({ binId, mergeId }) => [binId, mergeId])).to.deep.equal([[thin, younger]]);
  });
});
