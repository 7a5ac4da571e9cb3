// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Liquidity, Percentage, SqrtPrice} from "../types/Decimals.sol";
import {Curve} from "./Curve.sol";
import {Percentages} from "./Percentages.sol";

/// @notice One step of a swap: from a price toward a goal, at constant liquidity. No step passes its goal, or uses
/// more than the order's remainder.
/// @dev `amountIn` includes `fee`.
library Step {
    using Percentages for uint256;

    function exactIn(
        bool xToY,
        SqrtPrice price,
        SqrtPrice goal,
        Liquidity liquidity,
        uint256 remainder,
        Percentage feeRate
    ) internal pure returns (SqrtPrice next, uint256 amountIn, uint256 amountOut, uint256 fee) {
        if (liquidity.raw() == 0) return (goal, 0, 0, 0);

        // The price that the budget buys rounds back toward the start, so it gets to the goal exactly when the budget
        // covers the goal's cost.
        uint256 budget = remainder.restDown(feeRate);
        if (xToY) {
            next = Curve.priceAfterXInUp(price, liquidity, budget, goal);
            amountIn = Curve.deltaXUp(next, price, liquidity);
            amountOut = Curve.deltaYDown(next, price, liquidity);
        } else {
            next = Curve.priceAfterYInDown(price, liquidity, budget, goal);
            amountIn = Curve.deltaYUp(price, next, liquidity);
            amountOut = Curve.deltaXDown(price, next, liquidity);
        }
        // Cannot overflow: the input is within the budget.
        unchecked {
            fee = next == goal ? amountIn.partUp(feeRate) : remainder - amountIn;
            amountIn += fee;
        }
    }

    /// @dev Without liquidity the goal yields nothing and costs nothing, so the price jumps to it.
    function exactOut(
        bool xToY,
        SqrtPrice price,
        SqrtPrice goal,
        Liquidity liquidity,
        uint256 remainder,
        Percentage feeRate
    ) internal pure returns (SqrtPrice next, uint256 amountIn, uint256 amountOut, uint256 fee) {
        if (xToY) {
            amountOut = Curve.deltaYDown(goal, price, liquidity);
            next = remainder < amountOut ? Curve.priceAfterYOutDown(price, liquidity, remainder) : goal;
            amountIn = Curve.deltaXUp(next, price, liquidity);
        } else {
            amountOut = Curve.deltaXDown(price, goal, liquidity);
            next = remainder < amountOut ? Curve.priceAfterXOutUp(price, liquidity, remainder) : goal;
            amountIn = Curve.deltaYUp(price, next, liquidity);
        }
        // A price that the remainder decides rounds onward, so it yields at least the remainder.
        if (remainder < amountOut) amountOut = remainder;
        fee = amountIn.partUp(feeRate);
        // Cannot overflow: neither has more than 177 bits.
        unchecked {
            amountIn += fee;
        }
    }
}
