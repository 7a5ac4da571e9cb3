// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {
    FeeGrowth,
    Liquidity,
    Percentage,
    SecondsPerLiquidity,
    SqrtPrice,
    TokenAmount
} from "../../clamm/types/Decimals.sol";

/// @notice A swap fee, below 100%, and the distance between usable ticks, from 1 to 100.
/// @dev In the key of a hooked pool, `fee` is 100% or more, and is no rate. See `IClammHooks`.
struct FeeTier {
    Percentage fee;
    uint16 tickSpacing;
}

/// @notice Names a pool. `tokenX` is the lower address, and address zero is the native coin.
/// A pool's id is `keccak256(abi.encode(poolKey))`.
struct PoolKey {
    address tokenX;
    address tokenY;
    FeeTier feeTier;
}

/// @notice One pool of a route, and the direction in which to trade through it.
struct SwapHop {
    PoolKey poolKey;
    bool xToY;
}

/// @notice A pool as of this block. Fees that are not yet settled are counted in.
/// @param liquidity The sum over the positions that contain `currentTickIndex`.
/// @param currentTickIndex The highest usable tick at or below the price. A price that stands exactly on a tick which
/// it has crossed downward belongs to the range below.
/// @param protocolFee The protocol's share of this pool's fees.
/// @param feeReceiver Who may withdraw that share: the pool's own receiver, else the default one, else the admin.
struct Pool {
    Liquidity liquidity;
    SqrtPrice sqrtPrice;
    int24 currentTickIndex;
    FeeGrowth feeGrowthGlobalX;
    FeeGrowth feeGrowthGlobalY;
    TokenAmount feeProtocolTokenX;
    TokenAmount feeProtocolTokenY;
    Percentage protocolFee;
    address feeReceiver;
    SecondsPerLiquidity secondsPerLiquidityGlobal;
}

/// @notice One of a pair's pools.
struct TierPool {
    FeeTier feeTier;
    Pool pool;
}

/// @notice A tick on which some position ends. "Outside" is the side of the tick that the price is not on.
/// @param sign False if `liquidityChange` leaves the pool when the price crosses upward.
struct Tick {
    int24 index;
    bool sign;
    Liquidity liquidityChange;
    SqrtPrice sqrtPrice;
    FeeGrowth feeGrowthOutsideX;
    FeeGrowth feeGrowthOutsideY;
    SecondsPerLiquidity secondsPerLiquidityOutside;
}

/// @notice The part of a `Tick` that simulating a swap needs.
struct LiquidityTick {
    int24 index;
    Liquidity liquidityChange;
    bool sign;
}

/// @notice 256 bits of a pool's tickmap. With spacing s and highest usable tick E, bit b is set if tick
/// `(chunkIndex * 256 + b) * s - E` is initialised.
struct TickmapChunk {
    uint256 chunkIndex;
    uint256 bits;
}

/// @notice Liquidity on the ticks from `lowerTickIndex` up to, but not including, `upperTickIndex`.
/// @param id Never changes and is never reused. Functions take the index in the owner's list, which can change.
/// @param feeGrowthInsideX The range's fee growth when the position's fees were last paid.
/// @param tokensOwedX What `claimFee` would pay now.
/// @param secondsPerLiquidityInside As of the last `updatePositionSecondsPerLiquidity`, and zero before the first.
struct Position {
    uint256 id;
    PoolKey poolKey;
    Liquidity liquidity;
    int24 lowerTickIndex;
    int24 upperTickIndex;
    FeeGrowth feeGrowthInsideX;
    FeeGrowth feeGrowthInsideY;
    TokenAmount tokensOwedX;
    TokenAmount tokensOwedY;
    SecondsPerLiquidity secondsPerLiquidityInside;
}

/// @notice A deposit by amounts, on the ticks [lowerTick, upperTick).
/// @param maxX The most X that it may cost.
/// @param slippageLimitLower The lowest pool price that the depositor accepts.
/// @param slippageLimitUpper The highest.
struct RangeDeposit {
    int24 lowerTick;
    int24 upperTick;
    TokenAmount maxX;
    TokenAmount maxY;
    SqrtPrice slippageLimitLower;
    SqrtPrice slippageLimitUpper;
}

/// @notice What a swap did.
/// @param amountIn Includes `fee`.
/// @param targetSqrtPrice The price after the swap.
/// @param ticks The ticks crossed, in the order of crossing.
struct SwapResult {
    bytes32 poolId;
    TokenAmount amountIn;
    TokenAmount amountOut;
    TokenAmount fee;
    SqrtPrice startSqrtPrice;
    SqrtPrice targetSqrtPrice;
    int24[] ticks;
}

/// @notice What a swap would do. The fields mean the same as in `SwapResult`.
struct QuoteResult {
    TokenAmount amountIn;
    TokenAmount amountOut;
    SqrtPrice targetSqrtPrice;
    int24[] ticks;
}

/// @notice What a position token is: a position like any other, or a limit order that sells one of its pool's tokens.
enum NftKind {
    Position,
    SellsX,
    SellsY
}

/// @notice A position token as of this block. Closing it now would pay exactly its principal and its fees.
/// @param liquidity For a filled order, what it had while it was open.
/// @param filled Whether it is an order whose trigger has been crossed, and whose amounts can no longer change.
struct Nft {
    uint256 id;
    address owner;
    PoolKey poolKey;
    int24 lowerTick;
    int24 upperTick;
    Liquidity liquidity;
    NftKind kind;
    bool filled;
    uint256 principalX;
    uint256 principalY;
    uint256 feeX;
    uint256 feeY;
}
