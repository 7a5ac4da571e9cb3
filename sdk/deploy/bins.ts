import { getCreate2Address, keccak256, ZeroHash, type AddressLike, type Signer } from "ethers";
import { StagedBinFactory__factory } from "../../typechain-types/factories/contracts/bins/StagedBinFactory__factory";
import { connectContract } from "../abi/contracts";
import type { BinFactory, BinPositions, BinQuoter, Router } from "../abi/types";
import { explained } from "../rpc/explain";
import { contractAt, wrappedNativeAt } from "./addresses";
import { creationCode } from "./artifacts";
import { plainBuilder, type Builder } from "./builder";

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
 * Deploys the bin pools' factory, and then through it the pools' code, in a transaction each. The signer owns it, and
 * the protocol's rates start at zero.
 *
 * @example
 * const factory = await deployBinFactory(signer);
 * await factory.setProtocolFeeRatio(100); // new pools give the protocol 10% of their fees
 */
export async function deployBinFactory(signer: Signer): Promise<BinFactory> {
  return connectContract("factory", await buildBinFactory(plainBuilder(signer)), signer);
}

/** Anyone may do the second step first. It then succeeds, and changes nothing. */
export async function buildBinFactory(builder: Builder): Promise<string> {
  const poolCode = await creationCode("BinPool", []);
  const codeHash = keccak256(poolCode);
  const factory = await builder.create("factory", "StagedBinFactory", codeHash);
  const data = StagedBinFactory__factory.createInterface().encodeFunctionData("deployPoolCode", [poolCode]);
  await builder.call("factory.poolCode", { creationCode: poolCode }, { to: factory, data });
  await builder.note("binPoolImplementation", getCreate2Address(factory, ZeroHash, codeHash), "BinPool");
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
    const { router, positions, quoter } = await buildPeriphery(plainBuilder(signer), parts);
    return {
      router: connectContract("router", router, signer),
      positions: connectContract("positions", positions, signer),
      quoter: connectContract("quoter", quoter, signer),
    };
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
