// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Liquidity, SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {PoolKey, Position, RangeDeposit} from "./ClammTypes.sol";

/// @notice Providing liquidity.
/// @dev `index` is a place in the caller's list. Creating and receiving append to that list; removing and sending move
/// its last position into the gap. Deposits round up, and withdrawals and fees round down.
///
/// Anyone can append to anyone's list, so never predict an index. After a removal, the gap may hold a stranger's gift,
/// and adding liquidity to it would put your tokens in a pool of their choosing. An index that you have read stays
/// right until your own next removal or transfer; for any other, batch `checkPosition` before the call.
interface IClammPositions {
    /// @notice Opens a position on the ticks [lowerTick, upperTick), and takes its tokens from the caller.
    /// @dev A tick holds just under 2^127 of liquidity. Far from the price that costs little, so a stranger can fill
    /// a far tick; the next one inward then serves.
    /// @param slippageLimitLower The lowest pool price that the caller accepts.
    /// @param slippageLimitUpper The highest.
    function createPosition(
        PoolKey calldata poolKey,
        int24 lowerTick,
        int24 upperTick,
        Liquidity liquidityDelta,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable returns (Position memory);

    /// @notice Opens a position with the most liquidity whose cost fits both maxima, at the pool's price of the moment.
    /// @dev A move of the price changes the liquidity, where with `createPosition` it changes the cost. The maxima do
    /// not make a price fair, so bound that too.
    function createPositionByAmounts(
        PoolKey calldata poolKey,
        RangeDeposit calldata deposit
    ) external payable returns (Position memory);

    /// @notice Adds the most liquidity whose cost fits both maxima to a position. The position's fees are paid too,
    /// netted against that cost, and buy no more liquidity.
    function addLiquidityByAmounts(
        uint256 index,
        TokenAmount maxX,
        TokenAmount maxY,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable returns (Liquidity added);

    /// @notice Adds liquidity to a position, or takes part of it out. The position's fees are paid too, netted
    /// against a deposit.
    function changeLiquidity(
        uint256 index,
        Liquidity deltaLiquidity,
        bool addLiquidity,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable;

    /// @notice Pays a position's fees to the caller.
    function claimFee(uint256 index) external payable returns (TokenAmount x, TokenAmount y);

    /// @notice Closes a position, and pays its principal and fees to the caller.
    /// @dev To bound the price at which it closes, batch it behind `checkPrice`.
    function removePosition(uint256 index) external payable returns (TokenAmount x, TokenAmount y);

    /// @notice Closes a position when one of its tokens, or both, will not move. A token chosen here is not called at
    /// all: its amount becomes a credit, for `withdrawCredit`. The other is paid as usual.
    function removePositionToCredit(uint256 index, bool creditX, bool creditY) external payable;

    /// @notice Pays some or all of the caller's credit in a token to `recipient`.
    function withdrawCredit(address token, uint256 amount, address recipient) external payable;

    /// @notice Gives a position away, with its unclaimed fees.
    function transferPosition(uint256 index, address receiver) external payable;

    /// @notice Overwrites a position's `secondsPerLiquidityInside` with its range's present value.
    /// @dev Only the difference between two updates, modulo 2^77, has meaning. The pool must keep time.
    function updatePositionSecondsPerLiquidity(uint256 index) external payable;
}
