import { deployClamm, type Clamm, type PoolKey } from "../../sdk";
import { SQRT_PRICE_ONE } from "../../sdk/clamm/math/ticks";
import type { Account, World } from "../world";
import {
  amountLimit,
  coinForDeposit,
  coinForSwap,
  hasRange,
  openingSqrtPrice,
  priceLimits,
  type Market,
  type Stake,
  type Venue,
} from "./venue";

const FEE = 3n * 10n ** 9n;
const TENTH = 10n ** 11n;
const SLIPPAGE = 5n * 10n ** 9n;

export const LIQUIDITY_ONE = 10n ** 6n;

export function limitsOf(market: Market): [bigint, bigint] {
  return priceLimits(market, SQRT_PRICE_ONE);
}

export function keyOf({ tokenX, tokenY, spacing }: Market): PoolKey {
  return { tokenX, tokenY, feeTier: { fee: FEE, tickSpacing: spacing } };
}

export type TickworkVenue = Venue & { clamm: Clamm };

/** The immutable deployment, called directly. */
export async function deployTickwork(world: World): Promise<TickworkVenue> {
  const clamm = await deployClamm(world.admin, { protocolFee: 0n });
  for (const tickSpacing of [1, 60]) await clamm.addFeeTier({ fee: FEE, tickSpacing });
  await world.approve(clamm);

  async function indexOf(account: Account, stake: Stake): Promise<number> {
    const positions = await clamm.getAllPositions(account);
    return positions.findIndex(({ lowerTickIndex, upperTickIndex }) => hasRange(stake, lowerTickIndex, upperTickIndex));
  }

  return {
    clamm,
    prepare: (market) => clamm.changeProtocolFee(market.protocolShare ? TENTH : 0n),
    createPool(market) {
      const tick = Math.floor(market.tick / market.spacing) * market.spacing;
      return clamm.createPool(
        market.tokenX,
        market.tokenY,
        keyOf(market).feeTier,
        openingSqrtPrice(market, SQRT_PRICE_ONE),
        tick,
      );
    },
    async currentTick(market) {
      return Number((await clamm.getPool(market.tokenX, market.tokenY, keyOf(market).feeTier)).currentTickIndex);
    },
    open: (account, market, { lower, upper, liquidity }) =>
      clamm
        .connect(account)
        .createPosition(keyOf(market), lower, upper, liquidity * LIQUIDITY_ONE, ...limitsOf(market), {
          value: coinForDeposit(market),
        }),
    async add(account, market, stake) {
      const index = await indexOf(account, stake);
      return clamm.connect(account).changeLiquidity(index, stake.liquidity * LIQUIDITY_ONE, true, ...limitsOf(market));
    },
    claim: async (account, _market, stake) => clamm.connect(account).claimFee(await indexOf(account, stake)),
    close: async (account, _market, stake) => clamm.connect(account).removePosition(await indexOf(account, stake)),
    swap: (account, market, order) =>
      clamm
        .connect(account)
        .swap(keyOf(market), order.xToY, order.amount, order.exactIn, limitsOf(market)[order.xToY ? 0 : 1], {
          value: coinForSwap(market, order),
        }),
    swapRoute(account, markets, amount) {
      const hops = markets.map((market) => ({ poolKey: keyOf(market), xToY: true }));
      return clamm.connect(account).swapRoute(amount, amountLimit({ amount, exactIn: true }), SLIPPAGE, hops);
    },
  };
}
