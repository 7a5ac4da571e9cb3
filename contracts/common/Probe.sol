// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";

/// @notice What a view without arguments answers, or zero if it fails or gives less than a word.
function probe(address account, bytes4 selector) view returns (bytes32) {
    (bool success, bytes32 answer, ) = LowLevelCall.staticcallReturn64Bytes(account, abi.encodePacked(selector));
    return success && LowLevelCall.returnDataSize() >= 32 ? answer : bytes32(0);
}
