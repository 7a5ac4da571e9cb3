// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice Runs accounts' operations and reports each as ERC-4337's entry point does. It checks and charges nothing.
contract Bundler {
    event UserOperationEvent(
        bytes32 indexed userOpHash,
        address indexed sender,
        address indexed paymaster,
        uint256 nonce,
        bool success,
        uint256 actualGasCost,
        uint256 actualGasUsed
    );

    function handle(address[] calldata senders, bytes[] calldata calls) external {
        for (uint256 i = 0; i < senders.length; ++i) {
            (bool success, ) = senders[i].call(calls[i]);
            emit UserOperationEvent(keccak256(calls[i]), senders[i], address(0), i, success, 0, 0);
        }
    }
}
