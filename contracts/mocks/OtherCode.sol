// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC1967Utils} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Utils.sol";

/// @notice Passes for an implementation, or a module, that has no generation, like that of release 0.1.0.
contract UnnumberedCode {
    function proxiableUUID() external pure returns (bytes32) {
        return ERC1967Utils.IMPLEMENTATION_SLOT;
    }

    /// @dev So that a directory takes it for the crossings module too.
    function afterCrossing(bytes32, uint256, bool, uint256, int24[] calldata) external {}
}

/// @notice Passes for an implementation, or a module, of any generation.
contract NumberedCode is UnnumberedCode {
    uint256 public generation;

    constructor(uint256 generation_) {
        generation = generation_;
    }
}
