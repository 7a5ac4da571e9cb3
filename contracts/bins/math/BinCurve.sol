// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {MulDiv} from "../../common/MulDiv.sol";
import {Pair} from "../types/Pair.sol";
import {ONE} from "./Edges.sol";

/// @notice One tick's constant-product curve, L^2 = (A + L * lower)(B + L / upper), with 18 decimals throughout.
/// @dev The order of every rounding is fixed: other people's quoting code repeats it to the wei.
///
/// Nothing in an unchecked block here can overflow. Reserves are below 2^128, and below 2^135 when magnified. Root
/// prices and their inverses are below 2^84, and a tick is at least 5e-5 of its lower edge wide. So liquidity is below
/// 2^167, and the input that drains a tick is below 2^178, or below 2^155 where it is multiplied by a root above 1.
library BinCurve {
    /// @dev Reserves below this are magnified by 2^57 while liquidity is worked out, which keeps dust precise.
    uint256 private constant SMALL = 1 << 78;
    uint256 private constant MAGNIFICATION_BITS = 57;
    uint256 private constant ROOT_OF_ONE = 1e9;

    /// @notice The liquidity and root price that a tick's reserves imply. An empty tick stands at its lower edge.
    function solve(
        Pair reserves,
        uint256 lower,
        uint256 upper
    ) internal pure returns (uint256 liquidity, uint256 price) {
        (uint256 a, uint256 b) = reserves.both();
        uint256 bits = (a | b) < SMALL ? MAGNIFICATION_BITS : 0;
        unchecked {
            uint256 width = (upper - lower) << bits;
            if (a == 0) return (Math.rawDiv((((b << bits) * lower) / ONE) * upper, width), lower);
            if (b == 0) return (Math.rawDiv((a << bits) * ONE, width), upper);

            liquidity = Math.rawDiv(_root(a << bits, b << bits, lower, upper) * upper, width);
            uint256 virtualA = a + (liquidity * lower) / ONE;
            uint256 virtualB = b + Math.rawDiv(liquidity * ONE, upper);
            price = _sqrtWithin(ONE * Math.rawDiv(ONE * virtualA, virtualB), lower, upper);
        }
    }

    /// @notice The input, before the fee, that buys `amountOut` of a tick's reserve. Rounds in the pool's favour.
    function inputUp(uint256 liquidity, uint256 price, bool aIn, uint256 amountOut) internal pure returns (uint256) {
        // How far the root price falls, or its inverse when A is paid. It stays short of zero for any output that the
        // tick holds, and the checked subtractions stand guard over that.
        uint256 fall = _divUpOrZero(Math.rawMul(amountOut, ONE), liquidity);
        if (aIn) return Math.divUp(Math.rawMul(amountOut, price), _inverseDown(price) - fall);
        return Math.divUp(Math.rawMul(amountOut, ONE), Math.rawMul(price, price - fall) / ONE);
    }

    /// @notice What `amountIn` buys, after the fee. It is at most the input that drains the tick. Rounds in the pool's
    /// favour.
    function outputDown(uint256 liquidity, uint256 price, bool aIn, uint256 amountIn) internal pure returns (uint256) {
        unchecked {
            uint256 rise = _divUpOrZero(amountIn * ONE, liquidity + 1);
            if (aIn) return Math.rawDiv(amountIn * _inverseDown(price), rise + price);
            return Math.rawDiv(amountIn * price, rise + _divUpOrZero(ONE * ONE, price));
        }
    }

    /// @notice Roughly where `credit`, an input with its fee, leaves the root price. Only the average uses it.
    function priceAfter(uint256 liquidity, uint256 price, bool aIn, uint256 credit) internal pure returns (uint256) {
        unchecked {
            uint256 rise = Math.rawDiv(credit * ONE, Math.max(liquidity, 1));
            return aIn ? price + rise : _inverseDown(_inverseDown(price) + rise);
        }
    }

    /// @dev The positive root of the curve's quadratic, which is L * (upper - lower) / upper.
    function _root(uint256 a, uint256 b, uint256 lower, uint256 upper) private pure returns (uint256) {
        unchecked {
            uint256 half = (Math.rawDiv(a * ONE, upper) + (b * lower) / ONE) / 2;
            uint256 product = MulDiv.down(MulDiv.down(a, b, ONE), upper - lower, upper);
            return half + ROOT_OF_ONE * Math.sqrt(MulDiv.down(half, half, ONE) + product);
        }
    }

    /// @dev The square root, rounded down, and then confined to the tick. From above, Newton's method falls to that
    /// root and no further, and from so near a start as the upper edge it takes fewer steps than a general root does.
    function _sqrtWithin(uint256 square, uint256 lower, uint256 upper) private pure returns (uint256) {
        // Cannot overflow: a root of 2 or more halves the square, and only a square below 4 has a smaller one.
        unchecked {
            uint256 root = upper;
            while (true) {
                uint256 next = (root + Math.rawDiv(square, root)) >> 1;
                if (next >= root) break;
                root = next;
            }
            return Math.max(root, lower);
        }
    }

    /// @dev Rounds up, and gives zero for a divisor of zero, which only a dust tick's liquidity can be.
    function _divUpOrZero(uint256 x, uint256 divisor) private pure returns (uint256) {
        // Cannot overflow: a quotient that leaves a remainder is below `x`.
        unchecked {
            return Math.rawDiv(x, divisor) + SafeCast.toUint(Math.rawMod(x, divisor) != 0);
        }
    }

    function _inverseDown(uint256 price) private pure returns (uint256) {
        return Math.rawDiv(ONE * ONE, price);
    }
}
