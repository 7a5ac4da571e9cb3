import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import { DAY, WEEK } from "../../support/escrow/votes";
import { describeOnBoth, refuses } from "../../support/exchange";
import { RangeFarm, runningFarm } from "../../support/incentives/range-farm";
import { ALL } from "../../support/nfts";

// Each `look` holds every position's seconds, and the idle ones, to the model. It asks as each position's holder.

async function expectNotHolder(farm: RangeFarm, accounts, id: bigint, index = 0n) {
  for (const account of accounts) {
    await refuses(
      farm.exchange.clamm.getSeconds(farm.id, account, id, index, farm.week(0), 1),
      "NotHolder",
      account,
      id,
    );
  }
}

describeOnBoth("A position's seconds", (load) => {
  async function setUp() {
    const exchange = await load();
    const farm = await runningFarm(exchange);
    const refusesAll = (accounts, id: bigint, index?: bigint) => expectNotHolder(farm, accounts, id, index);
    return { ...exchange, farm, refusesAll };
  }

  it("are shown to a listed position's owner, at its index alone [I3]", async () => {
    const { farm, alice, bob, refusesAll } = await setUp();
    const first = await farm.open(DAY);
    const second = await farm.open(2 * DAY);
    expect((await farm.look(4 * DAY)).of(first, second)).to.deep.equal([[2 * DAY], [DAY]]);
    for (const index of [0n, 2n, MaxUint256]) await refusesAll([alice], second, index);
    await refusesAll([bob, ZeroAddress], first);
    for (const unknown of [0n, second + 1n, first + 2n ** 80n, MaxUint256])
      await refusesAll([alice, ZeroAddress], unknown);
  });

  it("follow its id through transfers and wrapping, and stay with the last owner [I3]", async () => {
    const { farm, clamm, alice, bob, carol, refusesAll } = await setUp();
    const id = await farm.open(DAY);
    await farm.transfer(2 * DAY, id, bob);
    expect((await farm.look(2 * DAY)).of(id)).to.deep.equal([[DAY]]);
    await refusesAll([alice], id);
    await farm.wrap(3 * DAY, id);
    await farm.transfer(4 * DAY, id, carol);
    await refusesAll([alice, bob, clamm], id);
    expect(await clamm.getSeconds(farm.id, carol, id, MaxUint256, farm.week(0), 1)).to.deep.equal(
      await farm.readingsOf(id, 0, 1),
    );
    await farm.close(5 * DAY, id);
    expect((await farm.look(WEEK)).of(id)).to.deep.equal([[4 * DAY]]);
    await refusesAll([alice, bob, clamm, ZeroAddress], id);
  });

  it("stay with a listed position's owner after either kind of removal, whatever takes its index", async () => {
    const { farm, clamm, bob, refusesAll } = await setUp();
    const ids = [
      await farm.open(DAY, [-10, 10]),
      await farm.open(2 * DAY, [-20, 20]),
      await farm.open(3 * DAY, [30, 50]),
    ];
    await farm.send(4 * DAY, () => clamm.removePositionToCredit(0, true, true));
    await farm.close(5 * DAY, ids[1]);
    expect((await farm.look(WEEK)).of(...ids)).to.deep.equal([[2 * DAY], [2 * DAY], [0]]);
    for (const id of ids) await refusesAll([bob], id);
  });

  it("are never an operator's, an approved account's or a recipient's, even after it closes the token [I3]", async () => {
    const { farm, clamm, asBob, admin, bob, carol, refusesAll } = await setUp();
    const id = await farm.mint(DAY);
    await farm.send(DAY + 1, () => clamm.setApprovalForAll(bob, true));
    await farm.send(DAY + 2, () => clamm.approve(carol, id));
    await refusesAll([bob, carol], id);
    await farm.send(2 * DAY, () => asBob.withdrawNft(id, ALL, 0n, 0n, admin));
    await refusesAll([bob, carol, admin], id);
    expect((await farm.look(WEEK)).of(id)).to.deep.equal([[DAY]]);
  });

  it("are not left to whoever moved a token before giving it away [I3]", async () => {
    const { farm, alice, bob, refusesAll } = await setUp();
    const id = await farm.mint(DAY);
    await farm.reinvest(2 * DAY, id, [-20, 20]);
    await farm.transfer(3 * DAY, id, bob);
    await refusesAll([alice], id);
    expect((await farm.look(WEEK)).of(id)).to.deep.equal([[6 * DAY]]);
  });

  it("are refused for a position of another pool, listed, a token or closed", async () => {
    const { refusesAll, ...exchange } = await setUp();
    const { alice, Y, Z, createPool } = exchange;
    const other = await runningFarm(exchange, 0, await createPool(Y, Z));
    const ids = [await other.open(1), await other.mint(2), await other.open(3)];
    await other.close(DAY, ids[2]);
    await other.look(WEEK);
    for (const id of ids) await refusesAll([alice], id);
  });

  it("are forgotten only if it opened and closed after the meter's last week", async () => {
    const { farm, alice, refusesAll } = await setUp();
    const lastSecond = await farm.open(WEEK - 1);
    const listed = await farm.open(WEEK);
    const token = await farm.mint(WEEK + 1);
    const waiting = await farm.open(WEEK + 2);
    await farm.grow(WEEK + 3, lastSecond);
    await farm.grow(2 * WEEK, listed);
    await farm.reinvest(2 * WEEK + 1, token, [-20, 20]);
    for (const [i, id] of [lastSecond, listed, token].entries()) await farm.close(3 * WEEK + i, id);
    await farm.extend(3 * WEEK + DAY, 3);
    await farm.close(4 * WEEK, waiting);

    for (const id of [listed, token]) await refusesAll([alice], id);
    expect((await farm.look(5 * WEEK, 4)).of(lastSecond, waiting)).to.deep.equal([
      [1, 0, 0, 0],
      [0, 0, 0, 6 * DAY],
    ]);
  });

  it("are kept for one that is older than the farm and is first touched by its close, with the meter off", async () => {
    const farm = await RangeFarm.of(await load());
    const gone = await farm.open(-3);
    const old = await farm.open(-2);
    await farm.close(-1, gone);
    await farm.extend(0, 0);
    await farm.close(3 * WEEK, old);
    expect((await farm.look(4 * WEEK, 2)).of(gone, old)).to.deep.equal([undefined, [WEEK, 0]]);
  });
});

