import { MaxUint256 } from "ethers";
import { NATIVE, requireContract, type SignerExchange } from "../../sdk";
import { TestToken__factory } from "../../typechain-types";
import { openEmbeddedChain } from "../embedded/chain";
import { mined } from "../embedded/mined";
import { tourBinPools } from "./bin-pools";
import { clockOf } from "../clock";
import { tourEmissions } from "./emissions";
import { tourFeeSharing } from "./fee-sharing";
import { tourLocking, tourProposal } from "./governance";
import { narratorOf, type Tour } from "./narration";
import { tourRangePools } from "./range-pools";
import { setUpDemo } from "./setup";

/** Tours the whole exchange on a chain of its own. */
export async function runDemo(print: (line: string) => void): Promise<void> {
  const { provider } = await openEmbeddedChain();
  const narrator = narratorOf(print);
  const { heading, say } = narrator;
  heading("Deploy Tickwork on an in-process chain");
  const setup = await setUpDemo(await provider.listAccounts(), { USDC: 6, DAI: 18 });
  const { clamm, factory, escrow } = setup.alice.addresses;
  say(`Range pools at ${clamm}`);
  say(`Bin pools from the factory at ${factory}, with their periphery`);
  say(`An escrow at ${escrow}, whose lockers govern and share 10% of fees`);
  say("Alice provides and Bob trades: ETH, a test USDC with 6 decimals, and a test DAI with 18");
  await approveAll(setup.alice);
  await approveAll(setup.bob);

  const tour: Tour = { ...setup, ...narrator, ...clockOf(provider) };
  const rangePool = await tourRangePools(tour);
  const binPool = await tourBinPools(tour);
  await tourLocking(tour);
  await tourProposal(tour, rangePool, binPool);
  await tourFeeSharing(tour);
  await tourEmissions(tour);

  heading("The contracts are unaudited. To try them yourself, start with: npx tickwork node");
}

/** An action would get its own allowance, and count that in its gas. This keeps approvals out of the column. */
async function approveAll(user: SignerExchange): Promise<void> {
  const { signer, trustedTokens, addresses } = user;
  const { clamm, router, positions, escrow } = addresses;
  const spenders = [clamm, router, positions, escrow, requireContract(user, "rewards")];
  for (const { address } of trustedTokens.filter((token) => token.address !== NATIVE)) {
    const token = TestToken__factory.connect(address, signer);
    for (const spender of spenders) await mined(token.approve(spender, MaxUint256));
  }
}
