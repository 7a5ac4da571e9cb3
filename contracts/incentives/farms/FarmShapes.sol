// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {BinState, KIND_STATIC} from "../../interfaces/bins/BinTypes.sol";
import {IBinFarms} from "../../interfaces/IBinFarms.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {Farm, Layer, MAX_FARM_BINS, Part, RATE_ONE} from "./Farm.sol";

/// @notice Which bins, in which proportions, can make a farm.
library FarmShapes {
    uint256 private constant MAX_WEIGHT = 1e18;

    /// @dev A lighter bin would add to every deposit's gas, and next to nothing to its liquidity.
    uint256 private constant MIN_WEIGHT = 1e12;

    /// @notice Gives a new farm its first layer, and refuses any shape that `IBinFarms.createFarm` does not allow.
    function shape(Farm storage self, IBinPool pool, uint32[] calldata binIds, uint256[] calldata weights) internal {
        uint256 count = binIds.length;
        _require(count <= MAX_FARM_BINS && count == weights.length);

        Layer storage layer = self.layers[0];
        uint256 heaviest = 0;
        uint8 kind = KIND_STATIC;
        for (uint256 i = 0; i < count; ++i) {
            BinState memory bin = pool.getBin(binIds[i]);
            kind = bin.kind;
            _require(bin.totalSupply != 0 && bin.mergeId == 0 && (kind == KIND_STATIC || count == 1));
            _require(i == 0 || bin.tick > layer.parts[i - 1].tick);
            _require(weights[i] >= MIN_WEIGHT && weights[i] <= MAX_WEIGHT);
            heaviest = Math.max(heaviest, weights[i]);
            // The cast is safe: the rate is at most one.
            layer.parts[i] = Part(binIds[i], bin.tick, uint192(weights[i] * (RATE_ONE / MAX_WEIGHT)));
        }
        // This refuses a farm without bins too.
        _require(heaviest == MAX_WEIGHT);
        // The cast is safe after the first check.
        (self.pool, self.kind, self.binCount) = (pool, kind, uint8(count));
    }

    function _require(bool holds) private pure {
        if (!holds) revert IBinFarms.InvalidFarmShape();
    }
}
