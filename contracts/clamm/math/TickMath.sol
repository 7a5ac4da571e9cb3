// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {SQRT_PRICE_ONE, SqrtPrice} from "../types/Decimals.sol";

/// @notice Ticks and their prices.
library TickMath {
    /// @notice The highest tick. Its price, about 2^127.7, fits 128 bits, so the product of two prices fits a word.
    int24 internal constant MAX_TICK = 665_455;
    /// @dev P(-MAX_TICK) and P(MAX_TICK)
    uint256 private constant MIN_PRICE = 3552636207;
    uint256 private constant MAX_PRICE = 281481114768267672330498241910124948282;

    /// @dev The binary places of logarithms. At the last tick, cutting them there adds up to an error below 4e-26.
    uint256 private constant PLACES = 104;
    int256 private constant ONE = int256(1) << PLACES;
    /// @dev floor(ONE * ln(1.0001) / 2)
    int256 private constant LN_ROOT_STEP = 1014069777538722482790588335;
    /// @dev floor(ONE * ln(2))
    int256 private constant LN_2 = 14058695031733113177892216608771;

    /// @dev floor(1e18 * ln(1.0001) / 2)
    int256 private constant LN_ROOT_STEP_WAD = 49997500166654;
    /// @dev floor(1e18 * ln(1e6)), which is what a price's six further decimals add to its logarithm.
    int256 private constant LN_MILLION_WAD = 13815510557964274104;
    /// @dev The binary places of a tick's fraction, and a thousandth of a tick in them.
    uint256 private constant TICK_PLACES = 20;
    int256 private constant TICK_MARGIN = 1049;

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

    function isPriceInBounds(SqrtPrice price) internal pure returns (bool) {
        return MIN_PRICE <= price.raw() && price.raw() <= MAX_PRICE;
    }

    function isUsable(int24 tick, uint16 spacing) internal pure returns (bool) {
        return isInBounds(tick) && tick % int24(uint24(spacing)) == 0;
    }

    /// @notice P(tick) = 1.0001^(tick / 2), for a tick in bounds. Before it is rounded down, it is within one part in
    /// 1e24 of the true value.
    /// @dev That is 2^doublings * e^x, where x is what the doublings leave of the logarithm. With |x| < ln 2, e^x is
    /// (even + odd) / (even - odd), the Padé approximant of degree 9, in which x^k has the coefficient
    /// (18 - k)! / (k! (9 - k)!).
    function sqrtPriceAt(int24 tick) internal pure returns (SqrtPrice) {
        // Cannot overflow: |x| < 1, both sums stay below 2^35 before their binary places, and there are at most 48
        // doublings either way. `even` outweighs `odd`, so each cast is of a positive number, and the last of a price.
        unchecked {
            int256 logarithm = tick * LN_ROOT_STEP;
            (int256 doublings, int256 x) = (logarithm / LN_2, logarithm % LN_2);
            int256 square = _times(x, x);

            int256 even = 90 * square + 110_880 * ONE;
            even = _times(even, square) + 30_270_240 * ONE;
            even = _times(even, square) + 2_075_673_600 * ONE;
            even = _times(even, square) + 17_643_225_600 * ONE;

            int256 odd = square + 3_960 * ONE;
            odd = _times(odd, square) + 2_162_160 * ONE;
            odd = _times(odd, square) + 302_702_400 * ONE;
            odd = _times(odd, square) + 8_821_612_800 * ONE;
            odd = _times(odd, x);

            // Doubling the price is halving its divisor. The detour by 64 bits keeps both shifts positive.
            uint256 divisor = (uint256(even - odd) << 64) >> uint256(64 + doublings);
            return SqrtPrice.wrap(uint128(Math.rawDiv(SQRT_PRICE_ONE * uint256(even + odd), divisor)));
        }
    }

    /// @notice The highest tick whose price is at most `price`, which is in bounds.
    /// @dev The logarithm gives the tick and a fraction, with an error far below the margin that is added. So only a
    /// result within two margins above a whole number can be too high, and there `sqrtPriceAt` decides.
    function tickAt(SqrtPrice price) internal pure returns (int24 tick) {
        // Cannot overflow: a price has 128 bits, its logarithm 66, and the result is a tick in bounds.
        unchecked {
            int256 logarithm = Math.lnWad(int256(price.raw())) - LN_MILLION_WAD;
            int256 raised = (logarithm << TICK_PLACES) / LN_ROOT_STEP_WAD + TICK_MARGIN;
            tick = int24(raised >> TICK_PLACES);
            if (raised - (int256(tick) << TICK_PLACES) < 2 * TICK_MARGIN && sqrtPriceAt(tick) > price) --tick;
        }
    }

    /// @notice The highest usable tick at or below `tick`, which is no lower than the lowest.
    function roundDown(int24 tick, uint256 spacing) internal pure returns (int24) {
        // Cannot overflow: counted from the lowest usable tick, it is positive and has 21 bits.
        unchecked {
            return tick - int24(uint24(Math.rawMod(uint24(tick + edge(spacing)), spacing)));
        }
    }

    function _times(int256 a, int256 b) private pure returns (int256) {
        // Cannot overflow: `sqrtPriceAt` bounds both.
        unchecked {
            return (a * b) >> PLACES;
        }
    }
}
