// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice A hook whose answers are hashes of what it is asked, so that an argument which is wrong shows in them.
contract FickleHook {
    /// @dev A fee is below 2%. It does not depend on the sender or the amount, so that a quote can be exact.
    function beforeSwap(
        bytes32,
        address,
        bool xToY,
        uint256,
        bool,
        uint128,
        uint256,
        uint96 memo
    ) external pure returns (uint256, uint96) {
        return ((memo >> (xToY ? 48 : 0)) % 2e10, uint96(uint256(keccak256(msg.data))));
    }

    /// @dev It refuses one deposit in eight.
    function beforeDeposit(bytes32, address, address, int24, int24, uint256) external pure returns (bool) {
        return uint256(keccak256(msg.data)) % 8 != 0;
    }
}
