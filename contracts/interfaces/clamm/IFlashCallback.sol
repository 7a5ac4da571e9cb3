// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice What a contract that calls `flash` must have.
interface IFlashCallback {
    /// @notice Runs with the caller's tab open. Refuse any sender but the exchange, which calls back only whoever
    /// called `flash`.
    /// @return Whatever `flash` should return.
    function onFlash(bytes calldata data) external returns (bytes memory);
}
