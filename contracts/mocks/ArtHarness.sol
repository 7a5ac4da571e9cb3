// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Figures} from "../extensions/art/Figures.sol";
import {Scenes} from "../extensions/art/Scene.sol";

/// @notice Opens the parts of the range positions' art that no one picture can cover.
contract ArtHarness {
    function write(uint256 value, int256 exponent) external pure returns (string memory) {
        return Figures.write(value, exponent);
    }

    function coinOf(uint256 chain) external pure returns (string memory) {
        return Scenes.coinOf(chain);
    }
}
