// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice How much a packed swap trades, and the worst that it accepts at its other end.
///
///   255             128 127               0
///   |      limit       |      amount       |
///
/// For an exact input, the amount is what the caller pays and the limit is the least output. For an exact output, the
/// amount is what the caller receives and the limit is the most input.
type Size is uint256;

using Sizes for Size global;

/// @dev Every narrowing cast here cuts out a field.
library Sizes {
    function pack(uint128 exact, uint128 worst) internal pure returns (Size) {
        return Size.wrap(exact | (uint256(worst) << 128));
    }

    function amount(Size self) internal pure returns (uint256) {
        return uint128(Size.unwrap(self));
    }

    function limit(Size self) internal pure returns (uint256) {
        return Size.unwrap(self) >> 128;
    }
}
