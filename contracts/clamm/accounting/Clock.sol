// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolState} from "../State.sol";
import {Seconds, SecondsLib} from "../types/Seconds.sol";
import {Span} from "../types/Span.sol";

/// @notice A pool's seconds per liquidity. They are written down only when the active liquidity is about to change.
/// In an untimed pool they stay zero, and a swap neither reads nor writes them.
/// @dev `span` is the pool's, which every caller has read already. Timestamps are cut to 40 bits and subtracted there.
/// Both are meant to wrap, though not for 34,000 years.
library Clock {
    function liveSeconds(PoolState storage pool, Span span) internal view returns (Seconds) {
        if (!span.keepsTime()) return SecondsLib.ZERO;
        unchecked {
            return pool.secondsGlobal.accrue(uint40(block.timestamp) - pool.secondsUpdatedAt, span.liquidity());
        }
    }

    function advanceClock(PoolState storage pool, Span span) internal returns (Seconds secondsGlobal) {
        if (!span.keepsTime()) return SecondsLib.ZERO;
        secondsGlobal = liveSeconds(pool, span);
        pool.secondsGlobal = secondsGlobal;
        pool.secondsUpdatedAt = uint40(block.timestamp);
    }

    /// @notice Makes an untimed pool count from now. Its ticks need no visit: zero in the pool and in all of them says
    /// that no time has passed on either side of any.
    function startClock(PoolState storage pool, Span span) internal {
        pool.span = span.withClock();
        pool.secondsUpdatedAt = uint40(block.timestamp);
    }
}
