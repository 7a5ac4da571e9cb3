// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {DynamicArrayLib} from "solady/src/utils/DynamicArrayLib.sol";
import {Bitmap} from "../../common/Bitmap.sol";
import {FeeTier, PoolKey, SwapResult} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../../interfaces/clamm/IClammEvents.sol";
import {Clock} from "../accounting/Clock.sol";
import {Fees} from "../accounting/Fees.sol";
import {Pools} from "../collections/Pools.sol";
import {Tickmap} from "../collections/Tickmap.sol";
import {Ticks} from "../collections/Ticks.sol";
import {Amounts} from "../math/Amounts.sol";
import {Percentages} from "../math/Percentages.sol";
import {Step} from "../math/Step.sol";
import {TickMath} from "../math/TickMath.sol";
import {ClammState, PoolState, TickState} from "../State.sol";
import {Crossing, Crossings} from "../types/Crossing.sol";
import {Percentage, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Seconds} from "../types/Seconds.sol";
import {Span} from "../types/Span.sol";
import {Spots} from "../types/Spot.sol";

/// @notice A swap in one pool, worked out but not yet made.
/// @param span Where it ends.
/// @param crossings Each a `Crossing`, in order.
struct Trade {
    SwapResult result;
    Span span;
    DynamicArrayLib.DynamicArray crossings;
}

