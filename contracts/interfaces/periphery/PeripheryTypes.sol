// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {State} from "../bins/BinTypes.sol";
import {FeeTier} from "../clamm/ClammTypes.sol";

/// @notice One pool of a route. It takes the token that the hop before it gave, or the route's input.
/// @dev Address zero is the native coin. A range pool holds the coin itself, and a bin pool its wrapped form.
/// @param binPool The bin pool, or address zero for the range pool of the two tokens and `feeTier`. The wrapped coin's
/// address makes the hop a wrap, which turns the coin into the form that `tokenOut` names, one for one.
/// @param feeTier Ignored but for a range pool.
struct Hop {
    address binPool;
    address tokenOut;
    FeeTier feeTier;
}

// How a deposit is spread: into one tick, with the same weight in each, or with the weight (k(n + 1 - k))^2 in the
// k-th of n.
uint8 constant SHAPE_SINGLE = 0;
uint8 constant SHAPE_FLAT = 1;
uint8 constant SHAPE_BELL = 2;

/// @notice A deposit into a bin pool, by token amounts. It keeps its shape, and is as large as both amounts allow.
/// @param kind 0 static, 1 right, 2 left or 3 both.
/// @param shape 0 single, 1 flat or 2 bell.
/// @param upperTick The last tick, inclusive.
/// @param minSqrtPrice The lowest root price at which to deposit, inclusive, as the quoter's `getSqrtPrice` gives it.
struct Deposit {
    uint8 kind;
    uint8 shape;
    int32 lowerTick;
    int32 upperTick;
    uint256 maxAmountA;
    uint256 maxAmountB;
    uint256 minSqrtPrice;
    uint256 maxSqrtPrice;
}

/// @notice Where a withdrawal goes, and the least that it may pay.
/// @param unwrap True to be paid the native coin in place of its wrapped form.
struct Payout {
    address recipient;
    uint256 minAmountA;
    uint256 minAmountB;
    bool unwrap;
}

/// @notice What a position holds of one bin.
/// @param liveBinId The bin that holds the liquidity now: `binId` itself, or the one that it has merged into.
/// @param tick Where that liquidity is now.
/// @param shares Of `binId`.
struct BinHolding {
    uint32 binId;
    uint32 liveBinId;
    uint8 kind;
    int32 tick;
    uint256 shares;
    uint256 amountA;
    uint256 amountB;
}

/// @notice A position as of this block. Amounts are in the tokens' own units, and include the fees earned.
struct BinPosition {
    address pool;
    uint256 amountA;
    uint256 amountB;
    BinHolding[] bins;
}

/// @notice What a swap with one bin pool would do.
/// @param endTick The active tick afterwards.
/// @param isPartial True if the tick limit or the end of the liquidity would stop the swap short.
struct BinQuote {
    uint256 amountIn;
    uint256 amountOut;
    int32 endTick;
    bool isPartial;
}

/// @notice A bin pool's settings and state. The fields mean the same as the pool's views of the same names.
struct BinPoolReport {
    address tokenA;
    address tokenB;
    uint8 decimalsA;
    uint8 decimalsB;
    uint256 feeAIn;
    uint256 feeBIn;
    uint256 tickSpacing;
    uint256 lookback;
    uint8 kinds;
    address accessor;
    bool permissionedLiquidity;
    bool permissionedSwap;
    uint128 protocolFeeA;
    uint128 protocolFeeB;
    State state;
}

/// @notice A tick that has reserves. They have 18 decimals, whatever the tokens have.
struct TickSnapshot {
    int32 tick;
    uint128 reserveA;
    uint128 reserveB;
    uint128 totalSupply;
    uint32[4] binIdsByTick;
}
