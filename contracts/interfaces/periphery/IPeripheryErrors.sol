// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IBinPoolErrors} from "../bins/IBinPoolErrors.sol";

/// @notice The errors that the router, the position manager and the quoter share. Those of the pools pass through.
interface IPeripheryErrors is IBinPoolErrors {
    /// @notice The constructor was given an address without code.
    error NotAContract(address account);

    /// @notice The factory did not create this pool.
    error NotAFactoryPool(address pool);

    /// @notice The caller is not a pool from which a callback is awaited.
    error UnexpectedCallback(address caller);

    /// @notice The contract is in the middle of another call.
    error Locked();

    /// @notice The block is later than the deadline.
    error DeadlinePassed(uint256 deadline, uint256 timestamp);

    /// @notice The recipient is address zero or this contract.
    error InvalidRecipient(address recipient);

    /// @notice The call needs more of the native coin than was sent with it.
    error InsufficientNative(uint256 needed, uint256 sent);

    /// @notice Coin was sent outside a call that needs it.
    error UnexpectedNative(address sender, uint256 amount);
}

/// @notice The errors of a route, whether it is traded or quoted.
interface IRouteErrors {
    /// @notice A route has from 1 to `limit` hops.
    error InvalidRouteLength(uint256 length, uint256 limit);

    /// @notice The hop's pool does not trade `tokenIn` for `tokenOut`.
    error RouteTokensMismatch(uint256 hop, address tokenIn, address tokenOut);

    /// @notice An earlier hop uses the same pool.
    error RouteRepeatsPool(uint256 hop);

    /// @notice The hop's pool would not trade the whole amount.
    error RouteNotFilled(uint256 hop, uint256 wanted, uint256 filled);

    /// @notice The amount is 2^128 or more.
    error AmountOverflow(uint256 amount);
}
