import { deployClamm, type Clamm, type PoolKey } from "../../sdk";
import { SQRT_PRICE_ONE } from "../../sdk/engine/range/ticks";
import type { Account, Environment } from "../environment";
import {
  amountLimit,
  coinForDeposit,
  coinForSwap,
  hasRange,
  openingSqrtPrice,
  priceLimits,
  type PoolSpec,
  type Position,
  type Venue,
} from "./venue";

const FEE = 3n * 10n ** 9n;
const TENTH = 10n ** 11n;
const SLIPPAGE = 5n * 10n ** 9n;

export const LIQUIDITY_ONE = 10n ** 6n;

export function limitsOf(pool: PoolSpec): [bigint, bigint] {
  return priceLimits(pool, SQRT_PRICE_ONE);
}

export function keyOf({ tokenX, tokenY, spacing }: PoolSpec): PoolKey {
  return { tokenX, tokenY, feeTier: { fee: FEE, tickSpacing: spacing } };
}

export type TickworkVenue = Venue & { clamm: Clamm };

/** The immutable deployment, called directly. */
export async function deployTickwork(env: Environment): Promise<TickworkVenue> {
  const clamm = await deployClamm(env.admin, { protocolFee: 0n });
  for (const tickSpacing of [1, 60]) await clamm.addFeeTier({ fee: FEE, tickSpacing });
  await env.approve(clamm);

  async function indexOf(account: Account, position: Position): Promise<number> {
    const positions = await clamm.getAllPositions(account);
    return positions.findIndex(({ lowerTickIndex, upperTickIndex }) =>
      hasRange(position, lowerTickIndex, upperTickIndex),
    );
  }

  return {
    clamm,
    prepare: (pool) => clamm.changeProtocolFee(pool.protocolShare ? TENTH : 0n),
    createPool(pool) {
      const tick = Math.floor(pool.tick / pool.spacing) * pool.spacing;
      return clamm.createPool(
        pool.tokenX,
        pool.tokenY,
        keyOf(pool).feeTier,
        openingSqrtPrice(pool, SQRT_PRICE_ONE),
        tick,
      );
    },
    async currentTick(pool) {
      return Number((await clamm.getPool(pool.tokenX, pool.tokenY, keyOf(pool).feeTier)).currentTickIndex);
    },
    open: (account, pool, { lower, upper, liquidity }) =>
      clamm.connect(account).createPosition(keyOf(pool), lower, upper, liquidity * LIQUIDITY_ONE, ...limitsOf(pool), {
        value: coinForDeposit(pool),
      }),
    async add(account, pool, position) {
      const index = await indexOf(account, position);
      return clamm.connect(account).changeLiquidity(index, position.liquidity * LIQUIDITY_ONE, true, ...limitsOf(pool));
    },
    claim: async (account, _market, position) => clamm.connect(account).claimFee(await indexOf(account, position)),
    close: async (account, _market, position) =>
      clamm.connect(account).removePosition(await indexOf(account, position)),
    swap: (account, pool, order) =>
      clamm
        .connect(account)
        .swap(keyOf(pool), order.xToY, order.amount, order.exactIn, limitsOf(pool)[order.xToY ? 0 : 1], {
          value: coinForSwap(pool, order),
        }),
    swapRoute(account, pools, amount) {
      const hops = pools.map((pool) => ({ poolKey: keyOf(pool), xToY: true }));
      return clamm.connect(account).swapRoute(amount, amountLimit({ amount, exactIn: true }), SLIPPAGE, hops);
    },
  };
}
