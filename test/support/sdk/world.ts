import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseUnits } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../../sdk";
import { withView } from "../../../sdk/client/view";
import { SHARE } from "../exchange";
import { rejects } from "./refusals";

export const ETH_USDC = { base: "ETH", quote: "USDC" };

async function deployWorld() {
  const [admin, alice, bob, carol] = await ethers.getSigners();
  const protocol = await sdk.deployProtocol(admin, { protocolFee: SHARE });

  /** Gives alice and bob ten million each, and approves nothing. */
  async function newToken(mock: string, ...args: unknown[]) {
    const token = await ethers.deployContract(mock, args);
    for (const user of [alice, bob]) await token.mint(user, parseUnits("10000000", await token.decimals()));
    return token;
  }
  const usdc = await newToken("TestToken", "USDC", 6);
  const dai = await newToken("TestToken", "DAI", 18);
  const fine = await newToken("TestToken", "FINE", 24);
  for (const user of [alice, bob]) await protocol.baseToken.transfer(user, parseUnits("100000"));
  return { admin, alice, bob, carol, protocol, newToken, usdc, dai, fine };
}

export async function connect(deployed: Awaited<ReturnType<typeof deployWorld>>) {
  const { protocol, usdc, dai, fine, alice, bob } = deployed;
  const registry = new sdk.TokenRegistry();
  const warnings = [];
  const as = (runner, options = {}) =>
    sdk.connectExchange(runner, protocol, {
      tokens: [usdc, dai, fine],
      registry,
      onWarning: (warning) => warnings.push(warning),
      ...options,
    });

  /** Asserts a refusal, and that neither user sent anything. */
  async function refuses(work: () => Promise<unknown>, code: string, text = "") {
    const nonces = () => Promise.all([alice.getNonce(), bob.getNonce()]);
    const before = await nonces();
    const error = await rejects(work(), code, text);
    expect(await nonces(), "transactions sent").to.deep.equal(before);
    return error;
  }
  return { ...deployed, as, registry, warnings, refuses, asAlice: await as(alice), asBob: await as(bob) };
}

async function deployMarkets() {
  const deployed = await loadFixture(deployWorld);
  const { asAlice } = await connect(deployed);
  const stable = { base: "DAI", quote: "USDC" };
  const fine = { base: "FINE", quote: "DAI" };
  await sdk.createRangePool(asAlice, { ...ETH_USDC, price: "3000" });
  await sdk.openRangePosition(asAlice, { ...ETH_USDC, amounts: { ETH: "100" } });
  await sdk.createRangePool(asAlice, { ...stable, price: "1", fee: "0.01%" });
  await sdk.openRangePosition(asAlice, { ...stable, minPrice: "0.9", maxPrice: "1.1", amounts: { DAI: "500000" } });
  await sdk.createBinPool(asAlice, { ...fine, price: "2", tickSpacing: 100, lookback: 60 });
  await sdk.openBinPosition(asAlice, { ...fine, minPrice: "1.92", maxPrice: "2.1", amounts: { DAI: "100000" } });
  return deployed;
}

/** The whole protocol without pools, three tokens of 6, 18 and 24 decimals, and an exchange for each of two users. */
export const loadWorld = async () => connect(await loadFixture(deployWorld));

/**
 * The same with alice's liquidity in a chain of three pools: ETH to USDC at 3,000 over every price with 100 ETH, USDC
 * to DAI at 1, and DAI to FINE in bins at about 2.
 */
export const loadMarkets = async () => connect(await loadFixture(deployMarkets));

export type World = Awaited<ReturnType<typeof loadWorld>>;

export const openView = (exchange: sdk.Exchange) => withView(exchange, {}, async (view) => view);

/** The names of the functions in a call to the range pools or the router, joined by "+" if it is a batch. */
export function entryOf({ contracts: { clamm, router } }: sdk.Exchange, { to, data }: { to: string; data: string }) {
  const abi = (to === clamm.target ? clamm : router).interface;
  const { name, args } = abi.parseTransaction({ data });
  if (!name.startsWith("multicall")) return name;
  const steps = [...args[0]].map((step) => abi.parseTransaction({ data: step }).name).join("+");
  return name === "multicallNet" ? `net:${steps}` : steps;
}

export const valuesOf = (amounts) => amounts.map(String);
export const messagesOf = ({ events }) => events.map(({ message }) => message);
export const typesOf = ({ events }) => events.map(({ type }) => type);

/** An account's balance on the chain, in the token's own units. */
export async function balanceOf(token: sdk.Token, account: string): Promise<bigint> {
  if (token.address === sdk.NATIVE) return ethers.provider.getBalance(account);
  return (await ethers.getContractAt("TestToken", token.address)).balanceOf(account);
}

/** Previews an action and sends it. The two deltas must be equal, and must be what the chain's balances did. */
export async function act(action, exchange: sdk.Exchange, options = {}) {
  const preview = await action(exchange, { ...options, preview: true });
  const tokens = [...exchange.registry];
  const balances = () => Promise.all(tokens.map((token) => balanceOf(token, exchange.account)));
  const before = await balances();
  const sent = await preview.send();
  const after = await balances();

  expect(sent.delta.toJSON(), "the receipt's delta").to.deep.equal(preview.delta.toJSON());
  for (const [index, { id, decimals, address }] of tokens.entries()) {
    const moved = after[index] - before[index] + (address === sdk.NATIVE ? sent.gasCost : 0n);
    // Exact up to 18 decimals, and beyond that at most one unit of the ledger against the sender.
    const shortfall = moved * 10n ** 18n - sent.delta.get(id) * 10n ** BigInt(decimals);
    expect(shortfall, `the delta of token ${id}`).to.be.within(0n, decimals > 18 ? 10n ** BigInt(decimals) - 1n : 0n);
  }
  return sent;
}

/** A provider that passes each request to `intercept`, with the means to answer it as usual. */
export function spyProvider(intercept: (method: string, params: unknown[], pass: () => Promise<unknown>) => unknown) {
  const request = async ({ method, params = [] }) =>
    intercept(method, params, () => ethers.provider.send(method, params));
  return new ethers.BrowserProvider({ request }, 31337, { cacheTimeout: -1, staticNetwork: true });
}

/** A signer with some of its methods replaced. */
export const signerWith = (signer, methods: object) =>
  new Proxy(signer, { get: (target, name) => methods[name] ?? Reflect.get(target, name) });
