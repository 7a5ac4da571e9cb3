// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IMeter} from "../interfaces/IMeter.sol";
import {Meter, MeterWeek} from "./Meter.sol";
import {Tallies, Tally} from "./Tally.sol";
import {METER_HORIZON, SECOND, WEEK, Weeks} from "./Weeks.sol";

/// @notice How a meter counts time: the seconds per unit of liquidity in each week, and on which side of each tick.
/// @dev A meter is advanced before its liquidity changes or a tick is crossed. So wherever a function takes `active`
/// and `tick`, the liquidity in range and the highest initialised tick that the price has passed, these have stood for
/// all the time that is not yet counted.
library Counting {
    /// @notice Counts the time up to now.
    /// @return tally The present week's. It does not exist if the meter has run out.
    function advance(Meter storage self, uint256 active, int24 tick) internal returns (Tally tally) {
        uint256 week = Weeks.present();
        MeterWeek storage present = self.byWeek[week];
        tally = present.tally;
        if (!tally.exists()) {
            _closeUpTo(self, self.lastWeek, active, tick);
            return tally;
        }

        if (tally.isUntouched()) _closeUpTo(self, week - 1, active, tick);
        tally = tally.countedTo(Weeks.second(), active, tick);
        present.tally = tally;
    }

    /// @notice `IMeter.extendMeter`, after which the meter is running.
    function extend(Meter storage self, bytes32 farm, uint256 lastWeek, uint256 active, int24 tick) internal {
        uint256 present = Weeks.present();
        uint256 last = Weeks.firstWithin(lastWeek, 1, present, present + METER_HORIZON);
        uint256 week = self.lastWeek;
        if (last <= week) return;

        // Cannot overflow, and nor can the casts: these are weeks' numbers, and the present one is not zero.
        unchecked {
            // The open weeks must stay one run, and within the horizon, however seldom the meter is advanced.
            if (week < present || last - self.openFrom > METER_HORIZON) {
                _closeUpTo(self, Math.min(week, present - 1), active, tick);
                self.openFrom = uint16(present);
            }
            if (week < present) {
                week = present;
                self.byWeek[week].tally = Tallies.startingAt(Weeks.second());
            }
            while (week < last) self.byWeek[++week].tally = Tallies.startingAt(0);
            self.lastWeek = uint16(last);
        }
        emit IMeter.MeterExtended(farm, lastWeek);
    }

    /// @notice The price has crossed these ticks, so each one's other side is now its outside.
    /// @param tally The present week's, just advanced.
    function turn(Meter storage self, Tally tally, int24[] calldata ticks) internal {
        mapping(int24 => uint256) storage outside = self.byWeek[Weeks.present()].outside;
        // Meant to wrap.
        unchecked {
            for (uint256 i = 0; i < ticks.length; ++i) {
                int24 tick = ticks[i];
                outside[tick] = tally.growth() - outside[tick];
            }
        }
    }

    /// @notice A week's tally as it would be after an advance.
    function tallyNow(
        Meter storage self,
        uint256 week,
        uint256 active,
        int24 tick
    ) internal view returns (Tally tally) {
        tally = self.byWeek[week].tally;
        if (tally.isOpen()) tally = tally.countedTo(Weeks.elapsed(week), active, tick);
    }

    /// @notice A week's growth between two initialised ticks, up to a constant. Equal ticks stand for every price.
    function growthInside(
        Meter storage self,
        uint256 week,
        Tally tally,
        int24 lower,
        int24 upper
    ) internal view returns (uint256) {
        if (lower == upper || !tally.exists()) return tally.growth();
        mapping(int24 => uint256) storage outside = self.byWeek[week].outside;
        (uint256 atLower, uint256 atUpper) = (outside[lower], outside[upper]);
        // Meant to wrap.
        unchecked {
            if (!tally.hasPassed(lower)) return atLower - atUpper;
            return tally.hasPassed(upper) ? atUpper - atLower : tally.growth() - atLower - atUpper;
        }
    }

    /// @notice `IMeter.getIdleSeconds`.
    function idleSeconds(
        Meter storage self,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 active
    ) internal view returns (uint256[] memory idle) {
        uint256 week = Weeks.first(firstWeek, weekCount);
        idle = new uint256[](weekCount);
        for (uint256 i = 0; i < weekCount; ++i) {
            Tally tally = tallyNow(self, week + i, active, 0);
            idle[i] =
                tally.exists()
                    ? tally.idleSeconds() * SECOND + self.byWeek[week + i].forfeited
                    : Weeks.elapsed(week + i) * SECOND;
        }
    }

    /// @notice `IMeter.getMeterEnd`.
    function end(Meter storage self) internal view returns (uint256) {
        return uint256(self.lastWeek) * WEEK;
    }

    /// @dev Counts a past week to its end, and likewise the open ones before it.
    function _closeUpTo(Meter storage self, uint256 week, uint256 active, int24 tick) private {
        // Cannot overflow: week zero is never open.
        unchecked {
            for (; ; --week) {
                MeterWeek storage past = self.byWeek[week];
                Tally tally = past.tally;
                if (!tally.isOpen()) return;
                past.tally = tally.countedTo(WEEK, active, tick);
            }
        }
    }
}
