import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { AbiCoder, type Interface, keccak256, MaxUint256, ZeroAddress } from "ethers";
import { ethers } from "hardhat";
import { deployClamm, type FeeTier, type PoolKey } from "../../sdk";
import { IClamm__factory, TestToken__factory } from "../../typechain-types";
import { describeInFullRun } from "./full-run";
import { MAX_UINT128, principal, S } from "./exact";

export const NATIVE = ZeroAddress;
export const E18 = 10n ** 18n;
export const ANY_PRICE = [0n, MAX_UINT128] as const;
export const FAR_FUTURE = 2n ** 40n;

/** The fixture's tier, 0.3% at spacing 10, and its protocol share, 10%. */
export const TIER = { fee: 3n * 10n ** 9n, tickSpacing: 10 };
export const SHARE = 10n ** 11n;

/** A liquidity of 10^18, which at a price of 1 behaves like 10^18 of each token. */
export const LIQUIDITY = 10n ** 24n;

export const abi = IClamm__factory.createInterface();

/** A step of a batch. */
export const encode = (name: string, ...args: unknown[]) => abi.encodeFunctionData(name, args);

export const noLimit = (xToY: boolean) => (xToY ? 0n : MAX_UINT128);
export const tierArgs = ({ fee, tickSpacing }: FeeTier) => [fee, BigInt(tickSpacing)];
export const keyArgs = (key: PoolKey) => [key.tokenX, key.tokenY, tierArgs(key.feeTier)];
export const poolIdOf = (key: PoolKey) =>
  keccak256(AbiCoder.defaultAbiCoder().encode(["(address,address,(uint64,uint16))"], [keyArgs(key)]));
export const byAddress = (a, b) => (BigInt(a.target ?? a) < BigInt(b.target ?? b) ? -1 : 1);

/** Makes an assertion of a named error among `errors`, and of its arguments if any are given. */
export function refusalsOf(errors: Interface) {
  return async (call: Promise<unknown>, name: string, ...args: unknown[]) => {
    const assertion = expect(call).to.be.revertedWithCustomError({ interface: errors }, name);
    await (args.length > 0 ? assertion.withArgs(...args) : assertion);
  };
}

export const refuses = refusalsOf(abi);

/** The contract of each module. */
export const MODULES = {
  positions: "PositionsModule",
  admin: "AdminModule",
  views: "ViewsModule",
  crossings: "CrossingsModule",
  nfts: "NftModule",
  orders: "OrdersModule",
  registry: "RegistryModule",
  extras: "ExtrasModule",
  meter: "MeterModule",
};

/** The address of each module, newly deployed. */
export async function deployParts() {
  const parts: Record<string, string> = {};
  for (const [part, name] of Object.entries(MODULES)) {
    const args = part === "registry" ? [await ethers.deployContract("RangePositionArt")] : [];
    parts[part] = await (await ethers.deployContract(name, args)).getAddress();
  }
  return parts;
}

/** What a directory lists, in its order. */
const listedIn = (parts: Record<string, string>) =>
  ["views", "crossings", "nfts", "orders", "registry", "extras", "meter"].map((part) => parts[part]);

/** What a front's constructor takes, with a new directory. */
export async function modulesOf(parts: Record<string, string>) {
  const directory = await ethers.deployContract("ModuleDirectory", listedIn(parts));
  return { positions: parts.positions, admin: parts.admin, views: await directory.getAddress() };
}

export const deployModules = async () => modulesOf(await deployParts());

/** New code for an upgradeable exchange. */
export const deployImplementation = async () => ethers.deployContract("ClammUpgradeable", [await deployModules()]);

