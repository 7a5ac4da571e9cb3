// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice Replacing the exchange's code.
interface IClammUpgrade {
    /// @notice Points an upgradeable deployment at a new implementation. Admin only. On an immutable deployment it
    /// reverts with `SetCodeHashError`.
    /// @dev An upgrade is one-way: code whose `generation` is lower, or missing, gets the same error.
    function setCode(address implementation) external payable;
}
