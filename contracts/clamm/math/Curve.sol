// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {MulDiv} from "../../common/MulDiv.sol";
import {Liquidity, LIQUIDITY_ONE, SQRT_PRICE_ONE, SqrtPrice} from "../types/Decimals.sol";

/// @notice Amounts and prices along a curve of constant liquidity. Each formula rounds once, in the pool's favour:
/// `Up` is for what the pool receives, and `Down` for what it pays.
/// @dev Callers keep `low <= high`, prices within the tick range (2^31 to 2^127.8), liquidity below 2^148 and amounts
/// below 2^128. Under those bounds no unchecked operation here overflows, and no amount returned reaches 2^177.
library Curve {
    /// @dev Raw liquidity times this, over a raw price, is the virtual reserve of X.
    uint256 private constant X_SCALE = SQRT_PRICE_ONE / LIQUIDITY_ONE;

    /// @dev Raw liquidity times a raw price, over this, is the virtual reserve of Y.
    uint256 private constant Y_SCALE = SQRT_PRICE_ONE * LIQUIDITY_ONE;

    /// @dev More than a tick has room for, so a deposit that is cut to this is refused all the same.
    uint256 private constant LIQUIDITY_CEILING = 1 << 127;

    /// @notice L (high - low) / (low high)
    function deltaXUp(SqrtPrice low, SqrtPrice high, Liquidity liquidity) internal pure returns (uint256) {
        unchecked {
            return MulDiv.up(liquidity.raw() * X_SCALE, high.raw() - low.raw(), low.raw() * high.raw());
        }
    }

    function deltaXDown(SqrtPrice low, SqrtPrice high, Liquidity liquidity) internal pure returns (uint256) {
        unchecked {
            return MulDiv.down(liquidity.raw() * X_SCALE, high.raw() - low.raw(), low.raw() * high.raw());
        }
    }

    /// @notice L (high - low)
    function deltaYUp(SqrtPrice low, SqrtPrice high, Liquidity liquidity) internal pure returns (uint256) {
        unchecked {
            return MulDiv.up(liquidity.raw(), high.raw() - low.raw(), Y_SCALE);
        }
    }

    function deltaYDown(SqrtPrice low, SqrtPrice high, Liquidity liquidity) internal pure returns (uint256) {
        unchecked {
            return MulDiv.down(liquidity.raw(), high.raw() - low.raw(), Y_SCALE);
        }
    }

    /// @notice The most liquidity, up to 2^127, that costs at most `y` from `low` to `split`, and at most `x` from
    /// there to `high`.
    /// @dev What X buys is worked out last, and only if it is less: just under `high` it does not fit a word.
    function liquidityDown(
        SqrtPrice low,
        SqrtPrice split,
        SqrtPrice high,
        uint256 x,
        uint256 y
    ) internal pure returns (Liquidity) {
        unchecked {
            uint256 most = LIQUIDITY_CEILING;
            if (split > low) most = Math.min(most, (y * Y_SCALE) / (split.raw() - low.raw()));
            if (deltaXUp(split, high, Liquidity.wrap(most)) > x) {
                most = MulDiv.down(x, split.raw() * high.raw(), X_SCALE * (high.raw() - split.raw()));
            }
            return Liquidity.wrap(most);
        }
    }

    /// @notice p L / (L + p x), or `floor` if that is higher. Rounds up, so the trader moves the price less.
    /// @dev Needs some liquidity.
    function priceAfterXInUp(
        SqrtPrice price,
        Liquidity liquidity,
        uint256 x,
        SqrtPrice floor
    ) internal pure returns (SqrtPrice) {
        unchecked {
            uint256 scaled = liquidity.raw() * X_SCALE;
            uint256 next = MulDiv.up(scaled, price.raw(), scaled + price.raw() * x);
            // The cast cannot overflow: the price only falls.
            return SqrtPrice.wrap(uint128(Math.max(next, floor.raw())));
        }
    }

    /// @notice p + y / L, or `ceiling` if that is lower. Rounds down, so the trader moves the price less.
    /// @dev Needs some liquidity.
    function priceAfterYInDown(
        SqrtPrice price,
        Liquidity liquidity,
        uint256 y,
        SqrtPrice ceiling
    ) internal pure returns (SqrtPrice) {
        unchecked {
            uint256 next = price.raw() + Math.rawDiv(y * Y_SCALE, liquidity.raw());
            // The cast cannot overflow: the ceiling is a price.
            return SqrtPrice.wrap(uint128(Math.min(next, ceiling.raw())));
        }
    }

    /// @notice p L / (L - p x). Rounds up, so the trader pays for moving the price further.
    /// @dev `x` must be at most what moving to some higher price yields, which then bounds the result.
    function priceAfterXOutUp(SqrtPrice price, Liquidity liquidity, uint256 x) internal pure returns (SqrtPrice) {
        unchecked {
            uint256 scaled = liquidity.raw() * X_SCALE;
            return SqrtPrice.wrap(uint128(Math.fullMulDivUp(scaled, price.raw(), scaled - price.raw() * x)));
        }
    }

    /// @notice p - y / L. Rounds down, so the trader pays for moving the price further.
    /// @dev `y` must be at most what moving to some lower price yields, which then bounds the result.
    function priceAfterYOutDown(SqrtPrice price, Liquidity liquidity, uint256 y) internal pure returns (SqrtPrice) {
        unchecked {
            return SqrtPrice.wrap(uint128(price.raw() - Math.divUp(y * Y_SCALE, liquidity.raw())));
        }
    }
}
