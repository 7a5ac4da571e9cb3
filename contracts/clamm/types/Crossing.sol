// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice A tick that a swap crosses, and the fee of the step that reaches it. Lives only in memory.
///
///   255                               24 23    0
///   |                fee                | tick |
///
/// A step's fee is below 2^180, even in a swap that goes on to revert for its size.
type Crossing is uint256;

using Crossings for Crossing global;

library Crossings {
    function pack(int24 index, uint256 stepFee) internal pure returns (Crossing) {
        return Crossing.wrap(uint24(index) | (stepFee << 24));
    }

    function tick(Crossing self) internal pure returns (int24) {
        return int24(uint24(Crossing.unwrap(self)));
    }

    function fee(Crossing self) internal pure returns (uint256) {
        return Crossing.unwrap(self) >> 24;
    }
}
