import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256 } from "ethers";
import * as sdk from "../../sdk";
import { Quirk } from "../support/awkward";
import { DAY, WEEK } from "../support/escrow/votes";
import { itInFullRun } from "../support/full-run";
import { BASIS_POINT, deployHook } from "../support/sdk/hooked";
import { expectAmounts, FINE_BINS, fund, loadFarms, STABLE, stepsIn, type Farms } from "../support/sdk/offers";
import { act, ETH_USDC, messagesOf, signerWith, spyProvider } from "../support/sdk/world";

/** As much liquidity as alice's first position has. */
const open = async (exchange: sdk.Exchange, options = {}) =>
  (await sdk.openRangePosition(exchange, { ...ETH_USDC, amounts: { ETH: "100" }, ...options })).id;

/** Rounded to hide a few seconds and a few units. */
const rowsOf = ({ dues }: sdk.Dues) =>
  dues.map(({ kind, farm, position, amount }) =>
    [kind, farm?.pool.engine, position, amount.toSignificant(3), amount.token.symbol].filter(Boolean).join(" "),
  );

/** Bob's exchange, in which something happens just before his first transaction is sent. */
function interrupted(world: Farms, meanwhile: () => Promise<unknown>) {
  let happened;
  const sendTransaction = async (request) => (await (happened ??= meanwhile()), world.bob.sendTransaction(request));
  return world.as(signerWith(world.bob, { sendTransaction }));
}

