import { expect } from "chai";
import { Random } from "../../bench/random";
import { Chain } from "../../bench/sdk/chain";
import { hubTradeOf, MarketFixture } from "../../bench/sdk/fixture";
import { assetsOf, denseMarket, unitsWorth } from "../../bench/sdk/markets";
import { callTo } from "../../bench/sdk/tokens";
import * as sdk from "../../sdk";
import { span } from "../support/bins/market";
import { byAddress } from "../support/exchange";
import { describeInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import { relayTo } from "../support/servers";

const CREATE = "create(uint64,uint16,uint32,address,address,int32,uint8)";

/** A market of some size, and an exchange that reaches it through a relay. */
function withMarket(size: number, use: (tools: Awaited<ReturnType<typeof connect>>) => Promise<void>) {
  return Chain.with(async (chain) => {
    const fixture = await MarketFixture.deploy(chain, denseMarket(size + 1));
    await fixture.growTo(size);
    await use(await connect(fixture));
  });
}

async function connect(fixture: MarketFixture) {
  const { chain } = fixture;
  const relay = await relayTo(chain.url, { delay: 100, isPublic: true });
  const exchange = await sdk.connectExchange(await sdk.connectNode(relay.url), chain.protocol);
  async function quote(options: sdk.QuoteSwapOptions & sdk.ReadOptions) {
    relay.takeTraffic();
    const { route } = await sdk.quoteSwap(exchange, options);
    return { ...relay.takeTraffic(), route };
  }
  return { fixture, chain, exchange, quote, trade: hubTradeOf(fixture) };
}

const outline = ({ hops, amountIn, amountOut, priceImpact, gasCost }: sdk.Route) => ({
  ...{ amountIn, amountOut, priceImpact, gasCost },
  pools: hops.map(({ pool }) => pool.id),
});

describeInFullRun("A quote's round trips", () => {
  it("are three among a few pools, even by way of a token that must move, and one in the same block", () =>
    withMarket(5, async ({ fixture, chain, quote, trade }) => {
      const [, usdc, wbtc] = assetsOf(fixture.plans).map(fixture.addressOf);
      for (const order of [trade, { tokenIn: usdc, tokenOut: wbtc, amountOut: "0.1" }]) {
        expect((await quote(order)).trips).to.be.at.most(3);
        expect((await quote(order)).trips).to.equal(1);
        await chain.send([]);
      }
    }));

  it("take in a new pool at once, and leave it out of an older block", () =>
    withMarket(4, async ({ fixture, exchange, quote, trade }) => {
      await quote(trade);
      const { block } = await sdk.readSnapshot(exchange);
      await fixture.growTo(5);
      const [tokenIn, tokenOut] = fixture.plans[4].assets.map(fixture.addressOf);
      const order = { tokenIn, tokenOut, amountIn: "1" };
      expect((await quote(order)).trips).to.be.at.most(3);

      expect(await sdk.listPools(exchange, { block })).to.have.lengthOf(4);
      await rejects(quote({ ...order, block }), "NoRoute");
      expect(await sdk.listPools(exchange)).to.have.lengthOf(5);
    }));

  it("and its route stay the same when strangers add empty pools, which cost a few bytes each", () =>
    withMarket(5, async ({ chain, quote, trade }) => {
      const order = { ...trade, gasPrice: 10n ** 9n };
      const before = await quote(order);
      const { factory } = chain.protocol;
      const tokens = ([trade.tokenIn, trade.tokenOut] as string[]).sort(byAddress);
      const creation = (n: number) =>
        factory.interface.encodeFunctionData(CREATE, [1n, 10, 9_000 + n, ...tokens, 0, 1]);
      // More than a page of the list.
      await chain.send(span(1, 650).map((n) => callTo(factory, creation(n))));
      expect(outline((await quote(order)).route)).to.deep.equal(outline(before.route));

      await chain.send([]);
      const after = await quote(order);
      expect([after.trips, outline(after.route)]).to.deep.equal([2, outline(before.route)]);
      expect(after.bytes).to.be.below(before.bytes + 650 * 30);
    }));

  it("are three among many pools, and end in the route that all of their ticks give", () =>
    withMarket(400, async ({ fixture, chain, exchange, quote, trade }) => {
      const snapshot = await sdk.readSnapshot(
        await sdk.connectExchange(await sdk.connectNode(chain.url), chain.protocol),
      );
      const first = await quote(trade);
      expect(first.trips).to.be.at.most(5);
      await sdk.listTokens(exchange);
      await chain.send([]);
      const later = await quote(trade);
      expect(later.trips).to.be.at.most(3);
      expect(later.bytes).to.be.below(300_000);

      const random = new Random("quotes");
      for (const round of span(1, 16)) {
        const [sold, bought] = random.pickTwo(assetsOf(fixture.plans));
        const worth = random.magnitude(50_000, 700_000);
        const fixed = round % 2 ? { amountIn: unitsWorth(sold, worth) } : { amountOut: unitsWorth(bought, worth) };
        const order = {
          tokenIn: fixture.addressOf(sold),
          tokenOut: fixture.addressOf(bought),
          ...fixed,
          gasPrice: 10n ** 9n,
        };
        await chain.send([]);
        expect(outline((await quote(order)).route)).to.deep.equal(outline(sdk.findRoute(snapshot, order)));
      }
    }));
});
