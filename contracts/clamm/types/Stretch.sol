// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice A time that a pool spent at one tick.
///
///   127               64 63      40 39       0
///   | sum before `since` |   tick   |  since  |
///
/// The sum is that of tick × seconds since the oracle started. A tick has 21 bits with its sign and a time 40, so it
/// cannot overflow. No stretch is zero, since no time is.
type Stretch is uint128;

using Stretches for Stretch global;

/// @dev Every narrowing cast here cuts out a field, or keeps a value to the width drawn above.
library Stretches {
    uint128 private constant TICK_OFFSET = 40;
    uint128 private constant SUM_OFFSET = 64;

    /// @notice A stretch that begins now.
    function begin(int24 tick_, int256 sum) internal view returns (Stretch) {
        uint128 rest = (uint128(uint64(int64(sum))) << SUM_OFFSET) | (uint128(uint24(tick_)) << TICK_OFFSET);
        return Stretch.wrap(rest | uint40(block.timestamp));
    }

    function since(Stretch self) internal pure returns (uint256) {
        return uint40(Stretch.unwrap(self));
    }

    function tick(Stretch self) internal pure returns (int24) {
        return int24(uint24(Stretch.unwrap(self) >> TICK_OFFSET));
    }

    /// @notice The sum at a time within the stretch.
    function sumAt(Stretch self, uint256 time) internal pure returns (int256) {
        // Cannot overflow: the time is no earlier than `since`, and the product has 64 bits.
        unchecked {
            return int64(uint64(Stretch.unwrap(self) >> SUM_OFFSET)) + tick(self) * int256(time - since(self));
        }
    }
}
