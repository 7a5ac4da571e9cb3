import { time } from "@nomicfoundation/hardhat-network-helpers";
import type { BinPool, Protocol } from "../../sdk";
import type { Locker } from "./governance";
import type { Market } from "./market";
import { heading, mined, say } from "./narration";
import { openPosition, sell, type Cast } from "./range-pools";
import { showAmount, type Token } from "./tokens";

const WEEK = 7 * 86_400;

export async function tourFeeSharing(
  { clamm, distributor, provider, trader }: Protocol & Cast,
  lockers: Locker[],
  market: Market,
  binPool: BinPool,
): Promise<void> {
  const tokens = [market.base, market.quote];
  const showEach = async (read: (token: Token) => Promise<bigint>): Promise<string> =>
    (await Promise.all(tokens.map(async (token) => showAmount(await read(token), token)))).join(" and ");

  heading("Trade, and sweep the protocol's fees");
  await openPosition(clamm.connect(provider), market, 2_000, 4_500, 50n * 10n ** 21n);
  await sell(clamm.connect(trader), market, "10", 2_500);
  const swept = await mined(distributor.sweep([market.key], [binPool]));
  const received = await showEach(async ({ address }) => (await distributor.getBook(address)).received);
  say(`Swept ${received} from both WETH/USDC pools`, swept);

  heading("Claim a share a week later");
  await time.increase(WEEK);
  const addresses = tokens.map(({ address }) => address);
  for (const { name, signer } of lockers) {
    const share = await showEach(async ({ address }) => (await distributor.claimable(signer, address)).amount);
    say(`${name} claimed ${share}`, await mined(distributor.connect(signer).claim(addresses, signer)));
  }
}
