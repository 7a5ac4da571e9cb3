import type { Signer } from "ethers";
import { ethers } from "hardhat";
import { deployBinFactory, deployClamm, deployPeriphery } from "../sdk";
import { tourBinPools } from "./tour/bin-pools";
import { heading, say } from "./tour/narration";
import { tourRangePools } from "./tour/range-pools";
import { deployToken, type Token } from "./tour/tokens";

const TEN_PERCENT = 100_000_000_000n;

async function main(): Promise<void> {
  const [admin, provider, trader] = (await ethers.getSigners()) as Signer[] as [Signer, Signer, Signer];

  heading("Deploy Tickwork on an in-process chain");
  const clamm = await deployClamm(admin, { protocolFee: TEN_PERCENT });
  say(`Range pools at ${await clamm.getAddress()}, keeping 10% of fees for the protocol`);
  const factory = await deployBinFactory(admin);
  const wrappedNative = await ethers.deployContract("WrappedNative");
  const periphery = await deployPeriphery(admin, { factory, clamm, wrappedNative });
  say(`Bin pools from the factory at ${await factory.getAddress()}, with their periphery`);
  const token = (symbol: string, decimals: number): Promise<Token> =>
    deployToken(symbol, decimals, [provider, trader], [clamm, periphery.router, periphery.positions]);
  const [weth, usdc, dai] = [await token("WETH", 18), await token("USDC", 6), await token("DAI", 18)];
  say("Test tokens: WETH and DAI with 18 decimals, USDC with 6");

  await tourRangePools({ clamm, provider, trader, weth, usdc, dai });
  await tourBinPools({ factory, ...periphery, provider, trader, weth, usdc });

  console.log("\nTo see these costs beside Uniswap's, run: npm run gas");
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
