// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Bitmap} from "../../common/Bitmap.sol";
import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Pools} from "../collections/Pools.sol";
import {Tickmap} from "../collections/Tickmap.sol";
import {Percentages} from "../math/Percentages.sol";
import {Step} from "../math/Step.sol";
import {TickMath} from "../math/TickMath.sol";
import {ClammState, PoolState} from "../State.sol";
import {Percentage, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Span} from "../types/Span.sol";
import {Spot} from "../types/Spot.sol";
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

    /// @notice Checks an order, finds its pool, and begins an empty `trade` there.
    function beginAt(
        Trade memory trade,
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        uint256 amount,
        bool byAmountIn,
        SqrtPrice limit
    ) internal view returns (bytes32 poolId, PoolState storage pool, Spot spot) {
        if (amount == 0) revert IClammErrors.AmountIsZero();
        (poolId, pool, spot) = Pools.getSpot(state, key);
        SqrtPrice price = spot.sqrtPrice();
        if (!(xToY ? limit < price : limit > price)) revert IClammErrors.WrongLimit(price, limit);
        trade.begin(pool.span, price, key.feeTier.fee, key.feeTier.tickSpacing, xToY, amount, byAmountIn, limit);
    }

    /// @dev Fills in the caller's empty `trade`. Returning one would allocate a second.
    function begin(
        Trade memory trade,
        Span span,
        SqrtPrice price,
        Percentage feeRate,
        uint256 spacing,
        bool xToY,
        uint256 amount,
        bool byAmountIn,
        SqrtPrice limit
    ) internal pure {
        trade.xToY = xToY;
        trade.byAmountIn = byAmountIn;
        trade.limit = limit;
        trade.feeRate = feeRate;
        trade.spacing = spacing;
        trade.remainder = amount;
        trade.price = price;
        trade.span = span;
    }

    /// @notice The initialised tick that the trade is heading for, or the last usable tick.
    function nextTick(Trade memory trade) internal pure returns (int24) {
        return trade.span.nextTick(trade.xToY);
    }

    /// @notice Trades toward the next tick, or toward the limit if that comes first.
    /// @return mustCross Whether the price now stands on that tick, and `cross` must come next. If not, it is filled.
    function step(Trade memory trade) internal pure returns (bool mustCross) {
        SqrtPrice tickPrice = TickMath.sqrtPriceAt(trade.nextTick());
        (bool xToY, SqrtPrice limit) = (trade.xToY, trade.limit);
        (SqrtPrice price, uint256 amountIn, uint256 amountOut, uint256 fee) = Step.toward(
            xToY,
            trade.byAmountIn,
            trade.price,
            (xToY ? limit > tickPrice : limit < tickPrice) ? limit : tickPrice,
            trade.span.liquidity(),
            trade.remainder,
            trade.feeRate
        );
        trade.advance(price, amountIn, amountOut, fee);

        if (price == limit && trade.remainder != 0) revert IClammErrors.PriceLimitReached(limit, limit);
        return price == tickPrice && trade.arrive();
    }

    /// @notice Adds a step's result to the trade.
    function advance(
        Trade memory trade,
        SqrtPrice price,
        uint256 amountIn,
        uint256 amountOut,
        uint256 fee
    ) internal pure {
        // Cannot overflow: no step uses more than the remainder, and fewer than 2^21 steps add 178 bits each.
        unchecked {
            trade.remainder -= trade.byAmountIn ? amountIn : amountOut;
            trade.price = price;
            trade.amountIn += amountIn;
            trade.amountOut += amountOut;
            trade.fee += fee;
        }
    }

    /// @notice Decides what a trade does once its price stands on the next tick.
    /// @return mustCross Whether `cross` must come next. If not, the trade is filled.
    function arrive(Trade memory trade) internal pure returns (bool mustCross) {
        (int24 tick, bool xToY) = (trade.nextTick(), trade.xToY);
        if (TickMath.isLast(tick, trade.spacing, xToY)) revert IClammErrors.TickLimitReached(tick);

        // A tick belongs to the range above it, so going down the trade crosses only with something left to trade.
        if (!xToY) return true;
        uint256 dust = trade.remainder;
        if ((trade.byAmountIn ? dust.restDown(trade.feeRate) : dust) != 0) return true;

        // It ends on the tick, and what is too little to trade is charged as fee.
        trade.advance(trade.price, dust, 0, dust);
        return false;
    }

    /// @notice Moves on to the span beyond the tick at `index`, which adds `net` liquidity going up.
    function cross(Trade memory trade, int24 index, int256 net, Bitmap storage tickmap) internal view {
        trade.ticks = trade.ticks.append(index);
        // Cannot overflow: the net has 128 bits.
        unchecked {
            trade.span =
                trade.xToY
                    ? trade.span.addLiquidity(-net).withTicks(tickmap.tickBelow(index, trade.spacing), index)
                    : trade.span.addLiquidity(net).withTicks(index, tickmap.tickAbove(index, trade.spacing));
        }
    }

    /// @notice The output if the input is exact, otherwise the input.
    function otherEnd(Trade memory trade) internal pure returns (uint256) {
        return trade.byAmountIn ? trade.amountOut : trade.amountIn;
    }

    /// @dev This and the next two come only after `checkTotals`, which rules out overflow in their casts.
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

    /// @notice Refuses a filled trade that pays out nothing, or whose totals are not token amounts.
    function checkTotals(uint256 amountIn, uint256 amountOut) internal pure {
        if (amountIn > type(uint128).max) revert IClammErrors.AmountOverflow(amountIn);
        if (amountOut > type(uint128).max) revert IClammErrors.AmountOverflow(amountOut);
        if (amountOut == 0) revert IClammErrors.NoGainSwap(amountIn);
    }

    /// @notice A limit that no price reaches.
    function noLimit(bool xToY) internal pure returns (SqrtPrice) {
        return SqrtPrice.wrap(xToY ? 0 : type(uint128).max);
    }
}
