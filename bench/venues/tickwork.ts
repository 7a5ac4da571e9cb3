import {
  deployClamm,
  packSwapOne,
  packSwapPath,
  type Clamm,
  type FeeTier,
  type PackedSwapOptions,
  type PoolKey,
} from "../../sdk";
import { SQRT_PRICE_ONE } from "../../sdk/engine/range/ticks";
import type { Account, Environment } from "../environment";
import { VARIANTS, type Variant } from "../variants";
import {
  amountLimit,
  coinForDeposit,
  coinForSwap,
  DEADLINE,
  hasRange,
  openingSqrtPrice,
  priceLimits,
  type Order,
  type PendingTransaction,
  type PoolSpec,
  type Position,
  type PositionCalls,
  type Venue,
} from "./venue";

const FEE = 3n * 10n ** 9n;
const TENTH = 10n ** 11n;
const SLIPPAGE = 5n * 10n ** 9n;

export const LIQUIDITY_ONE = 10n ** 6n;

export function limitsOf(pool: PoolSpec): [bigint, bigint] {
  return priceLimits(pool, SQRT_PRICE_ONE);
}

export function keyOf({ tokenX, tokenY, spacing, hookedFee }: PoolSpec): PoolKey {
  return { tokenX, tokenY, feeTier: { fee: hookedFee ?? FEE, tickSpacing: spacing } };
}

/** The arguments that create a pool, with a hook or without. */
export function creationOf(pool: PoolSpec): [string, string, FeeTier, bigint, number] {
  const tick = Math.floor(pool.tick / pool.spacing) * pool.spacing;
  return [pool.tokenX, pool.tokenY, keyOf(pool).feeTier, openingSqrtPrice(pool, SQRT_PRICE_ONE), tick];
}

/** The id of the token or order that a transaction mints. */
export async function mintedId(clamm: Clamm, minting: PendingTransaction): Promise<bigint> {
  const block = (await (await minting).wait())?.blockNumber;
  const [minted] = await clamm.queryFilter(clamm.filters.Transfer(), block, block);
  if (!minted) throw new Error("No token was minted.");
  return minted.args.tokenId;
}

export interface TickworkVenue extends Venue {
  clamm: Clamm;
  /** The same calls, each in a batch with the checks that the SDK puts before it. */
  guarded: PositionCalls;
}

type Swaps = Pick<Venue, "swap" | "swapRoute">;

/** The immutable deployment, with timed tiers. */
export async function deployTickwork(env: Environment): Promise<Clamm> {
  const clamm = await deployClamm(env.admin, { protocolFee: 0n });
  for (const tickSpacing of [1, 60]) await clamm.addFeeTier({ fee: FEE, tickSpacing });
  await env.approve(clamm);
  return clamm;
}

/** The variants share one deployment, so that no address makes their calldata differ. */
export function tickworkVenue(clamm: Clamm, variant: Variant): TickworkVenue {
  const { timed, packed } = VARIANTS[variant];

  return {
    clamm,
    async prepare(pool) {
      await clamm.changeProtocolFee(pool.protocolShare ? TENTH : 0n);
      if (timed) return;
      await clamm.removeFeeTier(keyOf(pool).feeTier);
      await clamm.addUntimedFeeTier(keyOf(pool).feeTier);
    },
    createPool: (pool) => clamm.createPool(...creationOf(pool)),
    async currentTick(pool) {
      return Number((await clamm.getPool(pool.tokenX, pool.tokenY, keyOf(pool).feeTier)).currentTickIndex);
    },
    ...positionCalls(clamm, false),
    guarded: positionCalls(clamm, true),
    ...(packed ? packedSwaps(clamm) : releasedSwaps(clamm)),
  };
}

function positionCalls(clamm: Clamm, isGuarded: boolean): PositionCalls {
  const abi = clamm.interface;

  function send(account: Account, guards: string[], call: string, value = 0n): PendingTransaction {
    const batch = [abi.encodeFunctionData("checkDeadline", [DEADLINE]), ...guards, call];
    return account.sendTransaction({
      to: clamm,
      data: isGuarded ? abi.encodeFunctionData("multicall", [batch]) : call,
      value,
    });
  }

  /** The position's place in its owner's list, and the check that it is still there. */
  async function find(account: Account, position: Position): Promise<[index: number, guard: string]> {
    for (const [index, { id, lowerTickIndex, upperTickIndex }] of (await clamm.getAllPositions(account)).entries()) {
      if (hasRange(position, lowerTickIndex, upperTickIndex))
        return [index, abi.encodeFunctionData("checkPosition", [index, id])];
    }
    throw new Error(`There is no position from tick ${position.lower} to ${position.upper}.`);
  }

  return {
    open(account, pool, { lower, upper, liquidity }) {
      const call = abi.encodeFunctionData("createPosition", [
        keyOf(pool),
        lower,
        upper,
        liquidity * LIQUIDITY_ONE,
        ...limitsOf(pool),
      ]);
      return send(account, [], call, coinForDeposit(pool));
    },
    async add(account, pool, position) {
      const [index, guard] = await find(account, position);
      const liquidity = position.liquidity * LIQUIDITY_ONE;
      return send(
        account,
        [guard],
        abi.encodeFunctionData("changeLiquidity", [index, liquidity, true, ...limitsOf(pool)]),
      );
    },
    async claim(account, _pool, position) {
      const [index, guard] = await find(account, position);
      return send(account, [guard], abi.encodeFunctionData("claimFee", [index]));
    },
    async close(account, pool, position) {
      const [index, guard] = await find(account, position);
      const guards = [guard, abi.encodeFunctionData("checkPrice", [keyOf(pool), ...limitsOf(pool)])];
      return send(account, guards, abi.encodeFunctionData("removePosition", [index]));
    },
  };
}

function packedSwaps(clamm: Clamm): Swaps {
  const termsOf = (pool: PoolSpec, order: Order): PackedSwapOptions => ({
    tokenIn: order.xToY ? pool.tokenX : pool.tokenY,
    [order.exactIn ? "amountIn" : "amountOut"]: order.amount,
    limit: amountLimit(order),
    deadline: DEADLINE,
  });
  return {
    swap: (account, pool, order) =>
      clamm
        .connect(account)
        .swapOne(...packSwapOne(keyOf(pool), termsOf(pool, order)), { value: coinForSwap(pool, order) }),
    swapRoute(account, pools, amount) {
      const terms = termsOf(pools[0] as PoolSpec, { xToY: true, amount, exactIn: true });
      return clamm.connect(account).swapPath(...packSwapPath(pools.map(keyOf), terms));
    },
  };
}

function releasedSwaps(clamm: Clamm): Swaps {
  return {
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
