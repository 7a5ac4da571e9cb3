import { deployClamm, type Clamm, type PoolKey } from "../../sdk";
import type { World } from "../world";
import {
  amountLimit,
  coinForDeposit,
  coinForSwap,
  OPENING_TICK,
  openingSqrtPrice,
  SLACK,
  type Market,
  type Venue,
} from "./venue";

const FEE = 3n * 10n ** 9n;
const TENTH = 10n ** 11n;
const SLIPPAGE = 5n * 10n ** 9n;
const PRICE = openingSqrtPrice(10n ** 24n);

export const LIQUIDITY_ONE = 10n ** 6n;
export const PRICE_LIMITS = [PRICE / SLACK, PRICE * SLACK] as const;

export function keyOf({ tokenX, tokenY, spacing }: Market): PoolKey {
  return { tokenX, tokenY, feeTier: { fee: FEE, tickSpacing: spacing } };
}

/** The immutable deployment, called directly. */
export async function deployTickwork(world: World): Promise<Venue & { clamm: Clamm }> {
  const clamm = await deployClamm(world.admin, { protocolFee: 0n });
  for (const tickSpacing of [1, 60]) await clamm.addFeeTier({ fee: FEE, tickSpacing });
  await world.approve(clamm);

  return {
    clamm,
    prepare: (market) => clamm.changeProtocolFee(market.protocolShare ? TENTH : 0n),
    createPool(market) {
      const tick = Math.floor(OPENING_TICK / market.spacing) * market.spacing;
      return clamm.createPool(market.tokenX, market.tokenY, keyOf(market).feeTier, PRICE, tick);
    },
    async currentTick(market) {
      return Number((await clamm.getPool(market.tokenX, market.tokenY, keyOf(market).feeTier)).currentTickIndex);
    },
    open: (account, market, { lower, upper, liquidity }) =>
      clamm.connect(account).createPosition(keyOf(market), lower, upper, liquidity * LIQUIDITY_ONE, ...PRICE_LIMITS, {
        value: coinForDeposit(market),
      }),
    add: (account, _market, { liquidity }) =>
      clamm.connect(account).changeLiquidity(0, liquidity * LIQUIDITY_ONE, true, ...PRICE_LIMITS),
    claim: (account) => clamm.connect(account).claimFee(0),
    close: (account) => clamm.connect(account).removePosition(0),
    swap: (account, market, order) =>
      clamm
        .connect(account)
        .swap(keyOf(market), order.xToY, order.amount, order.exactIn, PRICE_LIMITS[order.xToY ? 0 : 1], {
          value: coinForSwap(market, order),
        }),
    swapRoute(account, markets, amount) {
      const hops = markets.map((market) => ({ poolKey: keyOf(market), xToY: true }));
      return clamm.connect(account).swapRoute(amount, amountLimit({ amount, exactIn: true }), SLIPPAGE, hops);
    },
  };
}
