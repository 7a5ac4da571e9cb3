// The set-up that the examples share. On a real chain, give connectRecord the deployment's record.
import { ethers } from "hardhat";
import { setUpDemo, type DemoSetup } from "../cli/demo/setup";

/** Tickwork without any pools, where Alice and Bob have ETH, TICK and a test USDC. */
export async function setUpExample(): Promise<DemoSetup> {
  return setUpDemo(await ethers.getSigners(), { USDC: 6 });
}
