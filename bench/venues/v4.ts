import { AbiCoder, keccak256, ZeroAddress, zeroPadValue } from "ethers";
import { compileContract, deployArtifact, readArtifact, send } from "../peers";
import type { Account, World } from "../world";
import {
  amountLimit,
  coinForDeposit,
  coinForSwap,
  openingSqrtPrice,
  priceLimits,
  type Market,
  type Sent,
  type Stake,
  type Venue,
} from "./venue";

const PRICE_ONE = 2n ** 96n;

/** In millionths. v4 charges its protocol fee on top, so a tenth of 0.3% is taken off the pool's own fee. */
const FEE = 3000;
const PROTOCOL_FEE = 300;

/** The storage slot of the manager's pools. Each starts with a word of a 160-bit price and a 24-bit tick. */
const POOLS_SLOT = 6;

function keyOf({ tokenX, tokenY, spacing, protocolShare }: Market): unknown[] {
  return [tokenX, tokenY, protocolShare ? FEE - PROTOCOL_FEE : FEE, spacing, ZeroAddress];
}

function hash(types: string[], values: unknown[]): string {
  return keccak256(AbiCoder.defaultAbiCoder().encode(types, values));
}

/** Uniswap v4 at its best, behind a minimal router. */
export async function deployV4(world: World): Promise<Venue> {
  const { admin } = world;
  const manager = await deployArtifact(
    readArtifact("@uniswap/v4-core/out/PoolManager.sol/PoolManager.json"),
    admin,
    admin,
  );
  const router = await deployArtifact(compileContract("MinimalV4Router"), admin, manager);
  await send(manager, admin, "setProtocolFeeController", admin);
  await world.approve(router);

  function modify(account: Account, market: Market, { lower, upper }: Stake, delta: bigint): Sent {
    const change = [lower, upper, delta, zeroPadValue(account.address, 32)];
    return send(router, account, "modify", [keyOf(market), change], { value: coinForDeposit(market) });
  }

  return {
    createPool: (market) => send(manager, admin, "initialize", keyOf(market), openingSqrtPrice(market, PRICE_ONE)),
    async configure(market) {
      const bothDirections = (PROTOCOL_FEE << 12) | PROTOCOL_FEE;
      if (market.protocolShare) await send(manager, admin, "setProtocolFee", keyOf(market), bothDirections);
    },
    async currentTick(market) {
      const id = hash(["(address,address,uint24,int24,address)"], [keyOf(market)]);
      const word = await manager.getFunction("extsload(bytes32)")(hash(["bytes32", "uint256"], [id, POOLS_SLOT]));
      return Number(BigInt.asIntN(24, BigInt(word) >> 160n));
    },
    open: (account, market, stake) => modify(account, market, stake, stake.liquidity),
    add: (account, market, stake) => modify(account, market, stake, stake.liquidity),
    claim: (account, market, stake) => modify(account, market, stake, 0n),
    close: (account, market, stake) => modify(account, market, stake, -stake.liquidity),
    swap(account, market, order) {
      const { xToY, amount, exactIn } = order;
      const params = [xToY, exactIn ? -amount : amount, priceLimits(market, PRICE_ONE)[xToY ? 0 : 1]];
      return send(router, account, "swap", [keyOf(market), params, amountLimit(order)], {
        value: coinForSwap(market, order),
      });
    },
    swapRoute: (account, markets, amount) =>
      send(router, account, "swapRoute", markets.map(keyOf), amount, amountLimit({ amount, exactIn: true })),
  };
}
