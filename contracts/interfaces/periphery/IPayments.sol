// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IPeripheryErrors} from "./IPeripheryErrors.sol";

/// @notice What the router and the position manager share. Both spend the caller's allowance, never anyone else's,
/// and hold nothing between calls. Tokens sent to them directly are lost.
/// @dev Send at least the native coin that a call needs; the rest comes back in the same transaction.
///
/// Both also have OpenZeppelin's `multicall`, which takes no coin.
interface IPayments is IPeripheryErrors {
    /// @notice Submits the caller's EIP-2612 permit for this contract. Put it first in a `multicall`.
    /// @dev Succeeds whenever the allowance ends up covering `amount`, so a stranger who submits the same permit first
    /// cannot spoil the batch.
    function applyPermit(address token, uint256 amount, uint256 deadline, uint8 v, bytes32 r, bytes32 s) external;
}
