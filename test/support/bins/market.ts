import { loadFixture, setBalance, time } from "@nomicfoundation/hardhat-network-helpers";
import { Interface, MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { BinKind, deployBinPool, deployBinFactory, deployPeriphery, Shape, type BinPool } from "../../../sdk";
import {
  BinFactory__factory,
  BinPositions__factory,
  IBinPool__factory,
  Router__factory,
} from "../../../typechain-types";
import { byAddress, E18, eventsOf, loadExchange, refusalsOf } from "../exchange";
import { CALL_BACK, orderOf, span } from "./orders";

export * from "./orders";

export const poolAbi = IBinPool__factory.createInterface();

/** Every error of the bin pools, of their periphery, and of the range pools that routes pass through. */
export const errorAbi = new Interface(
  [
    BinFactory__factory.createInterface(),
    BinPositions__factory.createInterface(),
    Router__factory.createInterface(),
  ].flatMap(({ fragments }) => fragments.filter(({ type }) => type === "error")),
);

export const USUAL = { fee: 3n * 10n ** 15n, tickSpacing: 60, lookback: 100, activeTick: 0 };

/** A flat, static deposit of 10 tokens of each at most, at any price. */
export const depositOf = (lowerTick: number, upperTick: number, changes = {}) => ({
  kind: BinKind.Static,
  shape: Shape.Flat,
  lowerTick,
  upperTick,
  maxAmountA: 10n * E18,
  maxAmountB: 10n * E18,
  minSqrtPrice: 0n,
  maxSqrtPrice: MaxUint256,
  ...changes,
});

export const payoutTo = (recipient, changes = {}) => ({
  recipient,
  minAmountA: 0n,
  minAmountB: 0n,
  unwrap: false,
  ...changes,
});

export const refuses = refusalsOf(errorAbi);

export const poolEvents = (sent, name: string) => eventsOf(sent, name, poolAbi);

/** A signer that sends as a contract, with coin for its gas. */
export async function signerFor(contract) {
  await setBalance(contract.target, 1_000n * E18);
  return ethers.getImpersonatedSigner(contract.target);
}

/** A client is a contract, as pools require. Sending as it lets the tests call a pool directly. */
export const newClient = async () => signerFor(await ethers.deployContract("BinClient"));

async function deployMarket() {
  const exchange = await loadExchange();
  const { admin, alice, bob, clamm } = exchange;
  const factory = await deployBinFactory(admin);
  const wrapped = await ethers.deployContract("WrappedNative");
  const { router, positions, quoter } = await deployPeriphery(admin, { factory, clamm, wrappedNative: wrapped });

  const asClient = await newClient();
  const client = await ethers.getContractAt("BinClient", asClient.address);

  async function approveAll(token) {
    for (const user of [alice, bob]) {
      for (const spender of [router, positions, clamm]) await token.connect(user).approve(spender, MaxUint256);
    }
    return token;
  }

  /** Gives alice, bob and the client more than any pool can hold. */
  async function supply(token) {
    for (const holder of [alice, bob, client]) await token.mint(holder, 2n ** 140n);
    return approveAll(token);
  }

  for (const user of [alice, bob]) await wrapped.connect(user).deposit({ value: 1_000n * E18 });
  await wrapped.connect(alice).transfer(client, 200n * E18);
  await approveAll(wrapped);
  const A = await supply(exchange.X);
  const B = await supply(exchange.Y);
  const C = await supply(exchange.Z);

  /** Two new tokens, in the order of their addresses. Each is a mock's name, or a plain token's decimals. */
  async function newTokens(...kinds: [number | string, number | string]) {
    const deploy = (kind) =>
      typeof kind === "string" ? ethers.deployContract(kind) : ethers.deployContract("TestToken", ["T", kind]);
    for (;;) {
      const tokens = [await deploy(kinds[0]), await deploy(kinds[1])];
      if (byAddress(tokens[0], tokens[1]) < 0) return [await supply(tokens[0]), await supply(tokens[1])];
    }
  }

  /** A pool of two tokens in either order, connected to the client. */
  async function newPool(changes = {}, tokens = [A, B]): Promise<BinPool> {
    const [tokenA, tokenB] = [...tokens].sort(byAddress);
    return (await deployBinPool(admin, factory, { tokenA, tokenB, ...USUAL, ...changes })).connect(asClient);
  }

  /** The client buys the same number of shares in each tick, for its subaccount 0. */
  const add = (pool: BinPool, ticks: number[], shares = 10n * E18, kind = BinKind.Static) =>
    pool.addLiquidity(client, 0, { kind, ticks, amounts: ticks.map(() => shares) }, CALL_BACK);

  /** The client sells an exact amount, and bob receives. */
  const sell = (pool: BinPool, tokenAIn: boolean, amount: bigint, changes = {}) =>
    pool.swap(bob, orderOf(tokenAIn, amount, changes), CALL_BACK);

  /** Drains one tick after another, a lookback apart, so that the average keeps up. */
  async function trend(pool: BinPool, ticks: number[], tokenAIn: boolean) {
    for (const tickLimit of ticks) {
      await time.increase(await pool.lookback());
      await sell(pool, tokenAIn, 10n ** 9n * E18, { tickLimit });
    }
  }

  /** A pool with 10e18 static shares in each of the ticks -3 to 3, whose bins are 1 to 7. */
  async function seededPool(changes = {}, tokens = [A, B]) {
    const pool = await newPool(changes, tokens);
    await add(pool, span(-3, 3));
    return pool;
  }

  return {
    ...{ admin, alice, bob, carol: exchange.carol, A, B, C, wrapped, exchange },
    ...{ factory, quoter, client, asClient, supply, newTokens, newPool, seededPool, add, sell, trend },
    /** The router as bob, who trades, and the positions as alice, who provides. */
    router: router.connect(bob),
    positions: positions.connect(alice),
    pool: await seededPool(),
  };
}

export type Market = Awaited<ReturnType<typeof deployMarket>>;

/** Both engines and the periphery, three tokens A < B < C, and a seeded pool of A and B at a price of 1. */
export const loadMarket = () => loadFixture(deployMarket);
