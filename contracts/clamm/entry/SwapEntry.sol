// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../../common/Tokens.sol";
import {PoolKey, SwapHop, SwapResult} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammSwaps} from "../../interfaces/clamm/IClammSwaps.sol";
import {ClammBase} from "../ClammBase.sol";
import {Reserves} from "../collections/Reserves.sol";
import {Amounts} from "../math/Amounts.sol";
import {Percentages} from "../math/Percentages.sol";
import {Routes} from "../trading/Routes.sol";
import {Swaps} from "../trading/Swaps.sol";
import {Trade} from "../trading/Trade.sol";
import {Percentage, PERCENTAGE_ONE, SqrtPrice, TokenAmount} from "../types/Decimals.sol";

/// @notice The entry points for trading.
abstract contract SwapEntry is ClammBase, IClammSwaps {
    using Amounts for uint256;
    using Percentages for uint256;

    /// @inheritdoc IClammSwaps
    function swap(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice sqrtPriceLimit
    ) external payable locked returns (SwapResult memory result) {
        (Trade memory trade, bytes32 poolId, SqrtPrice start) = Swaps.swap(
            _state,
            poolKey,
            xToY,
            amount,
            byAmountIn,
            sqrtPriceLimit
        );
        result.poolId = poolId;
        (result.amountIn, result.amountOut, result.fee) = (trade.paid(), trade.received(), trade.feePaid());
        result.startSqrtPrice = start;
        result.targetSqrtPrice = trade.price;
        result.ticks = trade.ticks;

        (address tokenIn, address tokenOut) = Routes.tokensOf(poolKey, xToY);
        Reserves.collect(tokenIn, trade.amountIn);
        Reserves.pay(tokenOut, msg.sender, trade.amountOut);
    }

    /// @inheritdoc IClammSwaps
    function swapRoute(
        TokenAmount amountIn,
        TokenAmount expectedAmountOut,
        Percentage slippage,
        SwapHop[] calldata swaps
    ) external payable locked returns (TokenAmount amountOut) {
        if (slippage.raw() > PERCENTAGE_ONE) revert InvalidSlippage(slippage);
        TokenAmount minimum = expectedAmountOut.raw().restUp(slippage).toTokenAmount();
        (, amountOut) = _swapRoute(swaps, amountIn, true, minimum, msg.sender);
    }

    /// @inheritdoc IClammSwaps
    function swapRouteTo(
        SwapHop[] calldata swaps,
        TokenAmount amount,
        bool byAmountIn,
        TokenAmount amountLimit,
        address recipient,
        uint256 deadline
    ) external payable locked returns (TokenAmount amountIn, TokenAmount amountOut) {
        _checkDeadline(deadline);
        Tokens.checkRecipient(recipient);
        return _swapRoute(swaps, amount, byAmountIn, amountLimit, recipient);
    }

    function _swapRoute(
        SwapHop[] calldata hops,
        TokenAmount amount,
        bool byAmountIn,
        TokenAmount limit,
        address recipient
    ) private returns (TokenAmount amountIn, TokenAmount amountOut) {
        (address tokenIn, address tokenOut) = Routes.check(hops);
        TokenAmount otherEnd = Routes.swap(_state, hops, amount, byAmountIn);
        if (byAmountIn) {
            (amountIn, amountOut) = (amount, otherEnd);
            if (amountOut.raw() < limit.raw()) revert AmountUnderMinimumAmountOut(amountOut, limit);
        } else {
            (amountIn, amountOut) = (otherEnd, amount);
            if (amountIn.raw() > limit.raw()) revert AmountOverMaximumAmountIn(amountIn, limit);
        }

        Reserves.collect(tokenIn, amountIn.raw());
        Reserves.pay(tokenOut, recipient, amountOut.raw());
    }
}
