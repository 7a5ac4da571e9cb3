import { time } from "@nomicfoundation/hardhat-network-helpers";
import { sweepFees, type Protocol } from "../../sdk";
import type { Locker } from "./governance";
import type { Market } from "./market";
import { heading, mined, say } from "./narration";
import { openPosition, sell, type Cast } from "./range-pools";
import { showAmount, type Token } from "./tokens";

export async function tourFeeSharing(cast: Protocol & Cast, lockers: Locker[], market: Market): Promise<void> {
  const { clamm, distributor, provider, trader } = cast;
  const tokens = [cast.weth, cast.usdc, cast.dai];
  const showEach = async (read: (token: Token) => Promise<bigint>): Promise<string> =>
    (await Promise.all(tokens.map(async (token) => showAmount(await read(token), token)))).join(", ");

  heading("Trade, and sweep the protocol's fees");
  await openPosition(clamm.connect(provider), market, 2_000, 4_500, 50n * 10n ** 21n);
  await sell(clamm.connect(trader), market, "10", 2_500);
  const { recorded, receipts } = await sweepFees(trader, cast);
  const swept = await showEach(async ({ address }) => recorded.get(address) ?? 0n);
  say(`Swept ${swept} from every pool`, { gas: receipts.reduce((gas, { gasUsed }) => gas + gasUsed, 0n) });

  heading("Claim a share a week later");
  await time.increase(time.duration.weeks(1));
  const addresses = tokens.map(({ address }) => address);
  for (const { name, signer } of lockers) {
    const share = await showEach(async ({ address }) => (await distributor.claimable(signer, address)).amount);
    say(`${name} claimed ${share}`, await mined(distributor.connect(signer).claim(addresses, signer)));
  }
}