describeOnBoth("Limit orders in a metered pool [I42]", (load) => {
  for (const [side, xToY] of [
    [1, true],
    [-1, false],
  ] as const) {
    it(`neither earn nor dilute when they sell ${xToY ? "X" : "Y"}, in range, filled or cancelled`, async () => {
      const exchange = await load();
      const { clamm, alice } = exchange;
      const farm = await runningFarm(exchange, 1);
      const id = await farm.open(DAY);
      const order = (when: number) => farm.order(when, xToY, side * 20);
      const filled = await order(DAY + 1);
      const cancelled = await order(DAY + 2);
      await farm.order(DAY + 3, xToY, side * 30);
      await farm.tradeTo(2 * DAY, side * 25);
      await farm.look(3 * DAY);
      await farm.send(4 * DAY, () => clamm.closeOrder(cancelled.id, 0n, 0n, alice));
      await farm.grow(5 * DAY, id);
      await farm.look(WEEK + DAY, 2);
      await farm.tradeTo(WEEK + 2 * DAY, side * 35);
      await farm.tradeTo(WEEK + 3 * DAY, side * 55);
      expect((await clamm.getNft(filled.id)).filled).to.equal(true);

      const { of, idle } = await farm.look(2 * WEEK, 2);
      expect([...of(id), idle]).to.deep.equal([
        [6 * DAY, WEEK],
        [DAY, 0],
      ]);
    });
  }

  it("leave a second idle if only they are in range, also when the meter starts or stops there", async () => {
    const farm = await RangeFarm.of(await load());
    const id = await farm.open(-3, [30, 100]);
    await farm.order(-2, true, 10);
    await farm.tradeTo(-1, 15);
    await farm.extend(0, 0);
    expect((await farm.look(DAY)).idle).to.deep.equal([DAY]);
    await farm.extend(WEEK + DAY, 1);
    await farm.tradeTo(WEEK + 2 * DAY, 55);
    const { of, idle } = await farm.look(2 * WEEK, 2);
    expect([...of(id), idle]).to.deep.equal([
      [0, 5 * DAY],
      [WEEK, 2 * DAY],
    ]);
  });

  it("forfeit nothing, however soon they are cancelled or filled", async () => {
    const exchange = await load();
    const farm = await runningFarm(exchange);
    const id = await farm.open(1);
    const cancelled = await farm.order(1_000, true, 0);
    await farm.order(1_010, true, 0);
    await farm.send(1_020, () => exchange.clamm.closeOrder(cancelled.id, 0n, 0n, exchange.alice));
    await farm.tradeTo(1_030, 15);
    const { of, idle } = await farm.look(WEEK);
    expect([...of(id), idle]).to.deep.equal([[WEEK - 1], [1]]);
  });

  it("are still filled by the swap that finds the meter run out, and by later ones [I34]", async () => {
    const exchange = await load();
    const farm = await runningFarm(exchange);
    const id = await farm.open(DAY);
    const orders = [await farm.order(2 * DAY, true, 10), await farm.order(3 * DAY, true, 30)];
    for (const [i, order] of orders.entries()) {
      await farm.tradeTo((i + 1) * WEEK, order.upper + 5);
      expect((await exchange.clamm.getNft(order.id)).filled).to.equal(true);
    }
    expect((await farm.look(3 * WEEK, 3)).of(id)).to.deep.equal([[6 * DAY, 0, 0]]);
  });

  it("have no holder, open, filled or closed, and nor have their books", async () => {
    const exchange = await load();
    const { clamm, alice } = exchange;
    const farm = await runningFarm(exchange);
    await farm.open(1);
    const orders = [await farm.order(2, true, 10), await farm.order(3, false, -10), await farm.order(4, true, 50)];
    async function expectNoHolder() {
      for (const id of orders.flatMap(({ id, bookId }) => [id, bookId])) {
        await expectNotHolder(farm, [alice, clamm, ZeroAddress], id);
      }
    }
    await expectNoHolder();
    await farm.tradeTo(DAY, 35);
    await expectNoHolder();
    for (const { id } of orders) await clamm.closeOrder(id, 0n, 0n, alice);
    await expectNoHolder();
  });
});
