// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice Makes a set of calls when a mock is triggered, and logs how each went.
abstract contract Script {
    address private _target;
    bytes[] private _calls;

    event Called(bool success, bytes result);

    /// @notice Sets the calls to make at the next trigger.
    function arm(address target, bytes[] calldata calls) external {
        _target = target;
        for (uint256 i = 0; i < calls.length; ++i) _calls.push(calls[i]);
    }

    function _trigger() internal {
        bytes[] memory calls = _calls;
        delete _calls;
        for (uint256 i = 0; i < calls.length; ++i) {
            (bool success, bytes memory result) = _target.call(calls[i]);
            emit Called(success, result);
        }
    }
}
