import { MaxUint256 } from "ethers";
import {
  binHop,
  BinKind,
  Shape,
  STANDARD_FEE_TIERS,
  type FeeTier,
  type PoolKey,
  type QuoteSwapOptions,
} from "../../sdk";
import { liquidityDown } from "../../sdk/engine/range/curve";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { MAX_UINT128, min } from "../../sdk/base/integers";
import type { Chain, Transaction } from "./chain";
import { assetsOf, unitsWorth, type Asset, type Market, type PoolPlan } from "./markets";
import { range } from "../numbers";
import { callTo, deployTokens, type AddressOf } from "./tokens";

/** A plan whose assets are in the order of their addresses. */
export interface RangePool extends PoolPlan {
  key: PoolKey;
  tick: number;
}

export interface BinPool extends PoolPlan {
  address: string;
  activeTick: number;
}

/** Nested, so that a range pool has as many ticks on each side of its price. */
const POSITIONS_PER_POOL = 8;
const BINS_PER_SIDE = 10;
/** The least distance between a pool's ticks, in steps of 0.01%. */
const STRIDE = 20;
const CREATE_BIN_POOL = "create(uint64,uint16,uint32,address,address,int32,uint8)";

/** Builds a market on a chain, as many pools at a time as are asked for. */
export class MarketFixture {
  readonly rangePools: RangePool[] = [];
  readonly binPools: BinPool[] = [];

  private constructor(
    readonly chain: Chain,
    readonly market: Market,
    readonly addressOf: AddressOf,
  ) {}

  static async deploy(chain: Chain, market: Market): Promise<MarketFixture> {
    const { clamm } = chain.protocol;
    const tiers = new Set(market.pools.map(({ basisPoints }) => basisPoints));
    for (const { tickSpacing } of STANDARD_FEE_TIERS) tiers.delete(tickSpacing);
    await chain.send(
      [...tiers].map((tier) => callTo(clamm, clamm.interface.encodeFunctionData("addFeeTier", [tierOf(tier)]))),
    );
    return new MarketFixture(chain, market, await deployTokens(chain, assetsOf(market.pools)));
  }

  get plans(): PoolPlan[] {
    return this.market.pools.slice(0, this.rangePools.length + this.binPools.length);
  }

  async growTo(size: number): Promise<void> {
    const plans = this.market.pools.slice(this.plans.length, size).map((plan) => this.inAddressOrder(plan));
    await this.addRangePools(plans.filter(({ engine }) => engine === "range"));
    await this.addBinPools(plans.filter(({ engine }) => engine === "bins"));
  }

  /**
   * The step that opens a position of `ticksPerSide` ticks on each side of the price, with some dollars on each side.
   */
  rangeDeposit({ key, tick, assets: [x, y] }: RangePool, ticksPerSide: number, worth: number): string {
    const spacing = key.feeTier.tickSpacing;
    const width = ticksPerSide * spacing * Math.ceil(STRIDE / spacing);
    const lower = floorTo(tick, spacing) + spacing - width;
    const upper = floorTo(tick, spacing) + width;
    const span = { low: sqrtPriceAtTick(lower), high: sqrtPriceAtTick(upper) };
    const amounts = [unitsWorth(x, worth), unitsWorth(y, worth)] as const;
    const [byX = MAX_UINT128, byY = MAX_UINT128] = liquidityDown(span, sqrtPriceAtTick(tick), amounts);
    const { clamm } = this.chain.protocol;
    return clamm.interface.encodeFunctionData("createPosition", [key, lower, upper, min(byX, byY), 0, MAX_UINT128]);
  }

  /** Opens a flat position of `ticksPerSide` bins on each side of the active one. */
  binDeposit(
    { address, activeTick, assets }: BinPool,
    ticksPerSide: number,
    worth: number,
    owner: string,
  ): Transaction {
    const { positions } = this.chain.protocol;
    const deposit = {
      kind: BinKind.Static,
      shape: Shape.Flat,
      lowerTick: activeTick - ticksPerSide,
      upperTick: activeTick + ticksPerSide,
      maxAmountA: unitsWorth(assets[0], worth),
      maxAmountB: unitsWorth(assets[1], worth),
      minSqrtPrice: 0,
      maxSqrtPrice: MaxUint256,
    };
    const data = positions.interface.encodeFunctionData("openPosition", [address, deposit, owner, MaxUint256]);
    return callTo(positions, data);
  }

