// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {WEEK} from "./Weeks.sol";

/// @notice What a meter has counted of one week.
///
///   255          64 63        40 39          20 19           0
///   |    growth    | lower tick | idle seconds | seconds left |
///
/// The growth is seconds per unit of liquidity, with 172 binary places. A week has fewer than 2^20 seconds, so it fits
/// even for a liquidity of one. The tick is the highest initialised one that the price had passed at the last count.
///
/// Each second is left, idle or part of the growth, so the word is zero only for a week that is not metered.
type Tally is uint256;

using Tallies for Tally global;

/// @dev Every narrowing cast here cuts out a field, or keeps a tick to the width drawn above.
library Tallies {
    Tally internal constant NONE = Tally.wrap(0);

    uint256 private constant IDLE_OFFSET = 20;
    uint256 private constant TICK_OFFSET = 40;
    uint256 private constant GROWTH_OFFSET = 64;
    uint256 private constant GROWTH_PLACES = 172;
    uint256 private constant SECONDS_MASK = (1 << 20) - 1;
    uint256 private constant TICK_MASK = uint256(type(uint24).max) << TICK_OFFSET;

    /// @notice A week that is metered from one of its seconds on, and idle before.
    function startingAt(uint256 second) internal pure returns (Tally) {
        return Tally.wrap((second << IDLE_OFFSET) | (WEEK - second));
    }

    function exists(Tally self) internal pure returns (bool) {
        return Tally.unwrap(self) != 0;
    }

    /// @notice Whether some of the week has yet to be counted.
    function isOpen(Tally self) internal pure returns (bool) {
        return Tally.unwrap(self) & SECONDS_MASK != 0;
    }

    function isUntouched(Tally self) internal pure returns (bool) {
        return Tally.unwrap(self) & SECONDS_MASK == WEEK;
    }

    function idleSeconds(Tally self) internal pure returns (uint256) {
        return (Tally.unwrap(self) >> IDLE_OFFSET) & SECONDS_MASK;
    }

    function growth(Tally self) internal pure returns (uint256) {
        return Tally.unwrap(self) >> GROWTH_OFFSET;
    }

    /// @notice Whether the price counted as being at or above an initialised tick.
    function hasPassed(Tally self, int24 tick) internal pure returns (bool) {
        return tick <= int24(uint24(Tally.unwrap(self) >> TICK_OFFSET));
    }

    /// @notice Counts on to a second of the week, or to its end. The growth rounds down, in the funders' favour.
    /// @param liquidity What has been in range since the last count.
    function countedTo(Tally self, uint256 second, uint256 liquidity, int24 tick) internal pure returns (Tally) {
        // Cannot overflow, nor reach into another field: time runs forward, and no second is counted twice.
        unchecked {
            uint256 passed = (Tally.unwrap(self) & SECONDS_MASK) + second - WEEK;
            uint256 counted =
                liquidity == 0
                    ? passed << IDLE_OFFSET
                    : Math.rawDiv(passed << GROWTH_PLACES, liquidity) << GROWTH_OFFSET;
            uint256 word = (Tally.unwrap(self) & ~TICK_MASK) - passed + counted;
            return Tally.wrap(word | (uint256(uint24(tick)) << TICK_OFFSET));
        }
    }
}
