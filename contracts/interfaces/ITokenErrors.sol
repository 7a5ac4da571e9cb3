// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice The ways in which moving a token, or the native coin (token zero), can fail.
interface ITokenErrors {
    /// @notice The transfer reverted or returned false. `reason` is the data that the token gave back.
    error TransferError(address token, address from, address to, uint256 amount, bytes reason);

    /// @notice Less arrived than was sent, as with a token that taxes transfers.
    error TransferShortfall(address token, uint256 expected, uint256 received);

    /// @notice `balanceOf` reverted, or returned less than a word. `reason` is the data that it gave back.
    error BalanceUnreadable(address token, bytes reason);

    /// @notice The permit did not take effect, and the allowance is below `amount`.
    error PermitFailed(address token, uint256 amount, bytes reason);
}
