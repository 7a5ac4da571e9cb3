// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Entry, SECONDS_BITS, SECONDS_MASK, WEEK_OFFSET} from "./Entry.sol";

/// @notice What a position's first change of a week replaced: the entry before, and the liquidity that it had.
///
///   255  240 239     238 237       110 109      0
///   | week  | 0 | moved | liquidity   | offset  |
///
/// The word is zero for a position that was new. `moved` says that its old range has been noted too.
type Archive is uint256;

using Archives for Archive global;

library Archives {
    /// @dev These two fields lie where an entry has them.
    uint256 private constant WEEK_AND_OFFSET_MASK = (type(uint256).max << WEEK_OFFSET) | SECONDS_MASK;
    uint256 private constant MOVED = 1 << 238;

    /// @dev A position's liquidity has fewer than 128 bits.
    function pack(Entry before, uint256 liquidity_) internal pure returns (Archive) {
        return Archive.wrap((Entry.unwrap(before) & WEEK_AND_OFFSET_MASK) | (liquidity_ << SECONDS_BITS));
    }

    function exists(Archive self) internal pure returns (bool) {
        return Archive.unwrap(self) != 0;
    }

    /// @notice The entry before. Its week is over, so it is not young.
    function entry(Archive self) internal pure returns (Entry) {
        return Entry.wrap(Archive.unwrap(self) & WEEK_AND_OFFSET_MASK);
    }

    function liquidity(Archive self) internal pure returns (uint256) {
        // The cast cuts out the field.
        return uint128(Archive.unwrap(self) >> SECONDS_BITS);
    }

    function hasMoved(Archive self) internal pure returns (bool) {
        return Archive.unwrap(self) & MOVED != 0;
    }

    function withMove(Archive self) internal pure returns (Archive) {
        return Archive.wrap(Archive.unwrap(self) | MOVED);
    }
}
