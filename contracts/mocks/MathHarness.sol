// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Curve} from "../clamm/math/Curve.sol";
import {Step} from "../clamm/math/Step.sol";
import {TickMath} from "../clamm/math/TickMath.sol";
import {TickLists} from "../clamm/trading/TickLists.sol";
import {Liquidity, Percentage, SqrtPrice} from "../clamm/types/Decimals.sol";

/// @notice Opens the range pools' pure libraries to tests.
contract MathHarness {
    function deltas(
        SqrtPrice low,
        SqrtPrice high,
        Liquidity liquidity
    ) external pure returns (uint256 xUp, uint256 xDown, uint256 yUp, uint256 yDown) {
        xUp = Curve.deltaXUp(low, high, liquidity);
        xDown = Curve.deltaXDown(low, high, liquidity);
        yUp = Curve.deltaYUp(low, high, liquidity);
        yDown = Curve.deltaYDown(low, high, liquidity);
    }

    function step(
        SqrtPrice price,
        SqrtPrice goal,
        Liquidity liquidity,
        uint256 remainder,
        bool xToY,
        bool byAmountIn,
        Percentage feeRate
    ) external pure returns (SqrtPrice next, uint256 amountIn, uint256 amountOut, uint256 fee) {
        if (byAmountIn) return Step.exactIn(xToY, price, goal, liquidity, remainder, feeRate);
        return Step.exactOut(xToY, price, goal, liquidity, remainder, feeRate);
    }

    /// @notice The prices of `count` ticks, `stride` apart.
    function prices(int24 first, int24 stride, uint256 count) external pure returns (SqrtPrice[] memory result) {
        result = new SqrtPrice[](count);
        for (uint256 i = 0; i < count; ++i) result[i] = TickMath.sqrtPriceAt(first + int24(int256(i)) * stride);
    }

    /// @notice How many ticks after `first`, up to `last`, have a higher price than the tick before.
    function countRises(int24 first, int24 last) external pure returns (uint256 rises) {
        SqrtPrice previous = TickMath.sqrtPriceAt(first);
        unchecked {
            for (int24 tick = first + 1; tick <= last; ++tick) {
                SqrtPrice price = TickMath.sqrtPriceAt(tick);
                if (price > previous) ++rises;
                previous = price;
            }
        }
    }

    /// @notice How many of `count` ticks, `stride` apart, are found at their own price and not at one unit less.
    function countFound(int24 first, int24 stride, uint256 count) external pure returns (uint256 found) {
        for (uint256 i = 0; i < count; ++i) {
            int24 tick = first + int24(int256(i)) * stride;
            SqrtPrice price = TickMath.sqrtPriceAt(tick);
            SqrtPrice below = SqrtPrice.wrap(uint128(price.raw() - 1));
            if (TickMath.tickAt(price) == tick && TickMath.tickAt(below) == tick - 1) ++found;
        }
    }

    function tickAt(SqrtPrice price) external pure returns (int24) {
        return TickMath.tickAt(price);
    }

    /// @notice Appends every tick to two lists in turn, so that neither can grow in place, and then to a third alone.
    function append(
        int24[] calldata ticks
    ) external pure returns (int24[] memory a, int24[] memory b, int24[] memory c) {
        for (uint256 i = 0; i < ticks.length; ++i) {
            a = TickLists.append(a, ticks[i]);
            b = TickLists.append(b, ticks[i]);
        }
        for (uint256 i = 0; i < ticks.length; ++i) c = TickLists.append(c, ticks[i]);
    }
}
