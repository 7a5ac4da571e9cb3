// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Status} from "../types/Status.sol";

/// @notice The time-weighted average that moving bins follow. It counts in positions: ticks with 8 decimals.
/// @dev Nothing in an unchecked block here can overflow: positions and times have fewer than 48 bits.
library Average {
    int256 internal constant TICK = 1e8;
    int256 internal constant HALF_TICK = TICK / 2;

    /// @notice The average as of this block. It closes on the logged price, by one tick at most however long the wait.
    function current(Status status, uint256 lookback) internal view returns (int256) {
        unchecked {
            int256 saved = status.average();
            int256 gap = Math.clamp(status.loggedPrice() - saved, -TICK, TICK);
            uint256 elapsed = Math.min(block.timestamp - status.time(), lookback);
            return saved + Math.rawSDiv(gap * int256(elapsed), int256(lookback));
        }
    }

    function position(int256 tick, int256 fraction) internal pure returns (int256) {
        unchecked {
            return tick * TICK + fraction;
        }
    }

    /// @notice How far through its tick a root price is, from 0 to `TICK`.
    function fractionOf(uint256 price, uint256 lower, uint256 upper) internal pure returns (int256) {
        // A root price has at most 84 bits once it is confined to the tick.
        unchecked {
            return int256(Math.rawDiv(uint256(TICK) * (Math.clamp(price, lower, upper) - lower), upper - lower));
        }
    }

    /// @notice The tick that contains a position.
    function tickOf(int256 place) internal pure returns (int256) {
        unchecked {
            return (place < 0 ? place - (TICK - 1) : place) / TICK;
        }
    }
}
