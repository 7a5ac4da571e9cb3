// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Bitmap} from "../../common/Bitmap.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Tickmap} from "../collections/Tickmap.sol";
import {Percentages} from "../math/Percentages.sol";
import {Step} from "../math/Step.sol";
import {TickMath} from "../math/TickMath.sol";
import {TickState} from "../State.sol";
import {Liquidity, Percentage, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Span} from "../types/Span.sol";
import {TickLists} from "./TickLists.sol";

/// @notice An order on its way through one pool.
struct Trade {
    bool xToY;
    bool byAmountIn;
    SqrtPrice limit;
    Percentage feeRate;
    uint256 spacing;
    // Where it has got to.
    uint256 remainder;
    SqrtPrice price;
    Span span;
    // What it has done so far. `amountIn` includes `fee`.
    uint256 amountIn;
    uint256 amountOut;
    uint256 fee;
    int24[] ticks;
}

using Trades for Trade global;

/// @notice The rules of a swap. Nothing here writes storage, so quotes and swaps both run it.
library Trades {
    using Percentages for uint256;
    using TickLists for int24[];
    using Tickmap for Bitmap;

    /// @notice The initialised tick that the trade is heading for, or the last usable tick.
    function nextTick(Trade memory trade) internal pure returns (int24) {
        return trade.xToY ? trade.span.lowerTick() : trade.span.upperTick();
    }

    /// @notice Trades toward the next tick, or toward the limit if that comes first.
    /// @return fee This step's fee.
    /// @return mustCross Whether the price now stands on `tick`, and `cross` must come next.
    function step(Trade memory trade, int24 tick) internal pure returns (uint256 fee, bool mustCross) {
        SqrtPrice tickPrice = TickMath.sqrtPriceAt(tick);
        (bool xToY, SqrtPrice limit) = (trade.xToY, trade.limit);
        SqrtPrice price;
        (price, fee) = _moveToward(trade, (xToY ? limit > tickPrice : limit < tickPrice) ? limit : tickPrice);

        if (price == limit && trade.remainder != 0) revert IClammErrors.PriceLimitReached(limit, limit);
        if (price != tickPrice) return (fee, false);
        if (TickMath.isLast(tick, trade.spacing, xToY)) revert IClammErrors.TickLimitReached(tick);

        // A tick belongs to the range above it, so going down the trade crosses only with something left to trade.
        if (!xToY) return (fee, true);
        uint256 dust = trade.remainder;
        if ((trade.byAmountIn ? dust.restDown(trade.feeRate) : dust) != 0) return (fee, true);

        // It ends on the tick, and what is too little to trade is charged as fee. Cannot overflow, as in `_moveToward`.
        unchecked {
            trade.remainder = 0;
            trade.amountIn += dust;
            trade.fee += dust;
            return (fee + dust, false);
        }
    }

    /// @notice Moves on to the span beyond the tick at `index`.
    function cross(Trade memory trade, int24 index, TickState storage tick, Bitmap storage tickmap) internal view {
        trade.ticks = trade.ticks.append(index);
        int256 net = tick.liquidityNet;
        // Cannot overflow: the net has 128 bits.
        unchecked {
            trade.span =
                trade.xToY
                    ? trade.span.addLiquidity(-net).withTicks(tickmap.tickBelow(index, trade.spacing), index)
                    : trade.span.addLiquidity(net).withTicks(index, tickmap.tickAbove(index, trade.spacing));
        }
    }

    /// @notice Refuses a filled trade that pays out nothing, or whose totals are not token amounts.
    function check(Trade memory trade) internal pure {
        (uint256 amountIn, uint256 amountOut) = (trade.amountIn, trade.amountOut);
        if (amountIn > type(uint128).max) revert IClammErrors.AmountOverflow(amountIn);
        if (amountOut > type(uint128).max) revert IClammErrors.AmountOverflow(amountOut);
        if (amountOut == 0) revert IClammErrors.NoGainSwap(amountIn);
    }

    /// @dev This and the next two come only after `check`, which rules out overflow in their casts.
    function paid(Trade memory trade) internal pure returns (TokenAmount) {
        return TokenAmount.wrap(uint128(trade.amountIn));
    }

    function received(Trade memory trade) internal pure returns (TokenAmount) {
        return TokenAmount.wrap(uint128(trade.amountOut));
    }

    /// @notice Part of what was paid.
    function feePaid(Trade memory trade) internal pure returns (TokenAmount) {
        return TokenAmount.wrap(uint128(trade.fee));
    }

    function _moveToward(Trade memory trade, SqrtPrice goal) private pure returns (SqrtPrice price, uint256 fee) {
        (Liquidity liquidity, uint256 left, Percentage rate) = (trade.span.liquidity(), trade.remainder, trade.feeRate);
        uint256 amountIn;
        uint256 amountOut;
        // Cannot overflow: no step uses more than the remainder, and fewer than 2^21 steps add 178 bits each.
        unchecked {
            if (trade.byAmountIn) {
                (price, amountIn, amountOut, fee) = Step.exactIn(trade.xToY, trade.price, goal, liquidity, left, rate);
                trade.remainder = left - (amountIn + fee);
            } else {
                (price, amountIn, amountOut, fee) = Step.exactOut(trade.xToY, trade.price, goal, liquidity, left, rate);
                trade.remainder = left - amountOut;
            }
            trade.price = price;
            trade.amountIn += amountIn + fee;
            trade.amountOut += amountOut;
            trade.fee += fee;
        }
    }
}
