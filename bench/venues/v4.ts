import { AbiCoder, keccak256, ZeroAddress, zeroPadValue } from "ethers";
import { compileContract, deployArtifact, readArtifact, send } from "../peers";
import type { Account, Environment } from "../environment";
import {
  amountLimit,
  coinForDeposit,
  coinForSwap,
  openingSqrtPrice,
  priceLimits,
  type PoolSpec,
  type PendingTransaction,
  type Position,
  type Venue,
} from "./venue";

const PRICE_ONE = 2n ** 96n;

/** In millionths. v4 charges its protocol fee on top, so a tenth of 0.3% is taken off the pool's own fee. */
const FEE = 3000;
const PROTOCOL_FEE = 300;

/** The storage slot of the manager's pools. Each starts with a word of a 160-bit price and a 24-bit tick. */
const POOLS_SLOT = 6;

function keyOf({ tokenX, tokenY, spacing, protocolShare }: PoolSpec): unknown[] {
  return [tokenX, tokenY, protocolShare ? FEE - PROTOCOL_FEE : FEE, spacing, ZeroAddress];
}

function hash(types: string[], values: unknown[]): string {
  return keccak256(AbiCoder.defaultAbiCoder().encode(types, values));
}

/** Uniswap v4 at its best, behind a minimal router. */
export async function deployV4(env: Environment): Promise<Venue> {
  const { admin } = env;
  const manager = await deployArtifact(
    readArtifact("@uniswap/v4-core/out/PoolManager.sol/PoolManager.json"),
    admin,
    admin,
  );
  const router = await deployArtifact(compileContract("MinimalV4Router"), admin, manager);
  await send(manager, admin, "setProtocolFeeController", admin);
  await env.approve(router);

  function modify(account: Account, pool: PoolSpec, { lower, upper }: Position, delta: bigint): PendingTransaction {
    const change = [lower, upper, delta, zeroPadValue(account.address, 32)];
    return send(router, account, "modify", [keyOf(pool), change], { value: coinForDeposit(pool) });
  }

  return {
    createPool: (pool) => send(manager, admin, "initialize", keyOf(pool), openingSqrtPrice(pool, PRICE_ONE)),
    async configure(pool) {
      const bothDirections = (PROTOCOL_FEE << 12) | PROTOCOL_FEE;
      if (pool.protocolShare) await send(manager, admin, "setProtocolFee", keyOf(pool), bothDirections);
    },
    async currentTick(pool) {
      const id = hash(["(address,address,uint24,int24,address)"], [keyOf(pool)]);
      const word = await manager.getFunction("extsload(bytes32)")(hash(["bytes32", "uint256"], [id, POOLS_SLOT]));
      return Number(BigInt.asIntN(24, BigInt(word) >> 160n));
    },
    open: (account, pool, position) => modify(account, pool, position, position.liquidity),
    add: (account, pool, position) => modify(account, pool, position, position.liquidity),
    claim: (account, pool, position) => modify(account, pool, position, 0n),
    close: (account, pool, position) => modify(account, pool, position, -position.liquidity),
    swap(account, pool, order) {
      const { xToY, amount, exactIn } = order;
      const params = [xToY, exactIn ? -amount : amount, priceLimits(pool, PRICE_ONE)[xToY ? 0 : 1]];
      return send(router, account, "swap", [keyOf(pool), params, amountLimit(order)], {
        value: coinForSwap(pool, order),
      });
    },
    swapRoute: (account, pools, amount) =>
      send(router, account, "swapRoute", pools.map(keyOf), amount, amountLimit({ amount, exactIn: true })),
  };
}
