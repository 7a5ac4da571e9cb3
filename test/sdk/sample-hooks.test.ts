import { expect } from "chai";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { rejects } from "../support/sdk/refusals";
import { act, ETH_USDC, loadMarkets } from "../support/sdk/world";

const VOLATILITY = { baseFee: "0.05%", feePerTick: "0.001%", halfLife: "10 minutes" };
const POOL = { ...ETH_USDC, price: "3000", cap: "1%" };
const SALE = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" };

describe("The sample hooks, from the SDK:", () => {
  it("a volatility fee gets its settings and a pool, whose quotes rise after a trade", async () => {
    const { as, asAlice, alice } = await loadMarkets();
    const hook = await sdk.deployVolatilityHook(asAlice, VOLATILITY);
    const settings = await Promise.all([hook.owner(), hook.BASE_FEE(), hook.FEE_PER_TICK(), hook.HALF_LIFE()]);
    expect(settings).to.deep.equal([alice.address, 5n * 10n ** 8n, 10n ** 7n, 600n]);

    const exchange = await as(alice, { hooks: [{ address: hook, trusted: true }] });
    const preview = await sdk.createHookedPool(exchange, { hook, ...POOL, preview: true });
    expect(preview).to.include({ isNew: true }).and.not.have.property("pool");
    const { pool } = await preview.send();
    expect(pool).to.deep.equal((await sdk.listPools(exchange, { quote: "USDC" })).at(-1));
    expect(pool).to.deep.include({
      fees: ["1%", "1%"],
      tickSpacing: 100,
      hook: { address: hook.target, isListed: true },
    });
    expect(await sdk.createHookedPool(exchange, { hook, ...POOL })).to.deep.include({
      pool,
      isNew: false,
      receipts: [],
    });

    await sdk.openRangePosition(exchange, { ...ETH_USDC, pool, amounts: { ETH: "100" } });
    const first = await sdk.swap(exchange, { ...SALE, pools: [pool] });
    const second = await sdk.quoteSwap(exchange, { ...SALE, pools: [pool] });
    expect(Number(first.fees[0].value)).to.be.closeTo(0.0005, 1e-8);
    // Selling a hundredth of the reserve moves the price by 2 ln 1.01 / ln 1.0001, or 199 ticks.
    expect(Number(second.fees[0].value)).to.be.closeTo(0.0005 + 199 * 0.00001, 2e-5);
  });

  it("an allowlist's pool is quoted for those on the list, and not for a stranger or the router", async () => {
    const { as, asAlice, alice, bob, warnings } = await loadMarkets();
    const hook = await sdk.deployAllowlistHook(asAlice, { allowed: [alice] });
    const [member, stranger] = await Promise.all([alice, bob].map((user) => as(user, { hooks: [hook] })));
    const { pool } = await sdk.createHookedPool(member, { hook, ...POOL, cap: "0.01%", tickSpacing: 10 });
    await sdk.openRangePosition(member, { ...ETH_USDC, pool, amounts: { ETH: "200" } });

    const firstPoolOf = ({ route }: sdk.SwapQuote) => route.hops[0].pool.id;
    expect(firstPoolOf(await act(sdk.swap, member, { ...SALE, amountIn: "0.01" }))).to.equal(pool.id);
    expect(firstPoolOf(await sdk.swap(stranger, { ...SALE, amountIn: "0.01" }))).to.not.equal(pool.id);
    expect(warnings.at(-1)).to.include(`refused: the allowlist lacks ${bob.address}.`);
    expect(firstPoolOf(await sdk.swap(member, { ...SALE, tokenOut: "FINE" }))).to.not.equal(pool.id);
    expect(warnings.at(-1)).to.include(`the allowlist lacks ${member.addresses.router}.`);
    await rejects(sdk.deployPriceFeed(member, { ...ETH_USDC, pool }), "HookedPool", "could freeze its price");
  });

  it("a pool that refuses the router is still taken by a route that does without it", async () => {
    const { as, asAlice, alice, warnings } = await loadMarkets();
    const hook = await sdk.deployAllowlistHook(asAlice, { allowed: [alice] });
    const member = await as(alice, { hooks: [hook] });
    const { pool } = await sdk.createHookedPool(member, { hook, ...POOL, cap: "0.01%", tickSpacing: 10 });
    await sdk.openRangePosition(member, { ...ETH_USDC, pool, amounts: { ETH: "200" } });
    // DAI is cheaper here than in the range pool, but only the router can go from a range pool to a bin pool.
    const bins = { base: "DAI", quote: "USDC" };
    await sdk.createBinPool(member, { ...bins, price: "0.9" });
    await sdk.openBinPosition(member, { ...bins, minPrice: "0.9", maxPrice: "0.91", amounts: { DAI: "10000" } });

    const [plain, ...others] = await sdk.listPools(member);
    expect(plain.price.base.symbol).to.equal("ETH");
    warnings.length = 0;
    const { route } = await sdk.swap(member, { ...SALE, tokenOut: "DAI", pools: others });
    expect(route.hops.map((hop) => hop.pool.id)).to.deep.equal([pool.id, others[0].id]);
    expect(warnings).to.deep.equal([]);
  });

  it("bad input is refused with nothing sent", async () => {
    const { asAlice, asBob, alice, usdc, refuses } = await loadMarkets();
    const hook = await sdk.deployAllowlistHook(asAlice);
    const foreign = await ethers.deployContract("AllowlistHook", [usdc, alice]);
    const create =
      (changes: object, exchange = asAlice) =>
      () =>
        sdk.createHookedPool(exchange, { hook, ...POOL, ...changes });
    await refuses(create({ cap: "10.01%" }), "InvalidOption", "cap must be at most 10%");
    await refuses(create({}, asBob), "OwnableUnauthorizedAccount");
    for (const other of [alice, usdc, foreign])
      await refuses(create({ hook: other }), "InvalidOption", "must be a HookBase");
    await refuses(() => sdk.deployVolatilityHook(asAlice, { ...VOLATILITY, halfLife: 0 }), "InvalidOption", "halfLife");
    await refuses(
      () => sdk.deployAllowlistHook(asAlice, { allowed: Array(201).fill(alice) }),
      "InvalidOption",
      "up to 200",
    );
  });
});
