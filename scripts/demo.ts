import type { Signer } from "ethers";
import { ethers } from "hardhat";
import { deployProtocol } from "../sdk";
import { tourBinPools } from "./tour/bin-pools";
import { tourFeeSharing } from "./tour/fee-sharing";
import { tourLocking, tourProposal, type Locker } from "./tour/governance";
import { heading, say } from "./tour/narration";
import { tourRangePools } from "./tour/range-pools";
import { deployToken, type Token } from "./tour/tokens";

const TEN_PERCENT = 100_000_000_000n;

async function main(): Promise<void> {
  const [deployer, provider, trader] = (await ethers.getSigners()) as Signer[] as [Signer, Signer, Signer];

  heading("Deploy Tickwork on an in-process chain");
  const protocol = await deployProtocol(deployer, { protocolFee: TEN_PERCENT, handToTimelock: true });
  const { clamm, factory, router, positions, escrow } = protocol;
  say(`Range pools at ${await clamm.getAddress()}`);
  say(`Bin pools from the factory at ${await factory.getAddress()}, with their periphery`);
  say(`An escrow at ${await escrow.getAddress()}, whose lockers govern and share 10% of fees`);
  const token = (symbol: string, decimals: number): Promise<Token> =>
    deployToken(symbol, decimals, [provider, trader], [clamm, router, positions]);
  const [weth, usdc, dai] = [await token("WETH", 18), await token("USDC", 6), await token("DAI", 18)];
  say("Test tokens: WETH and DAI with 18 decimals, USDC with 6");

  const cast = { ...protocol, provider, trader, weth, usdc, dai };
  const market = await tourRangePools(cast);
  await tourBinPools(cast);

  const lockers: [Locker, Locker] = [
    { name: "The provider", signer: provider, years: 4 },
    { name: "The trader", signer: trader, years: 1 },
  ];
  await tourLocking(protocol, lockers);
  await tourProposal(protocol, lockers, market.key);
  await tourFeeSharing(cast, lockers, market);

  console.log("\nTo see these costs beside Uniswap's, run: npm run gas");
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
