import { expect } from "chai";
import { toQuantity } from "ethers";
import * as sdk from "../../sdk";
import { rejects } from "../support/sdk/refusals";
import { loadWorld, spyProvider, type World } from "../support/sdk/world";

const UNKNOWN_CHAIN = 987_654_321;

/** Connects as if the node were on another chain. */
function connectOn(chainId: number, { protocol }: World, options: sdk.ConnectOptions = {}) {
  const provider = spyProvider((method, _, pass) => (method === "eth_chainId" ? toQuantity(chainId) : pass()));
  return sdk.connectExchange(provider, protocol, options);
}

async function withPool(world: World, symbol: string) {
  const token = await world.newToken("TestToken", symbol, 6);
  await sdk.createRangePool(world.asAlice, { base: token, quote: "DAI", price: "1" });
  return token.target as string;
}

const addressOf = async (exchange: sdk.Exchange, token: string) => (await sdk.getToken(exchange, { token })).address;

describe("The coin's symbol", () => {
  it("is its chain's, and ETH on a chain that is not known", async () => {
    const world = await loadWorld();
    const coins = { 1: "ETH", 56: "BNB", 137: "POL", 43_113: "AVAX", 84_532: "ETH", [UNKNOWN_CHAIN]: "ETH" };
    for (const [id, symbol] of Object.entries(coins)) {
      const coin = await sdk.getToken(await connectOn(Number(id), world), { token: symbol.toLowerCase() });
      expect(coin, id).to.deep.equal({ id: 1, address: sdk.NATIVE, symbol, decimals: 18 });
    }
  });

  it("leaves ETH to the token of that name, on a chain with another coin", async () => {
    const world = await loadWorld();
    await rejects(addressOf(await connectOn(56, world), "ETH"), "UnknownToken", "the coin of BNB Chain is BNB");
    const pegged = await withPool(world, "ETH");
    for (const options of [{}, { tokens: [pegged] }, { tokens: [pegged], strictSymbols: true }]) {
      expect(await addressOf(await connectOn(56, world, options), "ETH")).to.equal(pegged);
    }
  });

  it("never wins over a listed token, nor over any token where it is only a guess", async () => {
    const world = await loadWorld();
    const twin = await withPool(world, "ETH");
    const both = `${sdk.NATIVE} (the coin), ${twin}`;
    for (const strictSymbols of [false, true]) {
      await rejects(
        addressOf(await connectOn(1, world, { tokens: [twin], strictSymbols }), "ETH"),
        "AmbiguousToken",
        both,
      );
      await rejects(addressOf(await connectOn(UNKNOWN_CHAIN, world, { strictSymbols }), "ETH"), "AmbiguousToken", both);
      expect(await addressOf(await connectOn(1, world, { strictSymbols }), "ETH")).to.equal(sdk.NATIVE);
    }
    expect(await addressOf(await connectOn(UNKNOWN_CHAIN, world, { coinSymbol: "ETH" }), "ETH")).to.equal(sdk.NATIVE);
    expect(await addressOf(await connectOn(UNKNOWN_CHAIN, world, { coinSymbol: "GAS" }), "ETH")).to.equal(twin);
  });

  it("comes from the option, or else the registry, unless that has the default", async () => {
    const world = await loadWorld();
    const symbolWith = async (options) => (await connectOn(56, world, options)).registry.coin.symbol;
    expect(await symbolWith({ registry: new sdk.TokenRegistry("GAS"), coinSymbol: " tBNB " })).to.equal("tBNB");
    expect(await symbolWith({ registry: new sdk.TokenRegistry("GAS") })).to.equal("GAS");
    for (const coinSymbol of ["", "5", sdk.NATIVE, "A\u001b", 7]) {
      await rejects(symbolWith({ coinSymbol }), "InvalidOption", "coinSymbol must be a symbol");
    }
  });

  it("is corrected in a registry that the first release saved, whose ids and labels stay", async () => {
    const world = await loadWorld();
    const dollar = { address: world.usdc.target, symbol: "Dollar", decimals: 6 };
    const coin = { address: sdk.NATIVE, symbol: "ETH", decimals: 18 };
    const registry = sdk.TokenRegistry.fromJSON({ 1: coin, 7: dollar });
    await connectOn(137, world, { registry, tokens: [world.usdc] });
    expect(registry.toJSON()).to.deep.include({ 1: { ...coin, symbol: "POL" }, 7: dollar });
  });

  it("keeps WETH from meaning wrapped BNB", async () => {
    const world = await loadWorld();
    const token = world.protocol.wrappedNative;
    expect((await sdk.getToken(await connectOn(1, world), { token })).symbol).to.equal("WETH");
    expect((await sdk.getToken(await connectOn(56, world), { token })).symbol).to.equal("WCOIN");
    await rejects(addressOf(await connectOn(56, world), "WETH"), "UnknownToken");
  });
});

describe("A symbol that no keyboard has", () => {
  it("is found by its plain spelling once it is listed, among a pair's amounts too", async () => {
    const world = await loadWorld();
    for (const [symbol, typed] of Object.entries({ "USD₮0": "usdt0", CAFÉ: "cafe", ＧＭ: "GM", "W₿TC": "WBTC" })) {
      const token = await withPool(world, symbol);
      const exchange = await world.as(world.alice, { tokens: [token, world.dai], strictSymbols: true });
      expect([await addressOf(exchange, typed), await addressOf(exchange, symbol)]).to.deep.equal([token, token]);
      const deposit = { base: typed, quote: "DAI", amounts: { [typed]: "2" }, preview: true } as const;
      expect((await sdk.openRangePosition(exchange, deposit)).amounts[0].token.symbol).to.equal(symbol);
    }
  });

  it("is only suggested, with its address and its odd characters, while it is not listed", async () => {
    const world = await loadWorld();
    for (const [symbol, typed, number] of [
      ["USD₮0", "USDT0", "U+20AE"],
      ["P\u0415PE", "pepe", "U+0415"],
      ["🦄UNI", "UNI", "U+1F984"],
    ]) {
      const token = await withPool(world, symbol);
      await rejects(
        addressOf(world.asBob, typed),
        "UnknownToken",
        `may be impostors: ${symbol} (${number}) at ${token}.`,
      );
      expect(await addressOf(world.asBob, symbol)).to.equal(token);
    }
    await rejects(addressOf(world.asBob, "SHIB"), "UnknownToken", 'the symbol "SHIB". Give');
  });

  it("neither passes for a listed token nor blocks it", async () => {
    const world = await loadWorld();
    const real = await withPool(world, "USDT");
    const alike = await withPool(world, "USD₮");
    for (const tokens of [[real], [real, alike]]) {
      expect(await addressOf(await world.as(world.bob, { tokens, strictSymbols: true }), "USDT")).to.equal(real);
    }
  });

  it("is not lost to a stranger who takes its plain spelling", async () => {
    const world = await loadWorld();
    const real = await withPool(world, "USD₮0");
    await withPool(world, "USDT0");
    expect(await addressOf(await world.as(world.bob, { tokens: [real] }), "USDT0")).to.equal(real);
    for (const options of [{ tokens: [real], strictSymbols: true }, {}]) {
      await rejects(addressOf(await world.as(world.bob, options), "USDT0"), "AmbiguousToken", real);
    }
  });
});