async function deployExchange(upgradeable: boolean) {
  const [admin, alice, bob, carol] = await ethers.getSigners();
  const asAdmin = await deployClamm(admin, { protocolFee: SHARE, upgradeable });
  const clamm = asAdmin.connect(alice);

  /** Gives the users a supply that stays below 2^128, and the exchange their approval. */
  async function fund(token) {
    for (const user of [alice, bob]) {
      await token.mint(user, 2n ** 126n);
      await token.connect(user).approve(clamm, MaxUint256);
    }
    return token;
  }

  const priceAt = (tick: number) => clamm.getSqrtPriceAtTick(tick);

  async function createPool(token0, token1, feeTier: FeeTier = TIER, tick = 0): Promise<PoolKey> {
    if (!(await clamm.feeTierExist(feeTier))) await asAdmin.addFeeTier(feeTier);
    await clamm.createPool(token0, token1, feeTier, await priceAt(tick), tick);
    const [tokenX, tokenY] = [token0, token1].sort(byAddress).map((token) => token.target ?? token);
    return { tokenX, tokenY, feeTier };
  }

  const tokens = [];
  for (const symbol of ["A", "B", "C"]) tokens.push(await fund(await ethers.deployContract("TestToken", [symbol, 18])));
  const [X, Y, Z] = tokens.sort(byAddress);
  const key = await createPool(X, Y);

  return {
    ...{ upgradeable, admin, alice, bob, carol, X, Y, Z, key, fund, priceAt, createPool },
    /** The exchange as alice, who provides the liquidity. */
    clamm,
    asAdmin,
    asBob: clamm.connect(bob),
    poolId: poolIdOf(key),
    pool: ({ tokenX, tokenY, feeTier } = key) => clamm.getPool(tokenX, tokenY, feeTier),
    /** Alice opens a position. */
    open: (lower: number, upper: number, liquidity = LIQUIDITY, poolKey = key) =>
      clamm.createPosition(poolKey, lower, upper, liquidity, ...ANY_PRICE, {
        value: poolKey.tokenX === NATIVE ? E18 : 0n,
      }),
    /** Bob sells an exact amount. */
    sell: (xToY: boolean, amount: bigint, poolKey = key) =>
      clamm.connect(bob).swap(poolKey, xToY, amount, true, noLimit(xToY), {
        value: poolKey.tokenX === NATIVE && xToY ? amount : 0n,
      }),
    /** The exact X and Y behind a position. */
    async principalOf(lower: number, upper: number, liquidity: bigint, rounding: "up" | "down", price = S) {
      return principal(price, await priceAt(lower), await priceAt(upper), liquidity, rounding);
    },
  };
}

export type Exchange = Awaited<ReturnType<typeof deployExchange>>;

const immutableFixture = () => deployExchange(false);
const upgradeableFixture = () => deployExchange(true);

/** An exchange with three tokens X < Y < Z, and an empty pool of X and Y at a price of 1. */
export const loadExchange = (upgradeable = false) => loadFixture(upgradeable ? upgradeableFixture : immutableFixture);

/** Declares one suite twice: for the immutable deployment, and for the one behind a proxy. */
export function describeOnBoth(title: string, suite: (load: () => Promise<Exchange>) => void) {
  describe(`${title} (immutable)`, () => suite(() => loadExchange(false)));
  describeInFullRun(`${title} (upgradeable)`, () => suite(() => loadExchange(true)));
}

/** The arguments of each event of one name in a transaction. */
export async function eventsOf(sent, name: string, source = abi) {
  const { logs } = await (await sent).wait();
  return logs
    .filter((log) => log.topics[0] === source.getEvent(name).topicHash)
    .map((log) => source.parseLog(log).args);
}

/** Asserts what a transaction does to an account's balance of each token. */
export async function expectMoves(sent, account, moves) {
  const transaction = await sent;
  for (const [token, change] of moves) {
    if (token === NATIVE) await expect(transaction).to.changeEtherBalance(account, change);
    else
      await expect(transaction).to.changeTokenBalance(
        TestToken__factory.connect(token.target ?? token, ethers.provider),
        account,
        change,
      );
  }
}