/// @notice The swap loop. A quote is `plan` alone and a swap is `plan` then `commit`, so the two cannot differ.
library Swaps {
    using Amounts for uint256;
    using Clock for PoolState;
    using DynamicArrayLib for DynamicArrayLib.DynamicArray;
    using Fees for PoolState;
    using Percentages for uint256;
    using Pools for ClammState;
    using Tickmap for Bitmap;
    using Ticks for TickState;

    /// @notice The limit that never stops a swap.
    function noLimit(bool xToY) internal pure returns (SqrtPrice) {
        return SqrtPrice.wrap(xToY ? 0 : type(uint128).max);
    }

    function plan(
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice limit
    ) internal view returns (Trade memory trade) {
        if (amount.raw() == 0) revert IClammErrors.AmountIsZero();
        (bytes32 poolId, PoolState storage pool) = state.getPool(key);
        SqrtPrice price = pool.spot.sqrtPrice();
        if (!(xToY ? limit < price : limit > price)) revert IClammErrors.WrongLimit(price, limit);

        trade.result.poolId = poolId;
        trade.result.startSqrtPrice = price;
        trade.span = pool.span;
        _walk(pool, key.feeTier, xToY, amount.raw(), byAmountIn, limit, trade);
        if (trade.result.amountOut.raw() == 0) revert IClammErrors.NoGainSwap(trade.result.amountIn.raw());

        uint256 count = trade.crossings.length();
        if (count == 0) return trade;
        int24[] memory ticks = trade.result.ticks = new int24[](count);
        for (uint256 i = 0; i < count; ++i) ticks[i] = Crossing.wrap(trade.crossings.get(i)).tick();
    }

    /// @notice Writes a planned trade to its pool, and logs it. Moves no tokens.
    function commit(ClammState storage state, Trade memory trade, bool xToY) internal {
        SwapResult memory result = trade.result;
        PoolState storage pool = state.pools[result.poolId];
        (uint256 feeX, uint256 feeY) = pool.spot.unsettledFees();
        uint256 fee = result.fee.raw();

        // Cannot overflow: the fees have 64 and 128 bits, and those settled at crossings are part of the total.
        unchecked {
            if (result.ticks.length != 0) {
                fee -= _crossAll(pool, trade, xToY, feeX, feeY);
                (feeX, feeY) = (0, 0);
                emit IClammEvents.TicksCrossed(result.poolId, msg.sender, result.ticks);
            }
            if (xToY) feeX += fee;
            else feeY += fee;
        }
        if (feeX | feeY > Spots.MAX_FEE) {
            pool.book(trade.span, feeX, feeY);
            (feeX, feeY) = (0, 0);
        }
        pool.spot = Spots.pack(result.targetSqrtPrice, feeX, feeY);

        emit IClammEvents.Swap(
            result.poolId,
            msg.sender,
            xToY,
            result.amountIn,
            result.amountOut,
            result.fee,
            result.startSqrtPrice,
            result.targetSqrtPrice
        );
    }

    /// @dev Steps from tick to tick until the order is filled.
    function _walk(
        PoolState storage pool,
        FeeTier calldata tier,
        bool xToY,
        uint256 remainder,
        bool byAmountIn,
        SqrtPrice limit,
        Trade memory trade
    ) private view {
        SqrtPrice price = trade.result.startSqrtPrice;
        (uint256 totalIn, uint256 totalOut, uint256 totalFee) = (0, 0, 0);

        // Cannot overflow: no step uses more than the remainder, and fewer than 2^21 steps add 178 bits each.
        unchecked {
            while (remainder != 0) {
                int24 tick = xToY ? trade.span.lowerTick() : trade.span.upperTick();
                SqrtPrice tickPrice = TickMath.sqrtPriceAt(tick);
                SqrtPrice goal = (xToY ? limit > tickPrice : limit < tickPrice) ? limit : tickPrice;

                uint256 amountIn;
                uint256 amountOut;
                uint256 fee;
                (price, amountIn, amountOut, fee) = byAmountIn
                    ? Step.exactIn(xToY, price, goal, trade.span.liquidity(), remainder, tier.fee)
                    : Step.exactOut(xToY, price, goal, trade.span.liquidity(), remainder, tier.fee);
                remainder -= byAmountIn ? amountIn + fee : amountOut;
                if (price == limit && remainder != 0) revert IClammErrors.PriceLimitReached(price, limit);

                if (price == tickPrice) {
                    int24 edge = TickMath.edge(tier.tickSpacing);
                    if (tick == (xToY ? -edge : edge)) revert IClammErrors.TickLimitReached(tick);

                    if (!xToY || (byAmountIn ? remainder.restDown(tier.fee) : remainder) != 0) {
                        trade.crossings.p(Crossing.unwrap(Crossings.pack(tick, fee)));
                        trade.span = _spanBeyond(pool, trade.span, tick, tier.tickSpacing, xToY);
                    } else {
                        // A tick belongs to the range above it, so the swap ends here. Dust that buys nothing is fee.
                        fee += remainder;
                        remainder = 0;
                    }
                }
                totalIn += amountIn + fee;
                totalOut += amountOut;
                totalFee += fee;
            }
        }

        SwapResult memory result = trade.result;
        result.amountIn = totalIn.toTokenAmount();
        result.amountOut = totalOut.toTokenAmount();
        result.fee = totalFee.toTokenAmount();
        result.targetSqrtPrice = price;
    }

    /// @dev The span on the far side of a tick.
    function _spanBeyond(
        PoolState storage pool,
        Span span,
        int24 tick,
        uint16 spacing,
        bool xToY
    ) private view returns (Span) {
        span = span.addLiquidity(pool.ticks[tick].liquidityChange(xToY));
        if (xToY) return span.withTicks(pool.tickmap.tickBelow(tick, spacing), tick);
        return span.withTicks(tick, pool.tickmap.tickAbove(tick, spacing));
    }

    /// @dev Settles at each crossing and turns its tick. `feeX` and `feeY` were waiting from earlier swaps.
    /// @return settled How much of this swap's fee that took care of.
    function _crossAll(
        PoolState storage pool,
        Trade memory trade,
        bool xToY,
        uint256 feeX,
        uint256 feeY
    ) private returns (uint256 settled) {
        Seconds secondsGlobal = pool.advanceClock();
        Span span = pool.span;
        uint256 count = trade.crossings.length();
        for (uint256 i = 0; i < count; ++i) {
            Crossing crossing = Crossing.wrap(trade.crossings.get(i));
            // Cannot overflow: these fees are part of a total of 128 bits.
            unchecked {
                settled += crossing.fee();
                if (xToY) feeX += crossing.fee();
                else feeY += crossing.fee();
            }
            TickState storage tick = pool.ticks[crossing.tick()];
            tick.turn(pool.book(span, feeX, feeY), secondsGlobal);
            span = span.addLiquidity(tick.liquidityChange(xToY));
            (feeX, feeY) = (0, 0);
        }
        pool.span = trade.span;
    }
}
