// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice What the escrow's votes add to OpenZeppelin's `ERC20Votes`.
interface IEscrowVotes {
    /// @notice Votes stay with their lockups, so `transfer`, `transferFrom` and `approve` always revert.
    error VotingEscrowTransferNotSupported();

    /// @notice An account's own votes at the end of a past second, whoever it had delegated them to.
    /// @dev Reverts with OpenZeppelin's `ERC5805FutureLookup` for the current second or a later one.
    function getPastBalanceOf(address account, uint256 timepoint) external view returns (uint256 balance);

    /// @notice When an account got its first lockup, or zero if it never has. It had no votes before then.
    function firstStakeTime(address account) external view returns (uint256 timestamp);
}
