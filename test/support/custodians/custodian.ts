// Each contract that holds other people's tokens has this one face, so that one suite can try them all.
import type { HardhatEthersSigner as Account } from "@nomicfoundation/hardhat-ethers/signers";
import { setCode } from "@nomicfoundation/hardhat-network-helpers";
import { type Addressable, type BaseContract, getAddress, toBeHex } from "ethers";
import { ethers } from "hardhat";

/** Calls that a token might make during a transfer, and the error with which their target must refuse them. */
interface Reentry {
  target: BaseContract;
  calls: Record<string, unknown[]>;
  error: string;
}

export const bothWays = (reentry: Reentry) => ({ in: reentry, out: reentry });

/** A contract that owes alice and bob a token, which they may take now. Each payment is one transaction. */
interface Custody {
  /** Where the tokens lie. */
  holder: Addressable | string;
  /** What the contract says that it would pay. */
  owed(owner: Account): Promise<bigint>;
  /** Brings in a tenth of an owner's amount. */
  payIn(): Promise<unknown>;
  /** Pays all that an owner is owed, to the owner unless another is named. */
  payOut(owner: Account, recipient?: Account): Promise<unknown>;
  /** Moves the token in each other way that the contract has, and leaves both owners something to take. */
  useFully(): Promise<void>;
  /** What the token tries during `payIn`, and during `payOut`. */
  reentries: { in: Reentry; out: Reentry };
}

export interface Custodian {
  name: string;
  /** The error for a payment that arrives short. Without one, the contract books what arrives. */
  shortfall?: string;
  /** Loads the contracts, and gives a function that leaves them owing each owner about `amount` of a token. */
  load(): Promise<(token, amount: bigint) => Promise<Custody>>;
}

/** A plain token of 18 decimals, at an address above any other token's or below. */
export async function partnerToken(isAbove: boolean) {
  const address = getAddress(toBeHex(isAbove ? 2n ** 160n - 2n : 2n ** 16n, 20));
  await setCode(address, await (await ethers.deployContract("TestToken", ["", 18])).getDeployedCode());
  return ethers.getContractAt("TestToken", address);
}
