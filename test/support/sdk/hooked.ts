// Hooked pools beside the usual markets.
import { loadFixture } from "@nomicfoundation/hardhat-network-helpers";
import { MaxUint256 } from "ethers";
import * as sdk from "../../../sdk";
import { AwkwardHook__factory } from "../../../typechain-types";
import { ANY_PRICE, E18 } from "../exchange";
import { callTo } from "../tabs";
import { loadMarkets } from "./world";

export const BASIS_POINT = 10n ** 8n;
/** That of `AwkwardHook`. */
export const REVERTS = 1;

/** A hook that charges nothing until it is told to, with a way to give it pools like `model`, at the same price. */
export async function deployHook(exchange: sdk.Exchange, model: sdk.PoolKey) {
  const { clamm } = exchange.contracts;
  const hook = await (await new AwkwardHook__factory(exchange.signer).deploy()).waitForDeployment();
  const { tokenX, tokenY, feeTier } = model;
  const { sqrtPrice, currentTickIndex } = await clamm.getPool(tokenX, tokenY, feeTier);

  /** One pool for each cap. The keys are read back, never predicted. */
  async function create(...caps: bigint[]): Promise<sdk.PoolKey[]> {
    const [, start] = await clamm.getHookedPoolKeys(0, 0);
    const calls = caps.map((fee) =>
      callTo(clamm, "createHookedPool", [tokenX, tokenY, { ...feeTier, fee }, sqrtPrice, currentTickIndex]),
    );
    await (await hook.run(calls)).wait();
    const [keys] = await clamm.getHookedPoolKeys(caps.length, start);
    return [...keys].map((key) => ({ tokenX, tokenY, feeTier: { ...feeTier, fee: key.feeTier.fee } }));
  }

  /** Makes a pool of the coin and USDC as deep, over a wide range, as 100 coins over every price would. */
  async function fill(key: sdk.PoolKey) {
    const liquidity = (100n * E18 * sqrtPrice) / E18;
    const range = [-1n, 1n].map((side) => currentTickIndex + side * 6_000n) as [bigint, bigint];
    await (await clamm.createPosition(key, ...range, liquidity, ...ANY_PRICE, { value: 50n * E18 })).wait();
  }
  return { hook, address: hook.target as string, create, fill };
}

async function deployHooked() {
  const world = await loadMarkets();
  const { asAlice, alice, usdc } = world;
  await usdc.connect(alice).approve(asAlice.addresses.clamm, MaxUint256);
  const [plain] = (await sdk.listPools(asAlice)) as sdk.PoolInfo<"range">[];
  const deployed = await deployHook(asAlice, plain.key);
  const [cheap, dear] = await deployed.create(10n * BASIS_POINT, 100n * BASIS_POINT);
  for (const key of [cheap, dear]) await deployed.fill(key);
  return { world, ...deployed, plain, cheap, dear };
}

/** The markets, where ETH and USDC also have two pools of one hook, as deep as the plain one, with caps of 0.1% and 1%. */
export async function loadHooked() {
  const { world, ...hooked } = await loadFixture(deployHooked);
  world.warnings.length = 0;
  return { ...world, ...hooked, asAlice: await world.as(world.alice), asBob: await world.as(world.bob) };
}
