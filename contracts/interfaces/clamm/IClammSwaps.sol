// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Percentage, SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {Leg} from "../../clamm/types/Leg.sol";
import {Size} from "../../clamm/types/Size.sol";
import {Start} from "../../clamm/types/Start.sol";
import {PoolKey, SwapHop, SwapResult} from "./ClammTypes.sol";

/// @notice Trading. A swap fills wholly or reverts.
/// @dev A route has 1 to 16 hops, each taking the token that the last one gave, and uses no pool twice. It moves
/// tokens only at its two ends.
interface IClammSwaps {
    /// @notice The cheapest way to trade with one pool: `swapRouteTo` paying the caller, in three packed words. Each
    /// word's type draws its fields.
    /// @return otherEnd The output of an exact input, or the input of an exact output.
    function swapOne(Start start, Size size, Leg leg) external payable returns (uint256 otherEnd);

    /// @notice The same along a route.
    /// @param legs From the input token to the output token, in both modes.
    function swapPath(Start start, Size size, Leg[] calldata legs) external payable returns (uint256 otherEnd);

    /// @notice Trades with one pool, up to a price limit.
    /// @param xToY True to sell X, which moves the price down.
    /// @param amount What the caller pays, fee included, if `byAmountIn`; otherwise what the caller receives.
    /// @param sqrtPriceLimit The furthest price allowed. For none, pass zero going down and 2^128 - 1 going up. To
    /// hold an exact-input swap to its quote, pass one unit beyond the quoted price, not the price itself.
    function swap(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice sqrtPriceLimit
    ) external payable returns (SwapResult memory);

    /// @notice Sells `amountIn` along a route, for at least `expectedAmountOut` less `slippage`, rounded up.
    function swapRoute(
        TokenAmount amountIn,
        TokenAmount expectedAmountOut,
        Percentage slippage,
        SwapHop[] calldata swaps
    ) external payable returns (TokenAmount amountOut);

    /// @notice Trades along a route, by exact input or exact output, and pays `recipient`.
    /// @param swaps The hops from the input token to the output token, in both modes.
    /// @param amountLimit The least output if `byAmountIn`; otherwise the most input.
    /// @param deadline The last Unix second at which the trade may happen.
    function swapRouteTo(
        SwapHop[] calldata swaps,
        TokenAmount amount,
        bool byAmountIn,
        TokenAmount amountLimit,
        address recipient,
        uint256 deadline
    ) external payable returns (TokenAmount amountIn, TokenAmount amountOut);
}
