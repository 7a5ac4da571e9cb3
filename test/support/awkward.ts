import type { Interface } from "ethers";
import { ethers } from "hardhat";
import { AwkwardToken__factory } from "../../typechain-types";
import { abi, eventsOf, type Exchange } from "./exchange";

/** In the order of the mock's enum. */
export enum Quirk {
  None,
  ReturnsNothing,
  ReturnsFalse,
  RefusesZero,
  Taxes,
  Paused,
  BalanceReverts,
  BalanceIsShort,
  BalanceBurnsGas,
  TransferBurnsGas,
  ApprovesOnlyFromZero,
}

const mockAbi = AwkwardToken__factory.createInterface();

/** The revert data of an awkward token. */
export const refusal = (why: string) => mockAbi.encodeErrorResult("Refused", [why]);

/** A pool of an awkward token and a plain one, in which alice has a position. */
export async function awkwardPool({ fund, createPool, open, X }: Exchange, oddIsX = true) {
  let odd = await ethers.deployContract("AwkwardToken");
  let plain = X;
  while (BigInt(odd.target) < BigInt(plain.target) !== oddIsX) {
    odd = await ethers.deployContract("AwkwardToken");
    plain = await ethers.deployContract("TestToken", ["PLAIN", 18]);
  }
  await fund(odd);
  if (plain !== X) await fund(plain);
  const key = await createPool(odd, plain);
  await open(-100, 100, undefined, key);
  return { odd, plain, key };
}

/** For each call that a mock's script made in a transaction: "ok", or the name of the error. */
export async function scriptOutcomes(sent, errors: Interface = abi) {
  const calls = await eventsOf(sent, "Called", mockAbi);
  return calls.map(({ success, result }) => (success ? "ok" : errors.parseError(result)?.name));
}
