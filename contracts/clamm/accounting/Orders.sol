// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Pools} from "../collections/Pools.sol";
import {Curve} from "../math/Curve.sol";
import {TickMath} from "../math/TickMath.sol";
import {PoolState} from "../State.sol";
import {Liquidity, SqrtPrice} from "../types/Decimals.sol";

/// @notice One limit order: where it goes, and how large it is.
library Orders {
    /// @notice The nearest range on which nothing is sold for less than `price` asks.
    function rangeAt(SqrtPrice price, uint16 spacing, bool sellsX) internal pure returns (int24 lower, int24 upper) {
        if (!TickMath.isPriceInBounds(price)) revert IClammErrors.InvalidOrderPrice(price);
        (int24 tick, int24 edge) = (TickMath.tickAt(price), TickMath.edge(spacing));
        if (tick < -edge || (tick >= edge && price > TickMath.sqrtPriceAt(edge))) {
            revert IClammErrors.InvalidOrderPrice(price);
        }

        // Cannot overflow: ticks are in bounds, and a spacing is at most 100.
        unchecked {
            (int24 below, int24 step) = (TickMath.roundDown(tick, spacing), int24(uint24(spacing)));
            if (sellsX) lower = TickMath.sqrtPriceAt(below) == price ? below : below + step;
            else lower = below - step;
            upper = lower + step;
        }

        // No swap crosses the last usable ticks.
        if (sellsX ? upper >= edge : lower <= -edge) revert IClammErrors.InvalidOrderPrice(price);
    }

    /// @notice The most liquidity that `amount` buys on a range which the pool's price has not entered.
    /// @dev Refuses an order whose fill would pay nothing.
    function size(
        PoolState storage pool,
        int24 lower,
        int24 upper,
        bool sellsX,
        uint256 amount
    ) internal view returns (Liquidity liquidity) {
        (SqrtPrice low, SqrtPrice high) = (TickMath.sqrtPriceAt(lower), TickMath.sqrtPriceAt(upper));
        uint256 proceeds;
        if (sellsX) {
            Pools.priceWithin(pool, SqrtPrice.wrap(0), low);
            liquidity = Curve.liquidityDown(low, low, high, amount, 0);
            proceeds = Curve.deltaYDown(low, high, liquidity);
        } else {
            Pools.priceWithin(pool, high, SqrtPrice.wrap(type(uint128).max));
            liquidity = Curve.liquidityDown(low, high, high, 0, amount);
            proceeds = Curve.deltaXDown(low, high, liquidity);
        }
        if (proceeds == 0) revert IClammErrors.NoGainSwap(amount);
    }
}
