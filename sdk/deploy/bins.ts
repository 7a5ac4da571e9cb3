import type { AddressLike, Signer } from "ethers";
import { BinFactory__factory } from "../../typechain-types/factories/contracts/bins/BinFactory__factory";
import { BinPositions__factory } from "../../typechain-types/factories/contracts/periphery/BinPositions__factory";
import { BinQuoter__factory } from "../../typechain-types/factories/contracts/periphery/BinQuoter__factory";
import { Router__factory } from "../../typechain-types/factories/contracts/periphery/Router__factory";
import type { BinFactory, BinPositions, BinQuoter, Router } from "../bins/types";
import { explained } from "../errors/explain";
import { contractAt, wrappedNativeAt } from "./addresses";
import { childOf, plainBuilder, type Builder } from "./builder";

export interface DeployPeripheryOptions {
  factory: AddressLike;
  clamm: AddressLike;
  /** The chain's WETH9-style token. */
  wrappedNative: AddressLike;
}

export interface Periphery {
  router: Router;
  positions: BinPositions;
  quoter: BinQuoter;
}

/**
 * Deploys the bin pools' factory in one transaction. The signer owns it, and the protocol's rates start at zero.
 *
 * @example
 * const factory = await deployBinFactory(signer);
 * await factory.setProtocolFeeRatio(100); // new pools give the protocol 10% of their fees
 */
export async function deployBinFactory(signer: Signer): Promise<BinFactory> {
  return BinFactory__factory.connect(await buildBinFactory(plainBuilder(signer)), signer);
}

export async function buildBinFactory(builder: Builder): Promise<string> {
  const factory = await builder.create("factory", "BinFactory");
  await builder.note("binPoolImplementation", childOf(factory), "BinPool");
  return factory;
}

/**
 * Deploys the router, the bin positions and the quoter. Sends four transactions, and waits for each. None of the
 * contracts has an owner.
 *
 * @example
 * const { router, positions, quoter } = await deployPeriphery(signer, { factory, clamm, wrappedNative });
 */
export function deployPeriphery(signer: Signer, options: DeployPeripheryOptions): Promise<Periphery> {
  return explained(async () => {
    const parts = {
      factory: await contractAt(signer, "factory", options?.factory),
      wrappedNative: await wrappedNativeAt(signer, options.wrappedNative),
      clamm: await contractAt(signer, "clamm", options.clamm),
    };
    return connectPeriphery(await buildPeriphery(plainBuilder(signer), parts), signer);
  });
}

export async function buildPeriphery(
  builder: Builder,
  { factory, wrappedNative, clamm }: Record<keyof DeployPeripheryOptions, string>,
): Promise<Record<keyof Periphery, string>> {
  const router = await builder.create("router", "Router", factory, wrappedNative, clamm);
  const quoter = await builder.create("quoter", "BinQuoter", factory, wrappedNative, clamm);
  const art = await builder.create("positionArt", "BinPositionArt");
  return { router, quoter, positions: await builder.create("positions", "BinPositions", factory, wrappedNative, art) };
}

export function connectPeriphery(
  { router, positions, quoter }: Record<keyof Periphery, string>,
  signer: Signer,
): Periphery {
  return {
    router: Router__factory.connect(router, signer),
    positions: BinPositions__factory.connect(positions, signer),
    quoter: BinQuoter__factory.connect(quoter, signer),
  };
}
