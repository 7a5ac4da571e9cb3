// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Percentage, SqrtPrice} from "./Decimals.sol";

/// @notice The terms on which a trade goes through one pool. They are never stored, and are one word because each
/// step of a swap reads them all.
///
///   255         128 127  82        81        80    79      64 63      0
///   | price limit | free  | by amount in | X to Y |  spacing  |   fee  |
///
/// A limit of zero is none.
type Terms is uint256;

using TermsLib for Terms global;

/// @dev Every narrowing cast here cuts out a field.
library TermsLib {
    uint256 private constant SPACING_OFFSET = 64;
    uint256 private constant DIRECTION_OFFSET = 80;
    uint256 private constant MODE_OFFSET = 81;
    uint256 private constant LIMIT_OFFSET = 128;

    /// @notice Terms without a limit.
    /// @dev The spacing is that of a pool, so it fits its field.
    function pack(Percentage fee, uint256 tickSpacing, bool sellsX, bool exactInput) internal pure returns (Terms) {
        uint256 flags = (SafeCast.toUint(sellsX) << DIRECTION_OFFSET) | (SafeCast.toUint(exactInput) << MODE_OFFSET);
        return Terms.wrap(fee.raw() | (tickSpacing << SPACING_OFFSET) | flags);
    }

    /// @dev Only for terms that have none yet.
    function withLimit(Terms self, SqrtPrice price) internal pure returns (Terms) {
        return Terms.wrap(Terms.unwrap(self) | (price.raw() << LIMIT_OFFSET));
    }

    function withFeeRate(Terms self, Percentage rate) internal pure returns (Terms) {
        return Terms.wrap((Terms.unwrap(self) & ~uint256(type(uint64).max)) | rate.raw());
    }

    function feeRate(Terms self) internal pure returns (Percentage) {
        return Percentage.wrap(uint64(Terms.unwrap(self)));
    }

    function spacing(Terms self) internal pure returns (uint256) {
        return uint16(Terms.unwrap(self) >> SPACING_OFFSET);
    }

    function xToY(Terms self) internal pure returns (bool) {
        return Terms.unwrap(self) & (1 << DIRECTION_OFFSET) != 0;
    }

    function byAmountIn(Terms self) internal pure returns (bool) {
        return Terms.unwrap(self) & (1 << MODE_OFFSET) != 0;
    }

    function limit(Terms self) internal pure returns (SqrtPrice) {
        return SqrtPrice.wrap(uint128(Terms.unwrap(self) >> LIMIT_OFFSET));
    }

    /// @notice Whichever comes first in the trade's direction: `price`, or the limit.
    function cap(Terms self, SqrtPrice price) internal pure returns (SqrtPrice nearer) {
        nearer = limit(self);
        if (nearer.raw() == 0 || (xToY(self) ? nearer < price : nearer > price)) nearer = price;
    }
}
