// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IMeter} from "../interfaces/IMeter.sol";

uint256 constant WEEK = 1 weeks;

/// @dev A week's number has 16 bits, which last until the year 3226.
uint256 constant WEEK_NUMBERS = 2 ** 16;

/// @dev A meter runs this many weeks past the present one at most, which bounds what one swap may have to catch up on.
uint256 constant METER_HORIZON = 52;

/// @dev Shares of a second are counted with 88 binary places.
uint256 constant SECOND = 2 ** 88;

/// @notice Callers name a week by its first second. Storage knows it by its number, which is that over `WEEK`.
library Weeks {
    uint256 private constant MAX_COUNT = METER_HORIZON + 1;

    function present() internal view returns (uint256) {
        return block.timestamp / WEEK;
    }

    /// @notice How much of the present week has passed.
    function second() internal view returns (uint256) {
        return block.timestamp % WEEK;
    }

    /// @notice How much of any week has passed.
    function elapsed(uint256 week) internal view returns (uint256) {
        return Math.min(Math.zeroFloorSub(block.timestamp, week * WEEK), WEEK);
    }

    /// @notice The number of the first of a call's weeks.
    function first(uint256 firstWeek, uint256 weekCount) internal pure returns (uint256) {
        return firstWithin(firstWeek, weekCount, 0, WEEK_NUMBERS - 1);
    }

    /// @notice The same, for weeks that must all lie from one number to another.
    function firstWithin(
        uint256 firstWeek,
        uint256 weekCount,
        uint256 earliest,
        uint256 latest
    ) internal pure returns (uint256 week) {
        week = firstWeek / WEEK;
        bool isRun = firstWeek % WEEK == 0 && weekCount != 0 && weekCount <= MAX_COUNT;
        if (!isRun || week < earliest || week + weekCount - 1 > latest) {
            revert IMeter.InvalidWeeks(firstWeek, weekCount);
        }
    }
}
