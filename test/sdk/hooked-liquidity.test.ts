import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { BASIS_POINT, loadHooked, REVERTS } from "../support/sdk/hooked";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, loadWorld, messagesOf } from "../support/sdk/world";

const quote = "USDC";
const SALE = { side: "sell", amount: "1", price: "3010" } as const;

/** In the hooked pool with a cap of 1%, bob has a listed position, a token and two orders, of which one is filled. */
async function loadHoldings() {
  const world = await loadHooked();
  const { as, bob, hook, dear } = world;
  const listing = await as(bob, { hooks: [hook] });
  const where = { ...ETH_USDC, pool: sdk.poolIdOf(dear) };
  const deposit = { ...where, minPrice: "2500", maxPrice: "3500", amounts: { ETH: "1" } };
  const listed = await act(sdk.openRangePosition, listing, deposit);
  const token = await act(sdk.openRangePosition, listing, { ...deposit, asToken: true });
  const filled = await act(sdk.placeOrder, listing, { ...where, ...SALE });
  const open = await act(sdk.placeOrder, listing, { ...where, ...SALE, price: "4000" });
  await hook.setAnswer(50n * BASIS_POINT, 0);
  const pools = [where.pool];
  await sdk.swap(listing, { tokenIn: "USDC", tokenOut: "ETH", amountOut: "4", pools });
  await sdk.swap(listing, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "3", pools });
  return { ...world, listing, where, deposit, listed, token, filled, open };
}

describe("Liquidity in a hooked pool", () => {
  it("shows the cap and the hook wherever it shows its pool, listed or not", async () => {
    const { asBob, listing, address, where, token, open } = await loadHoldings();
    for (const [exchange, isListed] of [
      [listing, true],
      [asBob, false],
    ] as const) {
      const read = [
        ...(await sdk.listRangePositions(exchange)),
        ...(await sdk.listOrders(exchange)),
        ...(await sdk.listDepths(exchange, where)),
        ...(isListed ? [token, open] : []),
      ];
      expect(read).to.have.lengthOf(isListed ? 7 : 5);
      for (const { pool } of read) expect(pool).to.deep.include({ fees: ["1%", "1%"], hook: { address, isListed } });
    }
    const counts = [await sdk.listDepths(asBob, ETH_USDC), await sdk.listDepths(listing, ETH_USDC)];
    expect(counts.map(({ length }) => length)).to.deep.equal([1, 3]);
    await rejects(sdk.listDepths(asBob, { ...ETH_USDC, fee: "1%" }), "UnknownPool", "whose hook is not among hooks");
  });

  it("is added to in every way only if the hook is listed, and lets it", async () => {
    const { asBob, listing, hook, refuses, where, deposit, listed, token } = await loadHoldings();
    const deposits = [
      [sdk.openRangePosition, deposit],
      [sdk.placeOrder, { ...where, ...SALE, price: "5000" }],
      [sdk.compoundRangePosition, { id: listed }],
      [sdk.increaseRangePosition, { id: listed, amounts: { ETH: "1" } }],
      [sdk.increaseRangePosition, { id: token, amounts: { ETH: "1" } }],
      [sdk.moveRangePosition, { id: token, quote, minPrice: "2000" }],
    ] as [sdk.Action<object, object>, object][];
    for (const [action, options] of deposits) {
      await refuses(() => action(asBob, options), "UnlistedHook", "name it in hooks when you connect.");
      await hook.setQuirk(REVERTS, "0x");
      await refuses(() => action(listing, options), "HookRefused");
      await hook.setQuirk(0, "0x");
      await act(action, listing, options);
    }
  });

  it("has every way out, with a hook that is not listed and refuses everything", async () => {
    const { asAlice, asBob, alice, hook, listed, token, filled, open } = await loadHoldings();
    await hook.setQuirk(REVERTS, "0x");
    for (const { id } of [listed, token]) {
      expect((await act(sdk.claimRangeFees, asBob, { id })).fees[0].units).to.be.above(0n);
      await act(sdk.decreaseRangePosition, asBob, { id, portion: "50%", keepAsCredit: ["USDC"] });
      await act(sdk.wrapRangePosition, asBob, { id });
      await act(sdk.closeRangePosition, asBob, { id });
    }
    expect((await act(sdk.claimOrder, asBob, { id: filled, quote })).principal[1]).to.deep.equal(filled.amountOut);
    await act(sdk.transferOrder, asBob, { id: open, recipient: alice });
    await act(sdk.cancelOrder, asAlice, { id: open });
    expect([await sdk.listRangePositions(asBob), await sdk.listOrders(asBob)]).to.deep.equal([[], []]);
  });

  it("is traded in a batch, whose preview has the fee that the hook charges", async () => {
    const { listing, where, open } = await loadHoldings();
    const order = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "0.5", pools: [where.pool] };
    const atCap = await sdk.quoteSwap(listing, order);
    const steps = [sdk.batchStep(sdk.cancelOrder, { id: open }), sdk.batchStep(sdk.swap, order)];
    const { tab } = await act(sdk.sendBatch, listing, { steps });
    const received = tab.find(({ token }) => token.symbol === "USDC");
    expect(Number(received.value) / Number(atCap.amountOut.value)).to.be.closeTo(0.995 / 0.99, 0.0001);
  });
});

