import { expect } from "chai";
import { Contract, keccak256, Transaction, Wallet } from "ethers";
import fc from "fast-check";
import * as sdk from "../../sdk";
import { afterThisTest } from "../support/cleanup";
import { expectSentOnce, transactionsOf } from "../support/deployments";
import { NODE_KEY, useAnvil } from "../support/processes";
import { FIRST_SEED, reportCounts } from "../support/random/runs";
import { relayTo } from "../support/servers";

const { address: account } = new Wallet(NODE_KEY);
const PAIR = { base: "ETH", quote: "TICK" };
const WEATHER = { delay: 2, lag: 0.3, errors: 0.04, drops: 0.02, limits: 0.02, reorganisations: 0.02, isPublic: true };

const MIX: Record<string, (exchange: sdk.Exchange) => Promise<sdk.Sent<unknown>>> = {
  buy: (exchange) => sdk.swap(exchange, { tokenIn: "ETH", tokenOut: "TICK", amountIn: "0.1" }),
  sell: (exchange) =>
    sdk.swap(exchange, { tokenIn: "TICK", tokenOut: "ETH", amountOut: "0.1", approval: "transaction" }),
  wrap: (exchange) => sdk.wrapCoin(exchange, { amount: "0.3" }),
  lock: (exchange) => sdk.lock(exchange, { amount: "5", duration: "1 year" }),
  deposit: (exchange) =>
    sdk.openRangePosition(exchange, { ...PAIR, minPrice: "50", maxPrice: "200", amounts: { ETH: "1" } }),
  bins: (exchange) =>
    sdk.openBinPosition(exchange, { ...PAIR, minPrice: "80", maxPrice: "81", amounts: { TICK: "50" } }),
};

describe("On a network that lags, errs, drops, limits, reorganises and delays", () => {
  const anvil = useAnvil();

  it("a deployment and a mix of actions send nothing twice, and every outcome agrees with the chain", async () => {
    const offered = new Map<number, Set<string>>();
    const meddle = ({ method, params: [raw] }) => {
      if (method !== "eth_sendRawTransaction") return;
      const { nonce } = Transaction.from(raw);
      offered.set(nonce, (offered.get(nonce) ?? new Set<string>()).add(keccak256(raw)));
    };
    const relay = await relayTo(anvil.url, { meddle, seed: FIRST_SEED });
    const provider = await sdk.connectNode(relay.url);
    afterThisTest(() => provider.destroy());
    const wallet = new Wallet(NODE_KEY, provider);
    Object.assign(relay.conditions, WEATHER);

    const job = await sdk.prepareDeployment(wallet, { save() {}, confirmations: 1 });
    const record = await job.send();
    await expectSentOnce(anvil.provider, account, record, job.total);

    const exchange = await sdk.connectRecord(wallet, record, { onWarning() {} });
    const tokens = [record.contracts.baseToken.address, exchange.addresses.wrappedNative];
    const erc20 = (address: string) =>
      new Contract(address, ["function balanceOf(address) view returns (uint)"], anvil.provider);
    const balances = () => Promise.all(tokens.map((address) => erc20(address).balanceOf(account)));
    const hashes = Object.values(record.transactions).map(({ hash }) => hash);

    /** A reorganisation changes the price of gas, so that is taken from the chain. */
    const coinAndGas = async () => {
      const receipts = await Promise.all(hashes.map((hash) => anvil.provider.getTransactionReceipt(hash)));
      return receipts.reduce((total, { fee }) => total + fee, await anvil.provider.getBalance(account));
    };
    const held = [await coinAndGas(), ...(await balances())];
    async function run(action: Promise<sdk.Sent<unknown>>) {
      const { receipts, movements } = await action;
      hashes.push(...receipts.map(({ hash }) => hash));
      for (const { token, units } of movements) held[[sdk.NATIVE, ...tokens].indexOf(token.address)] += units;
      expect([await coinAndGas(), ...(await balances())]).to.deep.equal(held);
    }

    await run(sdk.createRangePool(exchange, { ...PAIR, price: "100" }));
    await run(sdk.openRangePosition(exchange, { ...PAIR, amounts: { ETH: "100" } }));
    await run(sdk.createBinPool(exchange, { ...PAIR, price: "100" }));
    const names = Object.keys(MIX);
    const [mix] = fc.sample(fc.shuffledSubarray([...names, ...names], { minLength: 12 }), {
      seed: FIRST_SEED,
      numRuns: 1,
    });
    for (const name of mix) await run(MIX[name](exchange));

    const mined = await transactionsOf(anvil.provider, account);
    expect(mined.map(({ hash }) => hash)).to.deep.equal(hashes);
    expect([...offered.values()].flatMap((each) => [...each])).to.deep.equal(hashes);
    reportCounts(relay.met, Object.keys(relay.met));
  });
});
