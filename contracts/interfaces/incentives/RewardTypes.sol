// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

// The kinds of offer. They are no enum, so that an unknown one gets a named error.
/// @dev Pays a farm's providers, by the second.
uint8 constant OFFER_FARM = 0;
/// @dev Is shared out among the farms' pots of its token, by the votes of the week before.
uint8 constant OFFER_BUDGET = 1;
/// @dev Pays those who vote for a farm, once the week has ended.
uint8 constant OFFER_BRIBE = 2;

/// @notice What is paid for, and in what. Everyone who funds the same offer adds to the same pots. Its id is the
/// hash of its ABI encoding.
/// @param farm A range pool's id, or a bin farm's. Zero in a budget, and only there.
/// @param token Zero for the native coin. The range pools themselves are no token.
/// @param quorum Above zero in a bribe, and only there. With fewer votes than this, a bribe pays only in proportion.
struct Offer {
    uint8 kind;
    bytes32 farm;
    address token;
    uint256 quorum;
}