describe("listRewards and claimRewards", () => {
  it("find positions that are listed, tokens, wrapped, moved, received or closed", async () => {
    const world = await loadFarms();
    const { asAlice, asBob, bob, alice } = world;
    const listed = await open(asBob);
    const token = await open(asBob, { asToken: true });
    const wrapped = await open(asBob);
    const moved = await open(asBob);
    const closed = await open(asBob);
    const received = await open(asAlice);
    const given = await open(asBob);
    await fund(asAlice, { perWeek: "800" });
    await world.goTo(2);
    await sdk.wrapRangePosition(asBob, { id: wrapped });
    for (const id of [moved, given]) {
      await sdk.moveRangePosition(asBob, { id, quote: "USDC", minPrice: "2000", maxPrice: "4500" });
    }
    await sdk.transferRangePosition(asBob, { id: given, recipient: alice });
    await sdk.transferRangePosition(asAlice, { id: received, recipient: bob });
    await sdk.closeRangePosition(asBob, { id: closed });
    await sdk.placeOrder(asBob, { ...ETH_USDC, side: "sell", amount: "1", price: "3300" });

    const rows = (...ids: bigint[]) => ids.map((id) => `farm range ${id} 100 DAI`);
    expect(rowsOf(await sdk.listRewards(asBob))).to.have.members(rows(listed, token, wrapped, moved, closed, received));
    expect(rowsOf(await sdk.listRewards(asBob, { owner: alice }))).to.have.members(rows(1n, given));
    const claimed = await act(sdk.claimRewards, asBob);
    expectAmounts(claimed.amounts, { DAI: "600" });
    expect(claimed.receipts).to.have.length(1);
    expect(await sdk.listRewards(asBob)).to.deep.equal({ dues: [], totals: [], folded: 0 });
    const again = await sdk.claimRewards(asBob);
    expect(again.receipts).to.deep.equal([]);
    expect(messagesOf(again)).to.deep.equal([`${bob.address} has nothing that it can claim.`]);
  });

  it("find tokens that their holder or an operator has closed, in plain and in hooked pools", async () => {
    const world = await loadFarms();
    const { bob, carol, protocol } = world;
    const hook = await deployHook(world.asBob, ((await sdk.listPools(world.asBob))[0] as sdk.PoolInfo<"range">).key);
    const pool = sdk.poolIdOf((await hook.create(BASIS_POINT))[0]);
    const asBob = await world.as(bob, { hooks: [hook.address] });
    const hooked = await open(asBob, { pool, asToken: true });
    const stable = await open(asBob, {
      ...STABLE,
      minPrice: "0.9",
      maxPrice: "1.1",
      amounts: { DAI: "500000" },
      asToken: true,
    });
    const order = await sdk.placeOrder(asBob, { ...STABLE, side: "sell", amount: "1", price: "1.05" });
    for (const farm of [pool, STABLE]) await fund(asBob, { farm });
    await world.goTo(2);
    await sdk.closeRangePosition(asBob, { id: hooked });
    await sdk.cancelOrder(asBob, { id: order });
    await protocol.clamm.connect(bob).setApprovalForAll(carol, true);
    await protocol.clamm.connect(carol).withdrawNft(stable, MaxUint256, 0, 0, bob);

    const rows = [`farm range ${hooked} 700 DAI`, `farm range ${stable} 350 DAI`];
    expect(rowsOf(await sdk.listRewards(asBob))).to.have.members(rows);
    expect(rowsOf(await sdk.listRewards(asBob, { owner: carol }))).to.deep.equal([]);
    expectAmounts((await act(sdk.claimRewards, asBob)).amounts, { DAI: "1050" });
  });

  it("find units that were held once, emissions and bribes, and take a farm, tokens and a recipient", async () => {
    const world = await loadFarms();
    const { asAlice, asBob, ids, bob, carol } = world;
    await world.deposit();
    await world.goTo(1);
    await sdk.fundBudget(asAlice, { token: "USDC", perWeek: "7000", weeks: 1 });
    await sdk.offerBribe(asAlice, { farm: FINE_BINS, token: "ETH", total: "5", quorum: "1000" });
    await sdk.offerBribe(asAlice, { farm: ETH_USDC, token: "DAI", perWeek: "500", weeks: 2 });
    await world.vote({ [ids.ether]: 300, [ids.bins]: 100 });
    expect(rowsOf(await sdk.listRewards(asBob)), "before the week's end").to.deep.equal([]);
    await time.setNextBlockTimestamp(world.week(2) + DAY);
    await world.binFarms.connect(bob).transfer(carol, ids.bins, 10n ** 18n);
    await world.goTo(3);

    const bribes = ["bribe bins 0.5 ETH", "bribe range 500 DAI"];
    expect(rowsOf(await sdk.listRewards(asBob))).to.have.members(["farm bins 250 USDC", ...bribes]);
    expect(rowsOf(await sdk.listRewards(asBob, { owner: carol }))).to.deep.equal(["farm bins 1500 USDC"]);
    expect(rowsOf(await sdk.listRewards(asAlice))).to.deep.equal(["farm range 1 5250 USDC"]);
    expectAmounts((await sdk.listRewards(asBob, { farm: FINE_BINS })).totals, { USDC: "250", ETH: "0.5" });

    const given = await act(sdk.claimRewards, asBob, { tokens: ["DAI"], recipient: carol });
    expect(await world.dai.balanceOf(carol)).to.equal(500n * 10n ** 18n);
    expect(given.delta.toJSON()).to.deep.equal({});
    expectAmounts((await act(sdk.claimRewards, asBob)).amounts, { USDC: "250", ETH: "0.5" });
  });

  it("skip the weeks with nothing due, over more than a call can cover", async () => {
    const world = await loadFarms();
    const { asAlice } = world;
    await fund(asAlice, { weeks: 52 });
    await world.goTo(3);
    await sdk.claimRewards(asAlice, { tokens: ["DAI"] });
    await world.goTo(50);
    await fund(asAlice, { start: world.week(53), weeks: 6 });
    await fund(asAlice, { start: world.week(61), weeks: 1 });
    await world.goTo(70);
    const preview = await sdk.claimRewards(asAlice, { preview: true });
    const spans = preview.calls.map((call) =>
      stepsIn(world, call).map(({ args }) => [(Number(args.firstWeek) - world.week(0)) / WEEK, Number(args.weekCount)]),
    );
    expect(spans).to.deep.equal([
      [
        [3, 53],
        [56, 3],
        [61, 1],
      ],
    ]);
    expectAmounts((await preview.send()).amounts, { DAI: String(57 * 700) });
  });

  itInFullRun("send a second transaction for what the first cannot hold", async () => {
    const world = await loadFarms();
    const { asBob } = world;
    for (let count = 0; count < 14; count++) await open(asBob);
    await fund(asBob, { perWeek: "1500", weeks: 52 });
    await world.goTo(53);
    const { amounts, receipts } = await sdk.claimRewards(asBob);
    expectAmounts(amounts, { DAI: String(52 * 1_400) }, 52n * 14n * 10n);
    expect(receipts).to.have.length(2);
    expect(receipts[0].gasUsed).to.be.above(9_000_000n);
  });

  it("cope with a list whose places have changed since the preview", async () => {
    const world = await loadFarms();
    const { asBob } = world;
    const first = await open(asBob);
    for (let count = 0; count < 2; count++) await open(asBob);
    await fund(asBob, { perWeek: "400" });
    await world.goTo(2);
    const preview = await sdk.claimRewards(asBob, { preview: true });
    await sdk.closeRangePosition(asBob, { id: first });
    await expect(world.bob.call(preview.calls[0])).to.be.revertedWithCustomError(world.protocol.clamm, "NotHolder");
    expectAmounts((await preview.send()).amounts, { DAI: "300" });
  });

  describe("with a token that fails", () => {
    async function loadOwed() {
      const world = await loadFarms();
      await world.deposit();
      for (const token of [world.odd, "DAI", "ETH"])
        await fund(world.asAlice, { farm: FINE_BINS, token, perWeek: "7" });
      await world.goTo(2);
      return world;
    }

    for (const quirk of [Quirk.Paused, Quirk.ReturnsFalse, Quirk.TransferBurnsGas]) {
      it(`pay the others at once, and report it, when it is ${Quirk[quirk]}`, async () => {
        const { asBob, odd, warnings } = await loadOwed();
        await odd.setQuirk(quirk);
        const { amounts, failed, receipts } = await act(sdk.claimRewards, asBob);
        expectAmounts(amounts, { DAI: "7", ETH: "7" });
        expectAmounts(
          failed.map(({ amount }) => amount),
          { ODD: "7" },
        );
        expect(receipts).to.have.length(1);
        expect(warnings.join()).to.include(`at ${odd.target}, cannot be paid now`);
        await odd.setQuirk(Quirk.None);
        expectAmounts((await act(sdk.claimRewards, asBob)).amounts, { ODD: "7" });
      });
    }

    it("pay the others one by one if it fails only once it has been tried", async () => {
      const world = await loadOwed();
      const claimed = await sdk.claimRewards(await interrupted(world, () => world.odd.setQuirk(Quirk.Paused)));
      expectAmounts(claimed.amounts, { DAI: "7", ETH: "7" });
      expectAmounts(world.registry.amountsOf(claimed.delta), { DAI: "7", ETH: "7" });
      expectAmounts(
        claimed.failed.map(({ amount }) => amount),
        { ODD: "7" },
      );
    });

    it("pay what a token that has shrunk still can", async () => {
      const world = await loadFarms();
      for (const week of [1, 3]) await fund(world.asBob, { token: world.odd, perWeek: "10", start: world.week(week) });
      await world.goTo(4);
      await world.odd.rebase(world.rewards, -(10n ** 18n));
      const { amounts, failed } = await sdk.claimRewards(world.asAlice);
      for (const part of [amounts, failed.map(({ amount }) => amount)]) expectAmounts(part, { ODD: "10" });
    });

    it("leave out one that burns much gas, unless it is named", async () => {
      const world = await loadFarms();
      const dear = await world.newToken("DearToken");
      await fund(world.asBob, { token: dear });
      await world.goTo(2);
      await dear.setExtraGas(1_200_000);
      const { failed, receipts } = await sdk.claimRewards(world.asAlice);
      expect(failed[0].reason).to.include("Name it");
      expect(receipts).to.deep.equal([]);
      expectAmounts((await sdk.claimRewards(world.asAlice, { tokens: [dear] })).amounts, { DEAR: "700" });
    });

    it("leave out one whose amount the ledger cannot hold", async () => {
      const world = await loadFarms();
      const whole = await world.newToken("TestToken", "WHOLE", 0);
      await whole.mint(world.alice, 2n ** 100n);
      await whole.connect(world.alice).approve(world.rewards, MaxUint256);
      const offer = { kind: 0, farm: world.ids.ether, token: whole, quorum: 0 };
      await world.rewards.connect(world.alice).fund(offer, world.week(1), 1, 2n ** 100n, world.alice);
      await fund(world.asBob);
      await world.goTo(2);
      const { amounts, failed } = await sdk.claimRewards(world.asAlice);
      expectAmounts(amounts, { DAI: "700" });
      expect(failed.map(({ amount, reason }) => `${amount.token.symbol}: ${reason}`).join()).to.match(
        /^WHOLE: .*ledger/,
      );
    });
  });
});

