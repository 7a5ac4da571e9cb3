import type { AddressLike, Signer } from "ethers";
import { BinFactory__factory } from "../../typechain-types/factories/contracts/bins/BinFactory__factory";
import { BinPositionArt__factory } from "../../typechain-types/factories/contracts/periphery/BinPositionArt__factory";
import { BinPositions__factory } from "../../typechain-types/factories/contracts/periphery/BinPositions__factory";
import { BinQuoter__factory } from "../../typechain-types/factories/contracts/periphery/BinQuoter__factory";
import { Router__factory } from "../../typechain-types/factories/contracts/periphery/Router__factory";
import type { BinFactory, BinPositions, BinQuoter, Router } from "../bins/types";
import { sendDeployment } from "../chain/transactions";
import { explained } from "../errors/explain";
import { contractAt, wrappedNativeAt } from "./addresses";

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
  const address = await sendDeployment(signer, new BinFactory__factory().getDeployTransaction());
  return BinFactory__factory.connect(address, signer);
}

/**
 * Deploys the router, the bin positions and the quoter. Sends four transactions, and waits for each. None of the
 * contracts has an owner.
 *
 * @example
 * const { router, positions, quoter } = await deployPeriphery(signer, { factory, clamm, wrappedNative });
 */
export function deployPeriphery(signer: Signer, options: DeployPeripheryOptions): Promise<Periphery> {
  return explained(() => deployEach(signer, options));
}

async function deployEach(signer: Signer, options: DeployPeripheryOptions): Promise<Periphery> {
  const factory = await contractAt(signer, "factory", options?.factory);
  const wrapped = await wrappedNativeAt(signer, options.wrappedNative);
  const clamm = await contractAt(signer, "clamm", options.clamm);

  const router = await sendDeployment(signer, new Router__factory().getDeployTransaction(factory, wrapped, clamm));
  const quoter = await sendDeployment(signer, new BinQuoter__factory().getDeployTransaction(factory, wrapped, clamm));
  const art = await sendDeployment(signer, new BinPositionArt__factory().getDeployTransaction());
  const positions = new BinPositions__factory().getDeployTransaction(factory, wrapped, art);
  return {
    router: Router__factory.connect(router, signer),
    positions: BinPositions__factory.connect(await sendDeployment(signer, positions), signer),
    quoter: BinQuoter__factory.connect(quoter, signer),
  };
}
