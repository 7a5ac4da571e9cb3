// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice The part of a WETH9-style token that turns it into the native coin and back.
interface IWrappedNative {
    /// @notice Gives the caller one token for each unit of coin sent.
    function deposit() external payable;

    /// @notice Burns `amount` of the caller's tokens, and sends the caller as much coin.
    function withdraw(uint256 amount) external;
}
