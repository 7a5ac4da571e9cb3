// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Percentage, SqrtPrice} from "./Decimals.sol";

/// @notice The terms on which a trade goes through one pool. It is never stored, and is one word because each step of a
/// swap reads all of it.
///
///   255         128 127  82        81        80    79      64 63      0
///   | price limit | free  | by amount in | X to Y |  spacing  |   fee  |
///
/// A limit of zero is none.
type Order is uint256;

using Orders for Order global;

library Orders {
    uint256 private constant SPACING_OFFSET = 64;
    uint256 private constant DIRECTION_OFFSET = 80;
    uint256 private constant MODE_OFFSET = 81;
    uint256 private constant LIMIT_OFFSET = 128;

    /// @notice An order without a limit.
    /// @dev The spacing is that of a pool, so it fits its field.
    function pack(Percentage fee, uint256 tickSpacing, bool sellsX, bool exactInput) internal pure returns (Order) {
        uint256 flags = (SafeCast.toUint(sellsX) << DIRECTION_OFFSET) | (SafeCast.toUint(exactInput) << MODE_OFFSET);
        return Order.wrap(fee.raw() | (tickSpacing << SPACING_OFFSET) | flags);
    }

    /// @dev Only for an order that has none yet.
    function withLimit(Order self, SqrtPrice price) internal pure returns (Order) {
        return Order.wrap(Order.unwrap(self) | (price.raw() << LIMIT_OFFSET));
    }

    function feeRate(Order self) internal pure returns (Percentage) {
        return Percentage.wrap(uint64(Order.unwrap(self)));
    }

    function spacing(Order self) internal pure returns (uint256) {
        return uint16(Order.unwrap(self) >> SPACING_OFFSET);
    }

    function xToY(Order self) internal pure returns (bool) {
        return Order.unwrap(self) & (1 << DIRECTION_OFFSET) != 0;
    }

    function byAmountIn(Order self) internal pure returns (bool) {
        return Order.unwrap(self) & (1 << MODE_OFFSET) != 0;
    }

    function limit(Order self) internal pure returns (SqrtPrice) {
        return SqrtPrice.wrap(uint128(Order.unwrap(self) >> LIMIT_OFFSET));
    }

    /// @notice Whichever comes first in the order's direction: `price`, or the limit.
    function cap(Order self, SqrtPrice price) internal pure returns (SqrtPrice nearer) {
        nearer = limit(self);
        if (nearer.raw() == 0 || (xToY(self) ? nearer < price : nearer > price)) nearer = price;
    }
}