  private async addRangePools(plans: PoolPlan[]): Promise<void> {
    const { clamm } = this.chain.protocol;
    const pools = plans.map((plan): RangePool => {
      const [x, y] = plan.assets;
      const key = { tokenX: this.addressOf(x), tokenY: this.addressOf(y), feeTier: tierOf(plan.basisPoints) };
      const price = (x.dollars / y.dollars) * 10 ** (y.decimals - x.decimals);
      return { ...plan, key, tick: Math.floor(stepsTo(price) + plan.skew) };
    });
    const transactions = pools.map((pool) => {
      const { tokenX, tokenY, feeTier } = pool.key;
      const price = sqrtPriceAtTick(pool.tick);
      const tick = floorTo(pool.tick, feeTier.tickSpacing);
      const creation = clamm.interface.encodeFunctionData("createPool", [tokenX, tokenY, feeTier, price, tick]);
      const deposits = range(1, POSITIONS_PER_POOL + 1).map((ticksPerSide) =>
        this.rangeDeposit(pool, ticksPerSide, pool.depth / POSITIONS_PER_POOL),
      );
      return callTo(clamm, clamm.interface.encodeFunctionData("multicall", [[creation, ...deposits]]));
    });
    await this.chain.send(transactions);
    this.rangePools.push(...pools);
  }

  private async addBinPools(plans: PoolPlan[]): Promise<void> {
    const { factory } = this.chain.protocol;
    const first = this.binPools.length;
    const creations = plans.map((plan, index) => {
      const [a, b] = plan.assets.map(this.addressOf) as [string, string];
      // A lookback of its own tells a pool from others of the same pair and fee.
      const fee = BigInt(plan.basisPoints) * 10n ** 14n;
      const lookback = 3_600 + first + index;
      const settings = [fee, binSpacingOf(plan), lookback, a, b, Math.floor(fractionalTickOf(plan)), 1] as const;
      return callTo(factory, factory.interface.encodeFunctionData(CREATE_BIN_POOL, [...settings]));
    });
    await this.chain.send(creations);

    const addresses = await factory["lookup(uint256,uint256)"](first, first + plans.length);
    const pools = plans.map((plan, index) => ({
      ...plan,
      address: addresses[index] as string,
      activeTick: Math.floor(fractionalTickOf(plan)),
    }));
    await this.chain.send(
      pools.flatMap((pool) => [
        this.binDeposit(pool, BINS_PER_SIDE, pool.depth, this.chain.account),
        this.swapIntoTick(pool),
      ]),
    );
    this.binPools.push(...pools);
  }

  /** A new pool's price is on an edge, where quotes are cheaper than usual. This trades it into the tick. */
  private swapIntoTick(pool: BinPool): Transaction {
    const { protocol, account } = this.chain;
    const [a, b] = pool.assets;
    const part = Math.max(fractionalTickOf(pool) - pool.activeTick, 0.05);
    const amount = unitsWorth(a, (part * pool.depth) / (BINS_PER_SIDE + 1));
    const path = [binHop(pool.address, this.addressOf(b))];
    const order = [this.addressOf(a), path, amount, 1, account, MaxUint256] as const;
    return callTo(protocol.router, protocol.router.interface.encodeFunctionData("swapExactInput", [...order]));
  }

  private inAddressOrder(plan: PoolPlan): PoolPlan {
    const [first, second] = plan.assets;
    const rank = (asset: Asset): bigint => BigInt(this.addressOf(asset));
    return rank(first) < rank(second) ? plan : { ...plan, assets: [second, first] };
  }
}

/** Sells $50,000 of the first token for the second. Both are hubs, which puts the most pools on a path. */
export function hubTradeOf({ plans, addressOf }: MarketFixture): QuoteSwapOptions {
  const [sold, bought] = assetsOf(plans) as [Asset, Asset];
  return { tokenIn: addressOf(sold), tokenOut: addressOf(bought), amountIn: unitsWorth(sold, 50_000) };
}

function tierOf(basisPoints: number): FeeTier {
  return { fee: BigInt(basisPoints) * 10n ** 8n, tickSpacing: basisPoints };
}

function binSpacingOf({ basisPoints }: PoolPlan): number {
  return Math.max(basisPoints, STRIDE);
}

/** A bin pool's price in ticks, with its fraction. */
function fractionalTickOf(plan: PoolPlan): number {
  const [a, b] = plan.assets;
  return (stepsTo(b.dollars / a.dollars) + plan.skew) / binSpacingOf(plan);
}

function stepsTo(price: number): number {
  return Math.log(price) / Math.log(1.0001);
}

function floorTo(tick: number, spacing: number): number {
  return Math.floor(tick / spacing) * spacing;
}
