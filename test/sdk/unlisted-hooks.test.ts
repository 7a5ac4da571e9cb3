import { expect } from "chai";
import * as sdk from "../../sdk";
import { chunksOf } from "../../sdk/base/lists";
import { deployHook, loadHooked } from "../support/sdk/hooked";
import { rejects } from "../support/sdk/refusals";

/** A new token whose only pool is one with USDC and a hook of its own. */
async function hookedToken({ newToken, asAlice }, symbol: string) {
  const token = await newToken("TestToken", symbol, 18);
  const hook = await sdk.deployAllowlistHook(asAlice);
  await sdk.createHookedPool(asAlice, { hook, base: token, quote: "USDC", price: "1", cap: "1%" });
  return { token: token.target as string, hook: hook.target as string };
}

/** An exchange that has not met the tokens that Alice has. */
const afresh = ({ as, bob }, options = {}) => as(bob, { registry: new sdk.TokenRegistry(), ...options });

const sale = (tokenOut: string) => ({ tokenIn: "ETH", tokenOut, amountIn: "1" });

describe("The pools of unlisted hooks", () => {
  it("are named only if they could serve, and their tokens stay out of the registry", async () => {
    const world = await loadHooked();
    const asBob = await afresh(world);
    const foo = await hookedToken(world, "FOO");
    const bar = await hookedToken(world, "BAR");
    const unknown = await rejects(sdk.quoteSwap(asBob, sale("foo")), "UnknownToken", foo.token);
    expect(unknown.remedy).to.include(`the code of ${foo.hook}, and`);
    expect([asBob.registry.find(foo.token), asBob.registry.find(bar.token)]).to.deep.equal([undefined, undefined]);

    const { remedy } = await rejects(sdk.quoteSwap(asBob, sale(foo.token)), "NoRoute");
    expect(remedy).to.include(`the code of ${foo.hook}, and`);
    const direct = await rejects(sdk.quoteSwap(asBob, { ...sale(foo.token), maxHops: 1 }), "NoRoute");
    const absent = await rejects(sdk.quoteSwap(asBob, sale("BAZ")), "UnknownToken", "No token of any pool has");
    for (const error of [direct, absent]) expect(error.remedy).to.not.include("hook");
  });

  it("are searched no further than the hundredth", async () => {
    const world = await loadHooked();
    const { create } = await deployHook(world.asAlice, world.plain.key);
    const caps = Array.from({ length: 97 }, (_, cap) => BigInt(cap));
    for (const some of chunksOf(caps, 25)) await create(...some);
    const last = await hookedToken(world, "FOO");
    const late = await hookedToken(world, "BAR");
    const asBob = await afresh(world);
    await rejects(sdk.quoteSwap(asBob, sale("FOO")), "UnknownToken", last.hook);
    for (const [name, code] of [
      ["BAR", "UnknownToken"],
      [late.token, "NoRoute"],
    ] as const) {
      const { remedy } = await rejects(sdk.quoteSwap(asBob, sale(name)), code);
      expect(remedy).to.include("read the hook's code").and.not.include(late.hook);
    }
  });

  for (const strictSymbols of [false, true]) {
    it(`make no symbol ambiguous by being listed, ${strictSymbols ? "trusted" : "untrusted"} though it is`, async () => {
      const world = await loadHooked();
      const real = await sdk.getToken(world.asBob, { token: "DAI" });
      const fake = await hookedToken(world, "DAI");
      const options = { strictSymbols, tokens: strictSymbols ? [real.address] : [] };
      const exchange = await afresh(world, options);
      await sdk.listPools(exchange);
      expect(exchange.registry.get(fake.token).symbol).to.equal("DAI");
      expect((await sdk.getToken(exchange, { token: "DAI" })).address).to.equal(real.address);

      const listing = await afresh(world, { ...options, hooks: [fake.hook] });
      await rejects(sdk.getToken(listing, { token: "DAI" }), "AmbiguousToken");
      await sdk.getToken(exchange, { token: fake.token });
      await rejects(sdk.getToken(exchange, { token: "DAI" }), "AmbiguousToken");
    });
  }

  it("can be listed for one hook, without meeting another's tokens", async () => {
    const world = await loadHooked();
    const { token } = await hookedToken(world, "FOO");
    const asBob = await afresh(world);
    const pools = await sdk.listPools(asBob, { hook: world.hook });
    expect(pools.map(({ key }: never) => key)).to.deep.equal([world.cheap, world.dear]);
    expect(asBob.registry.find(token)).to.equal(undefined);
  });
});
