// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice What a position had earned when it last changed, in the week of that change.
///
///   255  240 239         220 219          110 109      0
///   | week  | young until   | kept seconds   | offset  |
///
/// A position's seconds in a week are the offset, plus its liquidity times the growth inside its range. So a change of
/// liquidity is made up for in the offset, which wraps. A week has fewer than 2^108 shares of a second, which leaves
/// the top bit for a sum that rounding has taken below zero.
///
/// Before the second of the week that `young until` names, the position shows only its kept seconds.
type Entry is uint256;

using Entries for Entry global;

uint256 constant WEEK_OFFSET = 240;
uint256 constant SECONDS_BITS = 110;
uint256 constant SECONDS_MASK = (1 << SECONDS_BITS) - 1;

library Entries {
    /// @notice Stands in for a week in which the position did not change.
    Entry internal constant NONE = Entry.wrap(0);

    uint256 private constant YOUNG_OFFSET = 220;
    uint256 private constant YOUNG_MASK = (1 << 20) - 1;
    /// @dev Growth has 172 binary places, and seconds have 88.
    uint256 private constant EXTRA_PLACES = 84;

    /// @notice The entry of a position that has `earned` so far, and has `liquidity` from the growth `inside` on.
    function pack(
        uint256 week_,
        uint256 youngUntil_,
        uint256 kept_,
        uint256 earned,
        uint256 liquidity,
        uint256 inside
    ) internal pure returns (Entry) {
        // Meant to wrap. Negating before the shift rounds down, in the funders' favour.
        unchecked {
            uint256 offset = (earned + ((0 - liquidity * inside) >> EXTRA_PLACES)) & SECONDS_MASK;
            return
                Entry.wrap((week_ << WEEK_OFFSET) | (youngUntil_ << YOUNG_OFFSET) | (kept_ << SECONDS_BITS) | offset);
        }
    }

    function week(Entry self) internal pure returns (uint256) {
        return Entry.unwrap(self) >> WEEK_OFFSET;
    }

    function youngUntil(Entry self) internal pure returns (uint256) {
        return (Entry.unwrap(self) >> YOUNG_OFFSET) & YOUNG_MASK;
    }

    function kept(Entry self) internal pure returns (uint256) {
        return (Entry.unwrap(self) >> SECONDS_BITS) & SECONDS_MASK;
    }

    /// @notice The seconds of a position that has had `liquidity` since this entry, up to the growth `inside`.
    function earnedDown(Entry self, uint256 liquidity, uint256 inside) internal pure returns (uint256 earned) {
        // Meant to wrap, and what the sum carries beyond the offset is masked.
        unchecked {
            earned = (Entry.unwrap(self) + ((liquidity * inside) >> EXTRA_PLACES)) & SECONDS_MASK;
        }
        if (earned >> (SECONDS_BITS - 1) != 0) earned = 0;
    }
}
