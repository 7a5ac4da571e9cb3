// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice A meter that knows every farm, and gives one chosen answer for any seconds, earned or idle.
contract OddMeter {
    uint256[] private _answer;

    function setAnswer(uint256[] calldata answer) external {
        _answer = answer;
    }

    function extendMeter(bytes32, uint256) external payable {}

    function getSeconds(bytes32, address, uint256, uint256, uint256, uint256) external view returns (uint256[] memory) {
        return _answer;
    }

    function getIdleSeconds(bytes32, uint256, uint256) external view returns (uint256[] memory) {
        return _answer;
    }

    function getMeterEnd(bytes32) external pure returns (uint256) {
        return 0;
    }
}
