// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolState} from "../State.sol";
import {Seconds} from "../types/Seconds.sol";
import {Span} from "../types/Span.sol";

/// @notice A pool's seconds per liquidity. They are written down only when the active liquidity is about to change.
/// @dev `span` is the pool's, which every caller has read already. Timestamps are cut to 40 bits and subtracted there.
/// Both are meant to wrap, though not for 34,000 years.
library Clock {
    function liveSeconds(PoolState storage pool, Span span) internal view returns (Seconds) {
        unchecked {
            return pool.secondsGlobal.accrue(uint40(block.timestamp) - pool.secondsUpdatedAt, span.liquidity());
        }
    }

    function advanceClock(PoolState storage pool, Span span) internal returns (Seconds secondsGlobal) {
        secondsGlobal = liveSeconds(pool, span);
        pool.secondsGlobal = secondsGlobal;
        pool.secondsUpdatedAt = uint40(block.timestamp);
    }
}
