// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Ticks} from "../collections/Ticks.sol";
import {Curve} from "../math/Curve.sol";
import {TickMath} from "../math/TickMath.sol";
import {PoolState, PositionState} from "../State.sol";
import {Liquidity, SqrtPrice} from "../types/Decimals.sol";
import {Growth, Growths} from "../types/Growth.sol";
import {Place, Places} from "../types/Place.sol";
import {Span} from "../types/Span.sol";
import {Clock} from "./Clock.sol";
import {Fees} from "./Fees.sol";

/// @notice What a position holds in its pool: liquidity, the principal behind it, and fees.
/// @dev These functions change the pool and a copy of the position, which the caller then stores.
library Holdings {
    using Clock for PoolState;
    using Fees for PoolState;
    using Ticks for PoolState;

    /// @notice Gives a range the pool's next id.
    function newPlace(PoolState storage pool, int24 lowerTick, int24 upperTick) internal returns (Place) {
        return Places.pack(pool.index, newSerial(pool), lowerTick, upperTick);
    }

    function newSerial(PoolState storage pool) internal returns (uint48 serial) {
        serial = ++pool.positionsOpened;
        if (serial == 1) pool.openFeeBooks();
    }

    /// @notice Readies an empty position on a valid range for `resize`: it gets its ticks, and earns from now on.
    function anchor(PoolState storage pool, PositionState memory position, uint16 spacing) internal {
        (int24 lower, int24 upper) = position.place.ticks();
        Growth growthGlobal = pool.liveGrowth();
        pool.addTick(lower, spacing, growthGlobal);
        pool.addTick(upper, spacing, growthGlobal);
        position.growthInside = pool.growthInside(lower, upper, growthGlobal).stored();
    }

    /// @notice Sets a position's liquidity. Its fees must have been harvested first.
    function resize(PoolState storage pool, PositionState memory position, uint16 spacing, Liquidity to) internal {
        (int24 lower, int24 upper) = position.place.ticks();
        uint128 from = position.liquidity;
        bool lowerEmptied = pool.updateTick(lower, false, from, to);
        bool upperEmptied = pool.updateTick(upper, true, from, to);
        // From here on no cast can overflow: the ticks have bounded `to` below 2^127.
        position.liquidity = uint128(to.raw());

        Span span = pool.span;
        if (span.hasPassed(lower) && !span.hasPassed(upper)) {
            pool.settle(span);
            pool.advanceClock(span);
            pool.span = span.addLiquidity(int256(to.raw()) - int128(from));
        }
        if (lowerEmptied) pool.removeTick(lower, spacing);
        if (upperEmptied) pool.removeTick(upper, spacing);
    }

    /// @notice The fees that a position has earned, rounded down. The copy is marked as having been paid them.
    function harvest(
        PoolState storage pool,
        PositionState memory position
    ) internal view returns (uint256 feeX, uint256 feeY) {
        return harvestUpTo(position, growthIn(pool, position.place));
    }

    /// @notice The same, up to a growth inside its range that was noted earlier.
    function harvestUpTo(
        PositionState memory position,
        Growth inside
    ) internal pure returns (uint256 feeX, uint256 feeY) {
        Growth earned = inside - position.growthInside.load();
        position.growthInside = inside.stored();
        // Cannot overflow: both factors have 128 bits.
        unchecked {
            feeX = (earned.x() * position.liquidity) / Growths.SCALE;
            feeY = (earned.y() * position.liquidity) / Growths.SCALE;
        }
    }

    /// @notice The fee growth inside a range whose ticks are initialised, as of now.
    function growthIn(PoolState storage pool, Place place) internal view returns (Growth) {
        (int24 lower, int24 upper) = place.ticks();
        return pool.growthInside(lower, upper, pool.liveGrowth());
    }

    /// @notice What a deposit of `liquidity` on the position's range costs. Rounds in the pool's favour.
    function principalUp(
        PositionState memory position,
        SqrtPrice price,
        Liquidity liquidity
    ) internal pure returns (uint256 x, uint256 y) {
        (int24 lower, int24 upper) = position.place.ticks();
        (SqrtPrice low, SqrtPrice split, SqrtPrice high) = splitRange(lower, upper, price);
        return (Curve.deltaXUp(split, high, liquidity), Curve.deltaYUp(low, split, liquidity));
    }

    /// @notice What a withdrawal of `liquidity` pays. Rounds in the pool's favour.
    function principalDown(
        PositionState memory position,
        SqrtPrice price,
        Liquidity liquidity
    ) internal pure returns (uint256 x, uint256 y) {
        (int24 lower, int24 upper) = position.place.ticks();
        (SqrtPrice low, SqrtPrice split, SqrtPrice high) = splitRange(lower, upper, price);
        return (Curve.deltaXDown(split, high, liquidity), Curve.deltaYDown(low, split, liquidity));
    }

    /// @notice A range holds Y from `low` to `split`, and X from there to `high`.
    function splitRange(
        int24 lower,
        int24 upper,
        SqrtPrice price
    ) internal pure returns (SqrtPrice low, SqrtPrice split, SqrtPrice high) {
        (low, high) = (TickMath.sqrtPriceAt(lower), TickMath.sqrtPriceAt(upper));
        split = price;
        if (price < low) split = low;
        if (price > high) split = high;
    }
}