describe("listRefunds and claimRefunds", () => {
  it("find what nobody earned of a farm, of a budget, of a budget's part in a farm, and of a bribe", async () => {
    const world = await loadFarms();
    const { asAlice, asBob, ids, carol, odd } = world;
    await world.goTo(1);
    await fund(asAlice, { farm: FINE_BINS, token: odd, perWeek: "70" });
    await fund(asAlice, { farm: FINE_BINS, token: "ETH", perWeek: "1", refundee: carol });
    await sdk.fundBudget(asAlice, { token: "DAI", perWeek: "7000", weeks: 3 });
    await sdk.offerBribe(asAlice, { farm: ETH_USDC, token: "USDC", total: "500", quorum: "1000" });
    await world.vote({ [ids.ether]: 300, [ids.bins]: 100 });
    await world.rewards.setListed(ids.bins, false);
    await world.goTo(4, DAY);

    const rows = ["farm bins 70 ODD", "farm bins 1750 DAI", "budget 7000 DAI", "bribe range 350 USDC"];
    expect(rowsOf(await sdk.listRefunds(asAlice))).to.have.members(rows);
    expect(rowsOf(await sdk.listRefunds(asAlice, { owner: carol }))).to.deep.equal(["farm bins 1 ETH"]);
    expect(rowsOf(await sdk.listRefunds(asBob))).to.deep.equal([]);

    await odd.setQuirk(Quirk.Paused);
    const refunded = await act(sdk.claimRefunds, asAlice);
    expectAmounts(refunded.amounts, { DAI: "8750", USDC: "350" });
    expect(refunded.receipts).to.have.length(1);
    expectAmounts(
      refunded.failed.map(({ amount }) => amount),
      { ODD: "70" },
    );
    expect(rowsOf(await sdk.listRefunds(asAlice))).to.deep.equal(["farm bins 70 ODD"]);
  });
});

