// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../../common/Tokens.sol";
import {PoolKey, SwapHop, SwapResult} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammSwaps} from "../../interfaces/clamm/IClammSwaps.sol";
import {Pools} from "../collections/Pools.sol";
import {Reserves} from "../collections/Reserves.sol";
import {Tabs} from "../collections/Tabs.sol";
import {Amounts} from "../math/Amounts.sol";
import {Percentages} from "../math/Percentages.sol";
import {ClammState, PoolState} from "../State.sol";
import {Routes} from "../trading/Routes.sol";
import {SwapEngine} from "../trading/SwapEngine.sol";
import {Trade} from "../trading/Trade.sol";
import {Percentage, PERCENTAGE_ONE, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Leg} from "../types/Leg.sol";
import {Size} from "../types/Size.sol";
import {Spot} from "../types/Spot.sol";
import {Start} from "../types/Start.sol";

/// @notice The entry points for trading. Each takes the lock, checks its order, has the engine trade every pool, and
/// ends in `_payAndLeave`.
abstract contract SwapEntry is SwapEngine, IClammSwaps {
    using Amounts for uint256;
    using Percentages for uint256;
    using Pools for ClammState;

    /// @inheritdoc IClammSwaps
    function swapOne(Start start, Size size, Leg leg) external payable returns (uint256 otherEnd) {
        uint256 outer = _enterPacked(start, size);
        (address tokenIn, bool byAmountIn) = (start.tokenIn(), start.byAmountIn());

        otherEnd = _swapPacked(tokenIn, leg, size.amount(), byAmountIn);
        _settle(tokenIn, leg.tokenOut(), size.amount(), otherEnd, byAmountIn, size.limit(), msg.sender, outer);
    }

    /// @inheritdoc IClammSwaps
    function swapPath(Start start, Size size, Leg[] calldata legs) external payable returns (uint256 otherEnd) {
        uint256 outer = _enterPacked(start, size);
        (address tokenIn, bool byAmountIn) = (start.tokenIn(), start.byAmountIn());
        address tokenOut = Routes.checkPath(tokenIn, legs);

        otherEnd = size.amount();
        for (uint256 turn = 0; turn < legs.length; ++turn) {
            uint256 i = Routes.inTurn(turn, legs.length, byAmountIn);
            otherEnd = _swapPacked(Routes.inputOf(tokenIn, legs, i), legs[i], otherEnd, byAmountIn);
        }
        _settle(tokenIn, tokenOut, size.amount(), otherEnd, byAmountIn, size.limit(), msg.sender, outer);
    }

    /// @inheritdoc IClammSwaps
    function swap(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice sqrtPriceLimit
    ) external payable returns (SwapResult memory result) {
        uint256 outer = _enter();
        Trade memory trade;
        (bytes32 poolId, PoolState storage pool, Spot spot) = trade.begin(
            _state,
            poolKey,
            xToY,
            amount.raw(),
            byAmountIn,
            sqrtPriceLimit
        );
        _swap(trade, poolId, pool, spot);
        result.poolId = poolId;
        (result.amountIn, result.amountOut, result.fee) = (trade.paid(), trade.received(), trade.feePaid());
        result.startSqrtPrice = spot.sqrtPrice();
        result.targetSqrtPrice = trade.price;
        result.ticks = trade.ticks;

        (address tokenIn, address tokenOut) = Routes.tokensOf(poolKey, xToY);
        _payAndLeave(tokenIn, trade.amountIn, tokenOut, trade.amountOut, msg.sender, outer);
    }

    /// @inheritdoc IClammSwaps
    function swapRoute(
        TokenAmount amountIn,
        TokenAmount expectedAmountOut,
        Percentage slippage,
        SwapHop[] calldata swaps
    ) external payable returns (TokenAmount amountOut) {
        uint256 outer = _enter();
        if (slippage.raw() > PERCENTAGE_ONE) revert InvalidSlippage(slippage);
        return _swapRoute(swaps, amountIn.raw(), true, expectedAmountOut.raw().restUp(slippage), msg.sender, outer);
    }

    /// @inheritdoc IClammSwaps
    function swapRouteTo(
        SwapHop[] calldata swaps,
        TokenAmount amount,
        bool byAmountIn,
        TokenAmount amountLimit,
        address recipient,
        uint256 deadline
    ) external payable returns (TokenAmount amountIn, TokenAmount amountOut) {
        uint256 outer = _enter();
        _checkDeadline(deadline);
        Tokens.checkRecipient(recipient);
        TokenAmount otherEnd = _swapRoute(swaps, amount.raw(), byAmountIn, amountLimit.raw(), recipient, outer);
        return byAmountIn ? (amount, otherEnd) : (otherEnd, amount);
    }

    /// @dev Takes the lock, and checks what both packed entry points check first.
    function _enterPacked(Start start, Size size) private returns (uint256 outer) {
        outer = _enter();
        _checkDeadline(start.deadline());
        if (start.hasStrayBits()) revert StrayBits(Start.unwrap(start));
        if (size.amount() == 0) revert AmountIsZero();
    }

    function _swapPacked(address tokenIn, Leg leg, uint256 amount, bool byAmountIn) private returns (uint256) {
        (bytes32 poolId, PoolState storage pool, Spot spot) = _state.getSpotOfLeg(tokenIn, leg);
        return _swapLeg(poolId, pool, spot, leg.fee(), leg.spacing(), tokenIn < leg.tokenOut(), amount, byAmountIn);
    }

    function _swapRoute(
        SwapHop[] calldata hops,
        uint256 amount,
        bool byAmountIn,
        uint256 limit,
        address recipient,
        uint256 outer
    ) private returns (TokenAmount) {
        (address tokenIn, address tokenOut) = Routes.check(hops);
        if (amount == 0) revert AmountIsZero();

        uint256 otherEnd = amount;
        for (uint256 turn = 0; turn < hops.length; ++turn) {
            otherEnd = _swapHop(hops[Routes.inTurn(turn, hops.length, byAmountIn)], otherEnd, byAmountIn);
        }
        _settle(tokenIn, tokenOut, amount, otherEnd, byAmountIn, limit, recipient, outer);
        return otherEnd.toTokenAmount();
    }

    function _swapHop(SwapHop calldata hop, uint256 amount, bool byAmountIn) private returns (uint256) {
        PoolKey calldata key = hop.poolKey;
        (bytes32 poolId, PoolState storage pool, Spot spot) = _state.getSpot(key);
        return _swapLeg(poolId, pool, spot, key.feeTier.fee, key.feeTier.tickSpacing, hop.xToY, amount, byAmountIn);
    }

    /// @dev Holds a finished route to its limit, moves the tokens at its two ends, and gives the lock back.
    function _settle(
        address tokenIn,
        address tokenOut,
        uint256 amount,
        uint256 otherEnd,
        bool byAmountIn,
        uint256 limit,
        address recipient,
        uint256 outer
    ) private {
        if (byAmountIn) {
            if (otherEnd < limit) revert AmountUnderMinimumAmountOut(otherEnd.toTokenAmount(), limit.toTokenAmount());
            _payAndLeave(tokenIn, amount, tokenOut, otherEnd, recipient, outer);
        } else {
            if (otherEnd > limit) revert AmountOverMaximumAmountIn(otherEnd.toTokenAmount(), limit.toTokenAmount());
            _payAndLeave(tokenIn, otherEnd, tokenOut, amount, recipient, outer);
        }
    }

    /// @dev The lock's outer value tells whether a tab is open, so a swap without one never reads who holds it.
    function _payAndLeave(
        address tokenIn,
        uint256 amountIn,
        address tokenOut,
        uint256 amountOut,
        address recipient,
        uint256 outer
    ) private {
        if (outer < TAB) {
            Reserves.collect(tokenIn, amountIn);
            Reserves.pay(tokenOut, recipient, amountOut);
        } else {
            Tabs.collect(tokenIn, amountIn);
            Tabs.pay(tokenOut, recipient, amountOut);
        }
        _leave(outer);
    }
}
