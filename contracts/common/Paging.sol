// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";

/// @notice How many of `size` entries from `offset` on exist in a list of `total`.
function pageLength(uint256 size, uint256 offset, uint256 total) pure returns (uint256) {
    return Math.min(size, Math.zeroFloorSub(total, offset));
}
