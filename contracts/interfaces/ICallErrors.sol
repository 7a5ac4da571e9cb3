// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice The errors of calls and payments that several of the contracts have in common.
interface ICallErrors {
    /// @notice An address that must be a contract has no code.
    error NotAContract(address account);

    /// @notice The contract was called from inside another of its calls, for instance by a token.
    error Locked();

    /// @notice The block is later than the caller's deadline.
    error DeadlinePassed(uint256 deadline, uint256 timestamp);

    /// @notice A packed argument has a bit set outside its fields.
    error StrayBits(uint256 word);

    /// @notice Nobody could reach what is sent to this address, such as address zero or the contract itself.
    error InvalidRecipient(address recipient);

    /// @notice The call, or the batch up to this step, needs more native coin than came with it.
    error InsufficientNative(uint256 needed, uint256 sent);

    /// @notice Native coin arrived without a call to spend it on.
    error UnexpectedNative(address sender, uint256 amount);
}
