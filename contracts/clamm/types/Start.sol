// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice The first word of a packed swap: what is sold, until when, and which end of the trade is exact.
///
///   255  201       200      199      160 159            0
///   | zero  | exact output |  deadline  |  input token  |
///
/// The deadline is the last Unix second at which the trade may happen. One in milliseconds would spill into the
/// next bit, and read as an exact output, so pack the word with `Starts.pack`.
type Start is uint256;

using Starts for Start global;

/// @dev Every narrowing cast here cuts out a field.
library Starts {
    uint256 private constant DEADLINE_OFFSET = 160;
    uint256 private constant MODE_OFFSET = 200;

    function pack(address token, uint40 lastSecond, bool exactOutput) internal pure returns (Start) {
        uint256 mode = exactOutput ? 1 << MODE_OFFSET : 0;
        return Start.wrap(uint160(token) | (uint256(lastSecond) << DEADLINE_OFFSET) | mode);
    }

    function tokenIn(Start self) internal pure returns (address) {
        return address(uint160(Start.unwrap(self)));
    }

    function deadline(Start self) internal pure returns (uint256) {
        return uint40(Start.unwrap(self) >> DEADLINE_OFFSET);
    }

    /// @dev Only for a word without stray bits.
    function byAmountIn(Start self) internal pure returns (bool) {
        return Start.unwrap(self) >> MODE_OFFSET == 0;
    }

    function hasStrayBits(Start self) internal pure returns (bool) {
        return Start.unwrap(self) >> (MODE_OFFSET + 1) != 0;
    }
}
