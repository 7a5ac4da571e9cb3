import { MaxUint256 } from "ethers";
import { ethers } from "hardhat";
import { NATIVE, type SignerExchange } from "../sdk";
import { openSandbox } from "./sandbox";
import { tourBinPools } from "./tour/bin-pools";
import { tourFeeSharing } from "./tour/fee-sharing";
import { tourLocking, tourProposal } from "./tour/governance";
import { heading, say } from "./tour/narration";
import { tourRangePools } from "./tour/range-pools";

async function main(): Promise<void> {
  heading("Deploy Tickwork on an in-process chain");
  const sandbox = await openSandbox({ USDC: 6, DAI: 18 });
  const { clamm, factory, escrow } = sandbox.alice.addresses;
  say(`Range pools at ${clamm}`);
  say(`Bin pools from the factory at ${factory}, with their periphery`);
  say(`An escrow at ${escrow}, whose lockers govern and share 10% of fees`);
  say("Alice provides and Bob trades: ETH, a test USDC with 6 decimals, and a test DAI with 18");
  await approveAll(sandbox.alice);
  await approveAll(sandbox.bob);

  const rangePool = await tourRangePools(sandbox);
  const binPool = await tourBinPools(sandbox);
  await tourLocking(sandbox);
  await tourProposal(sandbox, rangePool, binPool);
  await tourFeeSharing(sandbox);

  console.log("\nTo see these costs beside Uniswap's, run: npm run gas");
}

/** An action would get its own allowance, and count that in its gas. This keeps approvals out of the column. */
async function approveAll({ signer, trustedTokens, addresses }: SignerExchange): Promise<void> {
  const { clamm, router, positions, escrow } = addresses;
  for (const { address } of trustedTokens.filter((token) => token.address !== NATIVE)) {
    const token = await ethers.getContractAt("TestToken", address, signer);
    for (const spender of [clamm, router, positions, escrow]) await token.approve(spender, MaxUint256);
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