describe("The admin, in the pool of a hook that is not listed,", () => {
  it("starts its clock, and gives it a new share of fees", async () => {
    const { as, admin, address, dear, protocol } = await loadHooked();
    const asAdmin = await as(admin);
    const started = await act(sdk.startClock, asAdmin, { ...ETH_USDC, pool: sdk.poolIdOf(dear) });
    const message = `Start the clock of the ETH/USDC range pool with the hook ${address} and a cap of 1%.`;
    expect([messagesOf(started)[1], await protocol.clamm.keepsTime(dear)]).to.deep.equal([message, true]);

    await sdk.setProtocolFee(asAdmin, { share: "7%", engine: "range", updatePools: true });
    const { protocolFee } = await protocol.clamm.getPool(dear.tokenX, dear.tokenY, dear.feeTier);
    expect(protocolFee).to.equal(7n * 10n ** 10n);
  });

  it("is told why it should have no oracle, and whoever reads one there is warned", async () => {
    const { as, admin, asBob, dear, protocol, refuses, warnings } = await loadHooked();
    const where = { ...ETH_USDC, pool: sdk.poolIdOf(dear) };
    const asAdmin = await as(admin);
    const why = "its hook could choose the mean. Use a pool without a hook.";
    await refuses(() => sdk.extendOracle(asAdmin, { ...where, window: "1 hour" }), "HookedPool", why);
    await refuses(() => sdk.getMeanPrice(asBob, where), "HookedPool", why);

    await protocol.clamm.extendOracle(dear, 1_800);
    await time.increase(1_900);
    expect((await sdk.getMeanPrice(asBob, where)).window).to.equal(1_800);
    expect(warnings.join()).to.include("is for its hook to choose");
  });
});

describe("A credit from the pool of a hook that is not listed", () => {
  it("is found, even in a token that no other pool has", async () => {
    const { as, asAlice, bob, newToken } = await loadWorld();
    const rare = await newToken("TestToken", "RARE", 18);
    const hook = await sdk.deployAllowlistHook(asAlice, {});
    await hook.setAllowed([bob], true);
    const pair = { base: rare, quote: "DAI" };
    await sdk.createHookedPool(asAlice, { ...pair, hook, price: "1", cap: "0.3%" });
    const { id } = await sdk.placeOrder(await as(bob, { hooks: [hook] }), { ...pair, ...SALE });

    const afresh = () => as(bob, { registry: undefined });
    const { kept } = await sdk.cancelOrder(await afresh(), { id, keepAsCredit: ["RARE"] });
    expect((await sdk.listCredits(await afresh())).map(String)).to.deep.equal([`${kept[0]}`]);
  });
});
