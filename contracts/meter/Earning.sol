// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Archive, Archives} from "./Archive.sol";
import {Counting} from "./Counting.sol";
import {Entries, Entry} from "./Entry.sol";
import {Meter, Past} from "./Meter.sol";
import {Tally} from "./Tally.sol";
import {WEEK, Weeks} from "./Weeks.sol";

/// @notice A position, as a meter sees it. One whose ticks are equal is always in range.
struct Earner {
    uint256 id;
    uint256 liquidity;
    int24 lower;
    int24 upper;
}

/// @notice What each position has earned of a meter's weeks.
/// @dev A position with no entry has always had its liquidity, so one that is older than its meter earns too.
library Earning {
    using Counting for Meter;

    /// @notice Records that a position is about to get another liquidity. What it has earned stays as it is, unless it
    /// shrinks while it is young.
    /// @param tally The present week's, just advanced, or none if the meter is off.
    /// @param youth For how many seconds growing makes it young.
    function record(Meter storage self, Tally tally, Earner memory earner, uint256 to, uint256 youth) internal {
        Entry entry = self.entries[earner.id];
        if (!tally.exists()) {
            // One entry after the last week is enough to tell what the position had until then.
            if (entry.week() > self.lastWeek) return;
            youth = 0;
        }
        (uint256 week, uint256 second) = (Weeks.present(), Weeks.second());
        if (entry.week() != week) {
            Archive archive = Archives.pack(entry, earner.liquidity);
            if (archive.exists()) self.pasts[earner.id][week].archive = archive;
            entry = Entries.NONE;
        }

        uint256 inside = self.growthInside(week, tally, earner.lower, earner.upper);
        uint256 earned = entry.earnedDown(earner.liquidity, inside);
        uint256 youngUntil = entry.youngUntil();
        uint256 kept = second < youngUntil ? entry.kept() : earned;
        if (to > earner.liquidity) {
            youngUntil = Math.min(second + youth, WEEK);
        } else if (earned > kept) {
            self.byWeek[week].forfeited += earned - kept;
            earned = kept;
        }
        self.entries[earner.id] = Entries.pack(week, youngUntil, kept, earned, to, inside);
    }

    /// @notice Notes the range that a position leaves, once it has been recorded as empty.
    /// @dev Only its first move since its latest archive concerns earlier weeks, and a new position has had none.
    function recordMove(Meter storage self, uint256 id, int24 lower, int24 upper) internal {
        Past storage past = _latestPast(self, id);
        Archive archive = past.archive;
        if (!archive.exists() || archive.hasMoved()) return;
        (past.archive, past.lower, past.upper) = (archive.withMove(), lower, upper);
    }

    /// @notice Erases a position that has just closed, if it opened after the meter's last week.
    function forget(Meter storage self, uint256 id) internal returns (bool forgotten) {
        forgotten = self.entries[id].week() > self.lastWeek && !_latestPast(self, id).archive.exists();
        if (forgotten) self.entries[id] = Entries.NONE;
    }

    /// @notice `IMeter.getSeconds`. It goes from the last week to the first, and takes `earner` back in time with it.
    /// @param active As for `Counting`, like `tick`.
    function earnedSeconds(
        Meter storage self,
        Earner memory earner,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 active,
        int24 tick
    ) internal view returns (uint256[] memory earned) {
        uint256 first = Weeks.first(firstWeek, weekCount);
        earned = new uint256[](weekCount);
        Entry entry = self.entries[earner.id];
        for (uint256 i = weekCount; i > 0;) {
            uint256 week = first + --i;
            while (entry.week() > week) entry = _stepBack(self.pasts[earner.id][entry.week()], earner);
            Entry own = entry.week() == week ? entry : Entries.NONE;

            if (Weeks.elapsed(week) < own.youngUntil()) {
                earned[i] = own.kept();
            } else if (earner.liquidity == 0) {
                earned[i] = own.earnedDown(0, 0);
            } else {
                Tally tally = self.tallyNow(week, active, tick);
                earned[i] = own.earnedDown(
                    earner.liquidity,
                    self.growthInside(week, tally, earner.lower, earner.upper)
                );
            }
        }
    }

    function _stepBack(Past storage past, Earner memory earner) private view returns (Entry) {
        Archive archive = past.archive;
        earner.liquidity = archive.liquidity();
        if (archive.hasMoved()) (earner.lower, earner.upper) = (past.lower, past.upper);
        return archive.entry();
    }

    function _latestPast(Meter storage self, uint256 id) private view returns (Past storage) {
        return self.pasts[id][self.entries[id].week()];
    }
}
