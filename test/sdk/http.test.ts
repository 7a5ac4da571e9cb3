import { expect } from "chai";
import { FallbackProvider, JsonRpcProvider, NonceManager, Wallet } from "ethers";
import { startAnvil } from "../../bench/sdk/anvil";
import * as sdk from "../../sdk";
import { NODE_KEY } from "../support/processes";
import { rejects } from "../support/sdk/refusals";

const PAIR = { base: "TICK", quote: "ETH" };

describe("A plain wallet over HTTP, on Anvil", () => {
  let anvil, provider, wallet, protocol;
  before(async () => {
    anvil = await startAnvil();
    provider = new JsonRpcProvider(anvil.url);
    wallet = new Wallet(NODE_KEY, provider);
    protocol = await sdk.deployProtocol(wallet);
  });
  after(() => {
    provider?.destroy();
    anvil?.stop();
  });

  it("sends one action after another, each of which sees the last, and its portfolio follows", async () => {
    const exchange = await sdk.connectExchange(wallet, protocol);
    const portfolios = await sdk.readPortfolios(exchange);
    const run = async (action, options) => {
      const sent = await action(exchange, options);
      portfolios.apply(sent);
      return sent;
    };
    await run(sdk.createRangePool, { ...PAIR, price: "0.001" });
    const { id } = await run(sdk.openRangePosition, { ...PAIR, amounts: { ETH: "10" }, approval: "transaction" });
    const sale = { tokenIn: "TICK", tokenOut: "ETH", amountIn: "10" };
    const [first, second] = await Promise.all([run(sdk.swap, sale), run(sdk.swap, sale)]);
    expect(second.amountOut.units).to.be.below(first.amountOut.units);
    await run(sdk.closeRangePosition, { id });
    await run(sdk.lock, { amount: "5", duration: "4 weeks" });
    await run(sdk.extendLockup, { id: 0, amount: "1", by: "1 day" });
    await rejects(sdk.withdrawLockup(exchange, { id: 0 }), "VotingEscrowStakeStillLocked");

    const balances = [await provider.getBalance(wallet), await protocol.baseToken.balanceOf(wallet)];
    const tick = exchange.registry.get(protocol.baseToken.target);
    expect([1, tick.id].map((token) => portfolios.get(wallet.address).get(token))).to.deep.equal(balances);
  });

  it("counts a deadline from the next block of a chain that has been idle", async () => {
    const exchange = await sdk.connectExchange(wallet, protocol);
    await sdk.createRangePool(exchange, { ...PAIR, price: "0.001", fee: "1%" });
    await provider.send("evm_increaseTime", [86_400]);
    const { receipts } = await sdk.openRangePosition(exchange, { ...PAIR, fee: "1%", amounts: { ETH: "1" } });
    expect(receipts.map(({ status }) => status)).to.deep.equal([1]);
  });

  it("leaves no gap in a NonceManager's count when the node refuses a transaction", async () => {
    let refusals = 1;
    const flaky = new Wallet(NODE_KEY, provider);
    flaky.sendTransaction = (request) =>
      refusals-- > 0 ? Promise.reject(new Error("Too many requests")) : wallet.sendTransaction(request);
    const manager = new NonceManager(flaky);
    const exchange = await sdk.connectExchange(manager, protocol);
    const next = await manager.getNonce("pending");
    await rejects(sdk.wrapCoin(exchange, { amount: "1" }), "NodeFailed");
    expect(await manager.getNonce("pending")).to.equal(next);
    const { receipts } = await sdk.wrapCoin(exchange, { amount: "1" });
    expect((await receipts[0].getTransaction()).nonce).to.equal(next);
  });

  it("works through a provider that takes no bare requests", async () => {
    const fallback = new FallbackProvider([new JsonRpcProvider(anvil.url)]);
    const exchange = await sdk.connectExchange(wallet.connect(fallback), protocol);
    await sdk.wrapCoin(exchange, { amount: "1" });
    expect(`${(await sdk.unwrapCoin(exchange, { amount: "1" })).amountOut}`).to.equal("1 ETH");
    const snapshot = await provider.send("evm_snapshot", []);
    await sdk.wrapCoin(exchange, { amount: "1" });
    await provider.send("evm_revert", [snapshot]);
    expect((await sdk.getBlock(exchange)).number).to.equal(Number(await provider.send("eth_blockNumber", [])));
    await fallback.destroy();
  });
});
