// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {SwapParams} from "./bins/BinTypes.sol";
import {IRouteErrors} from "./periphery/IPeripheryErrors.sol";
import {ISurvey} from "./periphery/ISurvey.sol";
import {BinPoolReport, BinQuote, Hop, TickSnapshot} from "./periphery/PeripheryTypes.sol";

/// @title The bin pools' quoter
/// @notice Quotes and snapshots, as plain views. A quote equals its swap to the wei and reverts as the swap would,
/// except that it asks for neither payment nor permission. Everything reverts with `PoolLocked` during a pool's
/// callback. Unaudited.
interface IBinQuoter is ISurvey, IRouteErrors {
    /// @notice What the pool's own `swap` would do.
    function quoteSwap(address pool, SwapParams calldata params) external view returns (BinQuote memory);

    /// @notice What the router would give for an exact input.
    function quoteExactInput(
        address tokenIn,
        Hop[] calldata hops,
        uint256 amountIn
    ) external view returns (uint256 amountOut);

    /// @notice What the router would take for an exact output.
    function quoteExactOutput(
        address tokenIn,
        Hop[] calldata hops,
        uint256 amountOut
    ) external view returns (uint256 amountIn);

    /// @notice All of a pool but its ticks and bins, in one call.
    function getPool(address pool) external view returns (BinPoolReport memory);

    /// @notice The root of the price in A per B, with 18 decimals, counting both tokens in 18 decimals.
    function getSqrtPrice(address pool) external view returns (uint256);

    /// @notice A page of the ticks that have reserves, from `startTick` inclusive, going up or down.
    /// @param size The most ticks wanted. A page has 500 at most.
    /// @return ticks In the order of travel.
    /// @return hasMore Whether any lie beyond the page.
    /// @return nextTick Where the next page starts, if so.
    function getTicks(
        address pool,
        int32 startTick,
        bool upward,
        uint256 size
    ) external view returns (TickSnapshot[] memory ticks, bool hasMore, int32 nextTick);
}
