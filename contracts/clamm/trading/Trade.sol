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
import {Liquidity, Percentage, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Span} from "../types/Span.sol";
import {Spot} from "../types/Spot.sol";
import {Terms, TermsLib} from "../types/Terms.sol";
import {TickLists} from "./TickLists.sol";

/// @notice An order on its way through one pool.
struct Trade {
    Terms terms;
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

    /// @notice Checks an order, and finds its pool.
    /// @param trade Is empty, and is filled in. Returning it would allocate a second one.
    function begin(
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

        trade.terms = TermsLib.pack(key.feeTier.fee, key.feeTier.tickSpacing, xToY, byAmountIn).withLimit(limit);
        (trade.remainder, trade.price, trade.span) = (amount, price, pool.span);
    }

    /// @notice The initialised tick that the trade is heading for, or the last usable tick.
    function nextTick(Trade memory trade) internal pure returns (int24) {
        return trade.span.nextTick(trade.terms.xToY());
    }

    /// @notice Trades toward `tick`, the next one, or toward the limit if that comes first.
    /// @return mustCross Whether the price now stands on `tick`, and `cross` must come next. If not, it is filled.
    function step(Trade memory trade, int24 tick) internal pure returns (bool mustCross) {
        Terms terms = trade.terms;
        SqrtPrice tickPrice = TickMath.sqrtPriceAt(tick);
        SqrtPrice price = _moveToward(trade, terms, terms.cap(tickPrice));

        if (price == terms.limit()) {
            if (trade.remainder != 0) revert IClammErrors.PriceLimitReached(price, price);
        }
        if (price == tickPrice) mustCross = trade.arrive(tick);
    }

    /// @notice Decides what a trade does once its price stands on `tick`, the next one.
    /// @return mustCross Whether `cross` must come next. If not, the trade is filled.
    function arrive(Trade memory trade, int24 tick) internal pure returns (bool mustCross) {
        Terms terms = trade.terms;
        if (TickMath.isLast(tick, terms.spacing(), terms.xToY())) revert IClammErrors.TickLimitReached(tick);

        // A tick belongs to the range above it, so going down the trade crosses only with something left to trade.
        if (!terms.xToY()) return true;
        uint256 dust = trade.remainder;
        if ((terms.byAmountIn() ? dust.restDown(terms.feeRate()) : dust) != 0) return true;

        // It ends on the tick, and what is too little to trade is charged as fee. Cannot overflow, as in `_moveToward`.
        unchecked {
            trade.remainder = 0;
            trade.amountIn += dust;
            trade.fee += dust;
        }
        return false;
    }

    /// @notice Moves on to the span beyond `tick`, which adds `net` liquidity going up.
    /// @return next The far end of that span.
    function cross(
        Trade memory trade,
        int24 tick,
        int256 net,
        Bitmap storage tickmap
    ) internal view returns (int24 next) {
        trade.ticks = trade.ticks.append(tick);
        Terms terms = trade.terms;
        if (terms.xToY()) {
            next = tickmap.tickBelow(tick, terms.spacing());
            // Cannot overflow: the net has 128 bits.
            unchecked {
                trade.span = trade.span.addLiquidity(-net).withTicks(next, tick);
            }
        } else {
            next = tickmap.tickAbove(tick, terms.spacing());
            trade.span = trade.span.addLiquidity(net).withTicks(tick, next);
        }
    }

    /// @notice The output if the input is exact, otherwise the input.
    function otherEnd(Trade memory trade) internal pure returns (uint256) {
        return trade.terms.byAmountIn() ? trade.amountOut : trade.amountIn;
    }

    /// @notice Refuses a filled trade that pays out nothing, or whose totals are not token amounts.
    function checkTotals(uint256 amountIn, uint256 amountOut) internal pure {
        if (amountIn | amountOut > type(uint128).max) {
            revert IClammErrors.AmountOverflow(amountIn > type(uint128).max ? amountIn : amountOut);
        }
        if (amountOut == 0) revert IClammErrors.NoGainSwap(amountIn);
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

    function _moveToward(Trade memory trade, Terms terms, SqrtPrice goal) private pure returns (SqrtPrice price) {
        (Liquidity liquidity, uint256 left, Percentage rate) = (
            trade.span.liquidity(),
            trade.remainder,
            terms.feeRate()
        );
        uint256 amountIn;
        uint256 amountOut;
        uint256 fee;
        // Cannot overflow: no step uses more than the remainder, and fewer than 2^21 steps add 178 bits each.
        unchecked {
            if (terms.byAmountIn()) {
                (price, amountIn, amountOut, fee) = Step.exactIn(
                    terms.xToY(),
                    trade.price,
                    goal,
                    liquidity,
                    left,
                    rate
                );
                trade.remainder = left - amountIn;
            } else {
                (price, amountIn, amountOut, fee) = Step.exactOut(
                    terms.xToY(),
                    trade.price,
                    goal,
                    liquidity,
                    left,
                    rate
                );
                trade.remainder = left - amountOut;
            }
            trade.price = price;
            trade.amountIn += amountIn;
            trade.amountOut += amountOut;
            trade.fee += fee;
        }
    }
}
