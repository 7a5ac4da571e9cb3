// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice Where a position is: its range, and the two halves of its id, which never changes.
///
///   127           80 79        48 47        24 23         0
///   | serial number | pool index | upper tick | lower tick |
///
/// Serial numbers start at one in each pool, which spares new positions the write to a global counter.
type Place is uint128;

using Places for Place global;

/// @dev Every narrowing cast here cuts out a field, or keeps a tick to the width drawn above.
library Places {
    function pack(uint32 poolIndex_, uint48 serial_, int24 lower, int24 upper) internal pure returns (Place) {
        uint128 range = (uint128(uint24(upper)) << 24) | uint24(lower);
        return Place.wrap((uint128(serial_) << 80) | (uint128(poolIndex_) << 48) | range);
    }

    /// @notice The same id on another range.
    function withTicks(Place self, int24 lower, int24 upper) internal pure returns (Place) {
        return pack(poolIndex(self), serial(self), lower, upper);
    }

    /// @notice The same range, with another of its pool's ids.
    function withSerial(Place self, uint48 serial_) internal pure returns (Place) {
        return Place.wrap((uint128(serial_) << 80) | uint80(Place.unwrap(self)));
    }

    function ticks(Place self) internal pure returns (int24 lower, int24 upper) {
        return (int24(uint24(Place.unwrap(self))), int24(uint24(Place.unwrap(self) >> 24)));
    }

    function poolIndex(Place self) internal pure returns (uint32) {
        return uint32(Place.unwrap(self) >> 48);
    }

    function serial(Place self) internal pure returns (uint48) {
        return uint48(Place.unwrap(self) >> 80);
    }

    function id(Place self) internal pure returns (uint256) {
        return (uint256(poolIndex(self)) << 48) | serial(self);
    }

    /// @notice The pool index in an id. For a number that is no id, it may be too large to be one.
    function poolIndexOf(uint256 id_) internal pure returns (uint256) {
        return id_ >> 48;
    }
}
