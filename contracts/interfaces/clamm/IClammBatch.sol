// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {SqrtPrice} from "../../clamm/types/Decimals.sol";
import {PoolKey} from "./ClammTypes.sol";

/// @notice Several calls in one transaction, and the steps that go around them.
interface IClammBatch {
    /// @notice Runs the calls in order as the caller, all or none. Batches do not nest.
    /// @dev The steps share the native coin sent, and what they leave is refunded once, at the end. Coin that a step
    /// pays out goes straight to its recipient. A batch that carries coin can hold no view. To net the steps' payments,
    /// use `multicallNet`.
    function multicall(bytes[] calldata calls) external payable returns (bytes[] memory results);

    /// @notice Reverts if the block is later than `deadline`, in Unix seconds.
    function checkDeadline(uint256 deadline) external payable;

    /// @notice Reverts unless a pool's price is within the two limits, inclusive.
    function checkPrice(PoolKey calldata poolKey, SqrtPrice lowerLimit, SqrtPrice upperLimit) external payable;

    /// @notice Reverts unless the position at `index` of the caller's list has this id.
    /// @dev Put it before any step whose index you have predicted rather than read. See `IClammPositions`.
    function checkPosition(uint256 index, uint256 id) external payable;

    /// @notice Submits the caller's EIP-2612 permit for the exchange to spend `amount`.
    /// @dev Succeeds whenever the allowance ends up covering `amount`, so a stranger who submits the same permit first
    /// cannot spoil the batch.
    function applyPermit(
        address token,
        uint256 amount,
        uint256 deadline,
        uint8 v,
        bytes32 r,
        bytes32 s
    ) external payable;

    /// @notice Turns the caller's whole balance of a WETH9-style token into native coin. Needs an allowance.
    /// @dev On a tab it still takes what the wallet holds, at once. Only the coin goes on the tab.
    function withdrawAllWrappedNative(address wrappedToken) external payable;
}