describe("Actions on a farmed position", () => {
  const warningsOf = async (action, exchange, options) =>
    messagesOf(await action(exchange, { ...options, preview: true })).filter((message) => message.includes("rewards"));

  it("warn that a transfer gives unclaimed rewards away", async () => {
    const world = await loadFarms();
    const { asAlice, alice, bob } = world;
    const transfer = (exchange = asAlice, id = 1n) =>
      warningsOf(sdk.transferRangePosition, exchange, { id, recipient: bob });
    await fund(asAlice, { token: "USDC" });
    expect(await transfer()).to.deep.equal([]);
    await world.goTo(2);
    expect((await transfer()).join()).to.match(/takes its unclaimed rewards, (700|699\.9+) USDC, with it/);
    const [, unfarmed] = await sdk.listRangePositions(asAlice);
    expect(await transfer(asAlice, unfarmed.id)).to.deep.equal([]);

    const provider = spyProvider((method, _, pass) =>
      method === "eth_getLogs" ? Promise.reject(new Error("pruned")) : pass(),
    );
    expect((await transfer(await world.as(await provider.getSigner(alice.address)))).join()).to.include(
      "any unclaimed",
    );
    await sdk.claimRewards(asAlice);
    expect(await transfer()).to.deep.equal([]);
  });

  it("warn that a position which has just grown forfeits if it shrinks or moves", async () => {
    const { asBob } = await loadFarms();
    const older = await open(asBob);
    const elsewhere = await open(asBob, { ...STABLE, amounts: { DAI: "1" } });
    await fund(asBob, { start: "now" });
    const id = await open(asBob);
    const exits = (id: bigint) =>
      Promise.all([
        warningsOf(sdk.closeRangePosition, asBob, { id }),
        warningsOf(sdk.decreaseRangePosition, asBob, { id, portion: "1%" }),
        warningsOf(sdk.moveRangePosition, asBob, { id, quote: "USDC", minPrice: "2000", maxPrice: "4500" }),
      ]).then((each) => each.flat());
    const until = new Date(((await time.latest()) + 300) * 1_000).toISOString().replace(".000", "");
    expect((await exits(id)).map((warning) => warning.endsWith(`wait until ${until}.`))).to.deep.equal([
      true,
      true,
      true,
    ]);
    expect(await exits(older), "one that grew before the meter ran").to.deep.equal([]);
    expect(await warningsOf(sdk.closeRangePosition, asBob, { id: elsewhere })).to.deep.equal([]);

    await time.increase(300);
    await sdk.decreaseRangePosition(asBob, { id, portion: "1%" });
    expect(await exits(id)).to.deep.equal([]);
    await sdk.increaseRangePosition(asBob, { id, amounts: { ETH: "1" } });
    expect(await exits(id)).to.have.length(3);
  });
});
