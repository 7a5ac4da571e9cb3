// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IBinPoolErrors} from "../bins/IBinPoolErrors.sol";
import {IClammErrors} from "../clamm/IClammErrors.sol";
import {ICallErrors} from "../ICallErrors.sol";

/// @notice The errors that the router, the position manager and the quoter share. Those of the pools pass through.
interface IPeripheryErrors is ICallErrors, IBinPoolErrors {
    /// @notice The factory did not create this pool.
    error NotAFactoryPool(address pool);

    /// @notice The caller is not a pool from which a callback is awaited.
    error UnexpectedCallback(address caller);
}

/// @notice The errors of a route, whether it is traded or quoted. Its length, repeats, amounts and limits fail as in a
/// route of range pools, with a bin pool's address as its id. Hops count from zero.
interface IRouteErrors is IClammErrors {
    /// @notice The hop's bin pool, or the coin's wrapper, does not trade `tokenIn` for `tokenOut`.
    error RouteTokensMismatch(uint256 hop, address tokenIn, address tokenOut);

    /// @notice The hop's pool would not trade the whole amount.
    error RouteNotFilled(uint256 hop, uint256 wanted, uint256 filled);
}
