// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Bitmap} from "../../common/Bitmap.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Clock} from "../accounting/Clock.sol";
import {TickMath} from "../math/TickMath.sol";
import {PoolState, TickState} from "../State.sol";
import {Liquidity} from "../types/Decimals.sol";
import {Growth, Growths} from "../types/Growth.sol";
import {Seconds} from "../types/Seconds.sol";
import {Span} from "../types/Span.sol";
import {Tickmap} from "./Tickmap.sol";

/// @notice The ticks on which positions end. Adding and removing one keeps the tickmap and the pool's span in step.
library Ticks {
    using Clock for PoolState;
    using Tickmap for Bitmap;

    /// @dev A position weighs its liquidity in these units, rounded up. With 24 bits of weight, the positions on a
    /// tick sum to less than 2^127, so any part of them fits `liquidityNet` and no removal can overflow.
    uint256 private constant WEIGHT_UNIT = 1 << 103;

    /// @notice Initialises a tick unless a position ends on it already. All history counts as having happened below.
    function addTick(PoolState storage pool, int24 index, uint16 spacing, Growth growthGlobal) internal {
        TickState storage tick = pool.ticks[index];
        if (tick.weight != 0) return;

        pool.tickmap.flipTick(index, spacing);
        Span span = pool.span;
        if (TickMath.sqrtPriceAt(index) > pool.spot.sqrtPrice()) {
            tick.growthOutside = Growths.ZERO.stored();
            if (index < span.upperTick()) pool.span = span.withTicks(span.lowerTick(), index);
        } else {
            tick.growthOutside = growthGlobal.stored();
            if (span.keepsTime()) tick.secondsOutside = pool.liveSeconds(span);
            if (index > span.lowerTick()) pool.span = span.withTicks(index, span.upperTick());
        }
    }

    /// @notice Records that a position which ends on a tick went from one liquidity to another.
    /// @return emptied Whether no position is left, so that the tick must be removed.
    function updateTick(
        PoolState storage pool,
        int24 index,
        bool isUpperEnd,
        uint128 from,
        Liquidity to
    ) internal returns (bool emptied) {
        TickState storage tick = pool.ticks[index];
        // Cannot overflow: the weight includes `from`, and once it has passed its check it bounds `to` and the net.
        unchecked {
            uint256 weight = tick.weight - Math.divUp(from, WEIGHT_UNIT) + Math.divUp(to.raw(), WEIGHT_UNIT);
            if (weight > type(uint24).max) revert IClammErrors.InvalidTickLiquidity(index, to);
            int128 delta = int128(uint128(to.raw())) - int128(from);
            tick.liquidityNet += isUpperEnd ? -delta : delta;
            tick.weight = uint24(weight);
            return weight == 0;
        }
    }

    function removeTick(PoolState storage pool, int24 index, uint16 spacing) internal {
        delete pool.ticks[index];
        pool.tickmap.flipTick(index, spacing);
        Span span = pool.span;
        if (index == span.lowerTick()) {
            pool.span = span.withTicks(pool.tickmap.tickBelow(index, spacing), span.upperTick());
        } else if (index == span.upperTick()) {
            pool.span = span.withTicks(span.lowerTick(), pool.tickmap.tickAbove(index, spacing));
        }
    }

    function getTick(PoolState storage pool, int24 index) internal view returns (TickState storage tick) {
        tick = pool.ticks[index];
        if (tick.weight == 0) revert IClammErrors.TickNotFound(index);
    }

    /// @notice The price has crossed, so the tick's other side is now its outside.
    /// @return net The liquidity that crossing upward adds, which shares a word with the seconds.
    function turn(
        TickState storage tick,
        Span span,
        Growth growthGlobal,
        Seconds secondsGlobal
    ) internal returns (int256 net) {
        tick.growthOutside = (growthGlobal - tick.growthOutside.load()).stored();
        net = tick.liquidityNet;
        if (span.keepsTime()) tick.secondsOutside = secondsGlobal - tick.secondsOutside;
    }

    /// @notice Fee growth between two initialised ticks, up to a constant.
    function growthInside(
        PoolState storage pool,
        int24 lower,
        int24 upper,
        Growth growthGlobal
    ) internal view returns (Growth) {
        Span span = pool.span;
        Growth atLower = pool.ticks[lower].growthOutside.load();
        Growth atUpper = pool.ticks[upper].growthOutside.load();
        if (!span.hasPassed(lower)) return atLower - atUpper;
        return span.hasPassed(upper) ? atUpper - atLower : growthGlobal - atLower - atUpper;
    }

    /// @notice Seconds per liquidity between two initialised ticks of a timed pool, up to a constant.
    function secondsInside(PoolState storage pool, int24 lower, int24 upper) internal view returns (Seconds) {
        Span span = pool.span;
        Seconds atLower = pool.ticks[lower].secondsOutside;
        Seconds atUpper = pool.ticks[upper].secondsOutside;
        if (!span.hasPassed(lower)) return atLower - atUpper;
        return span.hasPassed(upper) ? atUpper - atLower : pool.liveSeconds(span) - atLower - atUpper;
    }
}
