// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Books} from "../accounting/Books.sol";
import {Clock} from "../accounting/Clock.sol";
import {Fees} from "../accounting/Fees.sol";
import {Hooks} from "../accounting/Hooks.sol";
import {Oracles} from "../accounting/Oracles.sol";
import {ClammBase} from "../ClammBase.sol";
import {Ticks} from "../collections/Ticks.sol";
import {Step} from "../math/Step.sol";
import {TickMath} from "../math/TickMath.sol";
import {PoolState, TickState} from "../State.sol";
import {Percentage, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Growth} from "../types/Growth.sol";
import {Seconds} from "../types/Seconds.sol";
import {Span} from "../types/Span.sol";
import {Spot} from "../types/Spot.sol";
import {Terms, TermsLib} from "../types/Terms.sol";
import {ICrossings} from "./ICrossings.sol";
import {Trade, Trades} from "./Trade.sol";

/// @notice Trades with one pool: keeps its books and logs the swap, but moves no tokens. Every entry point uses it.
/// @dev `spot` is the word that the caller has read to find that the pool exists. Its price stays the starting one
/// throughout, and its fees are cleared once a crossing has booked them.
abstract contract SwapEngine is ClammBase {
    using Clock for PoolState;
    using Fees for PoolState;
    using Ticks for TickState;

    /// @notice Trades without a price limit. Most swaps stop short of the next tick, and then need no `Trade`.
    /// They concern no order or meter. They do concern a hook or an oracle, whose pool has no such short path.
    /// @return The output if `byAmountIn`, otherwise the input.
    function _swapLeg(
        bytes32 poolId,
        PoolState storage pool,
        Spot spot,
        Percentage feeRate,
        uint256 spacing,
        bool xToY,
        uint256 amount,
        bool byAmountIn
    ) internal returns (uint256) {
        Span span = pool.span;
        if (span.hasHookOrOracle()) {
            return _swapGeneral(poolId, pool, spot, TermsLib.pack(feeRate, spacing, xToY, byAmountIn), span, amount);
        }
        SqrtPrice tickPrice = TickMath.sqrtPriceAt(span.nextTick(xToY));
        (SqrtPrice price, uint256 amountIn, uint256 amountOut, uint256 fee) = byAmountIn
            ? Step.exactIn(xToY, spot.sqrtPrice(), tickPrice, span.liquidity(), amount, feeRate)
            : Step.exactOut(xToY, spot.sqrtPrice(), tickPrice, span.liquidity(), amount, feeRate);

        // A step that stops short of its goal has filled the order.
        if (price != tickPrice) {
            pool.storeSpot(span, spot, xToY, price, fee);
            _logSwap(poolId, xToY, amountIn, amountOut, fee, spot.sqrtPrice(), price);
            return byAmountIn ? amountOut : amountIn;
        }

        Terms terms = TermsLib.pack(feeRate, spacing, xToY, byAmountIn);
        uint256 remainder = amount - (byAmountIn ? amountIn : amountOut);
        int24[] memory noTicks;
        Trade memory trade = Trade(terms, remainder, price, span, amountIn, amountOut, fee, noTicks);
        _finish(trade, poolId, pool, spot, trade.arrive(span.nextTick(xToY)));
        return trade.otherEnd();
    }

    /// @notice Runs a trade that has only begun. It may have a price limit.
    function _swap(Trade memory trade, bytes32 poolId, PoolState storage pool, Spot spot) internal {
        if (trade.span.hasHook()) pool.memo = Hooks.setRate(pool, poolId, trade);
        _finish(trade, poolId, pool, spot, trade.step(trade.nextTick()));
    }

    function _swapGeneral(
        bytes32 poolId,
        PoolState storage pool,
        Spot spot,
        Terms terms,
        Span span,
        uint256 amount
    ) private returns (uint256) {
        int24[] memory noTicks;
        Trade memory trade = Trade(terms, amount, spot.sqrtPrice(), span, 0, 0, 0, noTicks);
        _swap(trade, poolId, pool, spot);
        return trade.otherEnd();
    }

    function _crossingsModule() internal view virtual returns (address);

    /// @dev Takes a trade on from its first step.
    function _finish(Trade memory trade, bytes32 poolId, PoolState storage pool, Spot spot, bool mustCross) private {
        (Span spanBefore, uint256 unbookedFee) = (trade.span, trade.fee);
        if (mustCross) {
            unbookedFee = _crossTicks(trade, pool, spot);
            spot = spot.settled();
            emit TicksCrossed(poolId, msg.sender, trade.ticks);
        }
        bool xToY = trade.terms.xToY();
        pool.storeSpot(trade.span, spot, xToY, trade.price, unbookedFee);
        if (spanBefore.hasHook()) _logHookedSwap(poolId, trade, spot.sqrtPrice());
        else _logSwap(poolId, xToY, trade.amountIn, trade.amountOut, trade.fee, spot.sqrtPrice(), trade.price);

        if (spanBefore.hasOracle()) Oracles.write(pool.oracle, trade.price);
        if (spanBefore.hasOrdersOrIsMetering()) _afterCrossing(trade, poolId, pool, spanBefore);
    }

    /// @dev A meter must see every crossing. Without one, most crossings meet no book, and are spared the call.
    function _afterCrossing(Trade memory trade, bytes32 poolId, PoolState storage pool, Span spanBefore) private {
        if (spanBefore.isMetering() ? trade.ticks.length == 0 : !Books.anyAt(pool, trade.ticks)) return;
        bytes memory input = abi.encodeCall(
            ICrossings.afterCrossing,
            (poolId, spanBefore, trade.terms.xToY(), trade.terms.spacing(), trade.ticks)
        );
        if (!LowLevelCall.delegatecallNoReturn(_crossingsModule(), input)) LowLevelCall.bubbleRevert();
    }

    /// @dev Crosses the tick on which the trade stands, and each one that it reaches after that. Fees are booked before
    /// every crossing, since it changes who earns them. The pool's growth and its clock are written once.
    /// @return unbookedFee What the trade has paid in fees since its last crossing.
    function _crossTicks(Trade memory trade, PoolState storage pool, Spot spot) private returns (uint256 unbookedFee) {
        (Growth growth, Seconds secondsGlobal) = (pool.growth.load(), pool.advanceClock(trade.span));
        int24 tick = trade.nextTick();
        uint256 bookedFee = 0;
        // Cannot overflow: a trade's fee only grows.
        unchecked {
            while (true) {
                (uint256 feeX, uint256 feeY) = spot.feesWith(trade.terms.xToY(), trade.fee - bookedFee);
                growth = growth + pool.bookShare(trade.span, feeX, feeY);
                (spot, bookedFee) = (spot.settled(), trade.fee);

                int256 net = pool.ticks[tick].turn(trade.span, growth, secondsGlobal);
                tick = trade.cross(tick, net, pool.tickmap);
                if (trade.remainder == 0) break;
                if (!trade.step(tick)) break;
            }
            unbookedFee = trade.fee - bookedFee;
        }
        (pool.span, pool.growth) = (trade.span, growth.stored());
    }

    /// @dev Every swap ends here or in the next, so that none escapes the check of its totals.
    function _logSwap(
        bytes32 poolId,
        bool xToY,
        uint256 amountIn,
        uint256 amountOut,
        uint256 fee,
        SqrtPrice startPrice,
        SqrtPrice endPrice
    ) private {
        Trades.checkTotals(amountIn, amountOut);
        // No cast can overflow: the totals have been checked, and the fee is part of the input.
        emit Swap(
            poolId,
            msg.sender,
            xToY,
            TokenAmount.wrap(uint128(amountIn)),
            TokenAmount.wrap(uint128(amountOut)),
            TokenAmount.wrap(uint128(fee)),
            startPrice,
            endPrice
        );
    }

    function _logHookedSwap(bytes32 poolId, Trade memory trade, SqrtPrice startPrice) private {
        Trades.checkTotals(trade.amountIn, trade.amountOut);
        emit HookedSwap(
            poolId,
            msg.sender,
            trade.terms.xToY(),
            trade.paid(),
            trade.received(),
            trade.feePaid(),
            startPrice,
            trade.price,
            trade.terms.feeRate()
        );
    }
}
