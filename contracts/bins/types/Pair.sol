// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";

/// @notice An amount of each of a pool's two tokens.
///
///   255             128 127               0
///   |        B         |        A         |
type Pair is uint256;

using Pairs for Pair global;

library Pairs {
    /// @notice The most that a reserve, or a supply of shares, can be.
    uint256 internal constant MAX = type(uint128).max;

    function pack(uint256 a, uint256 b) internal pure returns (Pair) {
        if ((a | b) > MAX) revert IBinPoolErrors.PoolReservesExceedMaximum(a > MAX ? a : b);
        return Pair.wrap(a | (b << 128));
    }

    /// @notice Narrows a loan or a supply of shares to the width of a reserve.
    function toUint128(uint256 amount) internal pure returns (uint128) {
        if (amount > MAX) revert IBinPoolErrors.PoolValueExceedsBits(amount, 128);
        return uint128(amount);
    }

    function isEmpty(Pair self) internal pure returns (bool) {
        return Pair.unwrap(self) == 0;
    }

    function both(Pair self) internal pure returns (uint256 a, uint256 b) {
        return (Pair.unwrap(self) & MAX, Pair.unwrap(self) >> 128);
    }

    function side(Pair self, bool isA) internal pure returns (uint256) {
        return isA ? Pair.unwrap(self) & MAX : Pair.unwrap(self) >> 128;
    }

    function plus(Pair self, uint256 moreA, uint256 moreB) internal pure returns (Pair) {
        (uint256 a, uint256 b) = both(self);
        return pack(a + moreA, b + moreB);
    }

    function minus(Pair self, uint256 lessA, uint256 lessB) internal pure returns (Pair) {
        (uint256 a, uint256 b) = both(self);
        return pack(a - lessA, b - lessB);
    }

    /// @notice Adds to one side, A if `aIn`, and takes from the other.
    function traded(Pair self, bool aIn, uint256 amountIn, uint256 amountOut) internal pure returns (Pair) {
        (uint256 a, uint256 b) = both(self);
        // No amount reaches 2^255. So a sum cannot overflow, and a difference that wraps is far too large for `pack`.
        unchecked {
            return aIn ? pack(a + amountIn, b - amountOut) : pack(a - amountOut, b + amountIn);
        }
    }
}
