// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {probe} from "../common/Probe.sol";
import {IClammGeneration} from "../interfaces/clamm/IClammGeneration.sol";

/// @dev Raise this in each release that leaves storage which older code would misread.
///
/// Generation 2 leaves the length of a list of one position unwritten, so the code before it, which has no number,
/// would overwrite that position. That code would also misread an untimed tier or pool.
uint256 constant GENERATION = 2;

/// @notice The generation that some code reports, or zero if it reports none.
function generationOf(address code) view returns (uint256) {
    return uint256(probe(code, IClammGeneration.generation.selector));
}

/// @notice Marks the code that an upgrade replaces: the upgradeable front, and each module.
abstract contract Generation is IClammGeneration {
    /// @inheritdoc IClammGeneration
    function generation() external pure returns (uint256) {
        return GENERATION;
    }
}
