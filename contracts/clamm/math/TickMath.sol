// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {SQRT_PRICE_ONE, SqrtPrice} from "../types/Decimals.sol";

/// @notice Ticks and their prices.
library TickMath {
    /// @notice The highest tick. Its price, about 2^127.7, fits 128 bits, so the product of two prices fits a word.
    int24 internal constant MAX_TICK = 665_455;

    /// @notice The highest usable tick at a spacing. Its negative is the lowest.
    function edge(uint256 spacing) internal pure returns (int24) {
        // Cannot overflow: the remainder is less than the spacing, which is at most 100.
        unchecked {
            return int24(MAX_TICK - int256(Math.rawMod(uint24(MAX_TICK), spacing)));
        }
    }

    /// @notice Whether a usable tick is the last one in a direction.
    function isLast(int256 tick, uint256 spacing, bool down) internal pure returns (bool) {
        // Cannot overflow: a tick has 24 bits, and the spacing is at most 100.
        unchecked {
            return (down ? -tick : tick) + int256(spacing) > MAX_TICK;
        }
    }

    function isInBounds(int24 tick) internal pure returns (bool) {
        return -MAX_TICK <= tick && tick <= MAX_TICK;
    }

    function isUsable(int24 tick, uint16 spacing) internal pure returns (bool) {
        return isInBounds(tick) && tick % int24(uint24(spacing)) == 0;
    }

    /// @notice P(tick) = 1.0001^(tick / 2), for a tick in bounds.
    /// @dev The factor for bit j is floor(2^128 / 1.0001^(2^j / 2)). The ratio never falls below 2^79, and the small
    /// factors come last, so the truncations together stay under one part in 1e23.
    function sqrtPriceAt(int24 tick) internal pure returns (SqrtPrice) {
        // Cannot overflow: the ratio is at most 2^128, each factor is less, and the result is at most P(MAX_TICK).
        unchecked {
            uint256 distance = Math.abs(tick);
            uint256 ratio = distance & 1 != 0 ? 340265354078544963557816517032075149313 : 1 << 128;
            if (distance & (1 << 1) != 0) ratio = (ratio * 340248342086729790484326174814286782777) >> 128;
            if (distance & (1 << 2) != 0) ratio = (ratio * 340214320654664324051920982716015181259) >> 128;
            if (distance & (1 << 3) != 0) ratio = (ratio * 340146287995602323631171512101879684303) >> 128;
            if (distance & (1 << 4) != 0) ratio = (ratio * 340010263488231146823593991679159461443) >> 128;
            if (distance & (1 << 5) != 0) ratio = (ratio * 339738377640345403697157401104375502015) >> 128;
            if (distance & (1 << 6) != 0) ratio = (ratio * 339195258003219555707034227454543997024) >> 128;
            if (distance & (1 << 7) != 0) ratio = (ratio * 338111622100601834656805679988414885970) >> 128;
            if (distance & (1 << 8) != 0) ratio = (ratio * 335954724994790223023589805789778977699) >> 128;
            if (distance & (1 << 9) != 0) ratio = (ratio * 331682121138379247127172139078559817299) >> 128;
            if (distance & (1 << 10) != 0) ratio = (ratio * 323299236684853023288211250268160618738) >> 128;
            if (distance & (1 << 11) != 0) ratio = (ratio * 307163716377032989948697243942600083928) >> 128;
            if (distance & (1 << 12) != 0) ratio = (ratio * 277268403626896220162999269216087595045) >> 128;
            if (distance & (1 << 13) != 0) ratio = (ratio * 225923453940442621947126027127485391332) >> 128;
            if (distance & (1 << 14) != 0) ratio = (ratio * 149997214084966997727330242082538205942) >> 128;
            if (distance & (1 << 15) != 0) ratio = (ratio * 66119101136024775622716233608466517925) >> 128;
            if (distance & (1 << 16) != 0) ratio = (ratio * 12847376061809297530290974190478138312) >> 128;
            if (distance & (1 << 17) != 0) ratio = (ratio * 485053260817066172746253684029974020) >> 128;
            if (distance & (1 << 18) != 0) ratio = (ratio * 691415978906521570653435304214167) >> 128;
            if (distance & (1 << 19) != 0) ratio = (ratio * 1404880482679654955896180642) >> 128;
            uint256 price = tick > 0 ? Math.rawDiv(SQRT_PRICE_ONE << 128, ratio) : (SQRT_PRICE_ONE * ratio) >> 128;
            return SqrtPrice.wrap(uint128(price));
        }
    }

    /// @notice The highest usable tick from `low` to `high` whose price is at most `price`. Both bounds are usable,
    /// and `low` qualifies.
    /// @dev Bisects, since only views need it, and so it cannot disagree with `sqrtPriceAt`.
    function tickAt(SqrtPrice price, int24 low, int24 high, uint16 spacing) internal pure returns (int24) {
        int24 step = int24(uint24(spacing));
        while (low < high) {
            int24 middle = high - ((high - low) / (2 * step)) * step;
            if (sqrtPriceAt(middle) > price) high = middle - step;
            else low = middle;
        }
        return low;
    }
}
