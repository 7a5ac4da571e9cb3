// The set-up that the examples share. On a real chain, give connectRecord the deployment's record.
import { ethers } from "hardhat";
import { setStage, type Stage } from "../cli/demo/stage";

/** Tickwork without any pools, where Alice and Bob have ETH, TICK and a test USDC. */
export async function openStage(): Promise<Stage> {
  return setStage(await ethers.getSigners(), { USDC: 6 });
}
