// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Liquidity, SqrtPrice} from "../../clamm/types/Decimals.sol";

/// @notice What a hook must have. It sets its pools' fees, and can refuse swaps and deposits. It is never asked about
/// a withdrawal, a claim, a transfer or a fill.
/// @dev Both calls are static, and get at most 500,000 gas. A revert or a short answer refuses. Of the exchange's
/// views, use only `getMeanTick`: the others answer during a quote, but not during a swap or a deposit.
///
/// The holder of a tab can set a pool's price and liquidity at will, pay for neither, and put them back afterwards.
///
/// `sender` is whoever called the exchange, which may be a router that anyone can use.
interface IHook {
    /// @notice Asked once before each swap, and before each quote.
    /// @param amount The swap's input if `byAmountIn`, otherwise its output.
    /// @param liquidity The pool's active liquidity.
    /// @param memo What this returned for the pool's last swap, and zero before the first.
    /// @return fee The rate to charge, where 1e12 is 100%. The pool's cap is charged if that is less.
    /// @return newMemo Kept if this is a swap.
    function beforeSwap(
        bytes32 poolId,
        address sender,
        bool xToY,
        uint256 amount,
        bool byAmountIn,
        SqrtPrice sqrtPrice,
        Liquidity liquidity,
        uint96 memo
    ) external view returns (uint256 fee, uint96 newMemo);

    /// @notice Asked before anything adds liquidity to the pool, an order or a move included. Only true allows it.
    /// @param owner Who will hold it, until they give it to anyone they like.
    /// @param liquidity What is added.
    function beforeDeposit(
        bytes32 poolId,
        address sender,
        address owner,
        int24 lowerTick,
        int24 upperTick,
        Liquidity liquidity
    ) external view returns (bool);
}
