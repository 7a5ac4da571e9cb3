// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {probe} from "../common/Probe.sol";
import {IClammGeneration} from "../interfaces/clamm/IClammGeneration.sol";

/// @dev Raise this in each release that leaves storage which older code would misread.
///
/// Generation 2 leaves the length of a list of one position unwritten, so the code before it, which has no number,
/// would overwrite that position. That code would also misread an untimed tier or pool.
///
/// Generation 3 has the modules of a `ModuleDirectory`. Code without them would fill no order and free no position
/// token, so a front that was given no directory counts as generation 2, however new it is.
///
/// Generation 4 keeps the meters. Code before it records no position there, and one that it opened would seem to have
/// earned in every earlier week.
uint256 constant GENERATION = 4;
uint256 constant GENERATION_WITHOUT_DIRECTORY = 2;

/// @notice The generation that some code reports, or zero if it reports none.
function generationOf(address code) view returns (uint256) {
    return uint256(probe(code, IClammGeneration.generation.selector));
}

/// @notice Marks a module, so that a front can refuse a mix.
abstract contract Generation is IClammGeneration {
    /// @inheritdoc IClammGeneration
    function generation() external pure returns (uint256) {
        return GENERATION;
    }
}
