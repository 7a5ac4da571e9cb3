// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Counting} from "../../meter/Counting.sol";
import {Earner, Earning} from "../../meter/Earning.sol";
import {Meter} from "../../meter/Meter.sol";
import {Tallies, Tally} from "../../meter/Tally.sol";
import {ClosedPosition, PoolState, PositionState} from "../State.sol";
import {Liquidity} from "../types/Decimals.sol";
import {Place} from "../types/Place.sol";
import {Span} from "../types/Span.sol";

/// @notice Tells a pool's meter what happens in the pool. Nothing here can revert, so no farm stops a swap or an exit.
library Metering {
    using Counting for Meter;
    using Earning for Meter;

    /// @dev Liquidity that came at the end of one block and left at the start of the next would earn a block's rewards
    /// and face no trade. So it must stay this long.
    uint256 private constant YOUTH = 5 minutes;

    /// @notice A swap in a pool whose meter is on has crossed some ticks, and no order has been filled yet.
    function recordCrossings(PoolState storage pool, Span spanBefore, int24[] calldata ticks) internal {
        Tally tally = _advance(pool, spanBefore);
        if (tally.exists()) pool.meter.turn(tally, ticks);
    }

    /// @notice A position, whose ticks are initialised, is about to get another liquidity.
    function recordResize(PoolState storage pool, PositionState memory position, Liquidity to) internal {
        Span span = pool.span;
        Tally tally = span.isMetering() ? _advance(pool, span) : Tallies.NONE;
        (int24 lower, int24 upper) = position.place.ticks();
        pool.meter.record(tally, Earner(position.place.id(), position.liquidity, lower, upper), to.raw(), YOUTH);
    }

    /// @notice A position has been emptied, and will take another range.
    function recordMove(PoolState storage pool, Place place) internal {
        (int24 lower, int24 upper) = place.ticks();
        pool.meter.recordMove(place.id(), lower, upper);
    }

    /// @notice A position has been emptied for good. What it earned stays with its last owner.
    function recordClose(PoolState storage pool, Place place, address owner) internal {
        if (!pool.span.isMetering() && pool.meter.forget(place.id())) return;
        (int24 lower, int24 upper) = place.ticks();
        pool.closed[place.id()] = ClosedPosition(owner, lower, upper);
    }

    /// @notice The liquidity that shares a second: what is in range, less the orders, which could never claim.
    /// @dev A book is one spacing wide and is filled once crossed, so those in range are those at the span's ends.
    /// Placing, closing and filling an order thus leave this figure as it was.
    function earningLiquidity(PoolState storage pool, Span span) internal view returns (uint256 liquidity) {
        liquidity = span.liquidity().raw();
        if (!span.hasOrders()) return liquidity;
        // Cannot overflow: both books are part of it.
        unchecked {
            return liquidity - pool.books[span.lowerTick()].liquidity - pool.books[span.upperTick()].liquidity;
        }
    }

    /// @dev Once the meter has run out, swaps stop paying for it.
    function _advance(PoolState storage pool, Span span) private returns (Tally tally) {
        tally = pool.meter.advance(earningLiquidity(pool, span), span.lowerTick());
        if (!tally.exists()) pool.span = pool.span.withMeterOff();
    }
}
