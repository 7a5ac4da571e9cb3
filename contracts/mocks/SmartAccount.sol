// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC721Holder} from "@openzeppelin/contracts/token/ERC721/utils/ERC721Holder.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";

/// @notice Code for a user's own address, so that several users can act in one transaction. It obeys any caller.
contract SmartAccount is ERC721Holder {
    struct Step {
        SmartAccount sender;
        address target;
        uint256 value;
        bytes data;
    }

    receive() external payable {}

    /// @notice Has each step's sender make its call, out of its own coin. A failure is passed on.
    function play(Step[] calldata steps) external returns (bytes[] memory results) {
        results = new bytes[](steps.length);
        for (uint256 i = 0; i < steps.length; ++i) results[i] = steps[i].sender.forward(steps[i]);
    }

    function forward(Step calldata step) external returns (bytes memory) {
        return Address.functionCallWithValue(step.target, step.data, step.value);
    }

    /// @param data A call of one of this account's own functions, such as `play`.
    function onFlash(bytes calldata data) external returns (bytes memory) {
        return Address.functionCall(address(this), data);
    }
}
