// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {MulDiv} from "../../common/MulDiv.sol";
import {AddLiquidityParams, BinState, KIND_STATIC, RemoveLiquidityParams} from "../../interfaces/bins/BinTypes.sol";
import {IBinFarms} from "../../interfaces/IBinFarms.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {Farm, Layer, Part, RATE_ONE} from "./Farm.sol";

/// @notice The bin shares behind a farm's units. Every rounding favours those who stay.
/// @dev Nobody can buy shares of a merged bin, so once a moving farm's bin has been merged, new units are backed by the
/// live one, in a layer of their own. Units are alike whatever backs them, and the newest layer is sold first. No rate
/// depends on a balance, so a gift changes nothing.
library Layers {
    /// @notice The shares to buy for some new units, all in the top layer, which follows its bin first.
    function backUp(
        Farm storage self,
        bytes32 farm,
        uint256 supply,
        uint256 units
    ) internal returns (AddLiquidityParams memory params) {
        uint256 count = self.binCount;
        params = AddLiquidityParams(self.kind, new int32[](count), new uint128[](count));
        bool moves = params.kind != KIND_STATIC;
        if (moves) params.ticks[0] = _follow(self, farm, supply);

        Layer storage layer = self.layers[self.top];
        for (uint256 i = 0; i < count; ++i) {
            Part storage part = layer.parts[i];
            if (!moves) params.ticks[i] = part.tick;
            uint256 shares = MulDiv.up(units, part.rate, RATE_ONE);
            if (shares > type(uint128).max) revert IBinFarms.InvalidUnits(units);
            params.amounts[i] = uint128(shares);
        }
    }

    /// @notice The shares to sell as the supply falls to `floor`. It migrates the merged bins among them.
    function releaseDown(
        Farm storage self,
        uint256 supply,
        uint256 floor
    ) internal returns (RemoveLiquidityParams memory params) {
        (uint32 top, uint256 count) = (self.top, self.binCount);
        uint32 bottom = top;
        while (bottom != 0 && self.layers[bottom].base > floor) --bottom;
        if (bottom != top) self.top = bottom;

        uint256 layerCount = top - bottom + 1;
        params = RemoveLiquidityParams(new uint32[](layerCount * count), new uint128[](layerCount * count));
        // From the top down, each migration leaves a shortcut for the next.
        for (uint256 depth = 0; depth < layerCount; ++depth) {
            Layer storage layer = self.layers[top - depth];
            uint256 base = depth + 1 == layerCount ? floor : layer.base;
            _listSharesDown(params, depth * count, layer, count, supply - base);
            if (self.kind != KIND_STATIC) _migrate(self.pool, layer.parts[0].binId);
            supply = base;
        }
    }

    /// @dev Sees to it that a moving farm's top layer is on a live bin.
    /// @return tick Where that bin is now.
    function _follow(Farm storage self, bytes32 farm, uint256 supply) private returns (int32 tick) {
        Layer storage layer = self.layers[self.top];
        BinState memory bin = _migrate(self.pool, layer.parts[0].binId);
        if (bin.mergeId == 0) return bin.tick;

        // A new unit is worth at least an old one, and the added share keeps it from being free. An empty farm has no
        // old ones to match.
        uint256 rate =
            supply == 0
                ? RATE_ONE
                : Math.fullMulDivUp(layer.parts[0].rate, uint256(bin.mergeBinBalance) + 1, bin.totalSupply);
        if (supply != layer.base) {
            layer = self.layers[++self.top];
            layer.base = supply;
        }
        layer.parts[0] = Part(bin.mergeId, 0, SafeCast.toUint192(rate));
        emit IBinFarms.FarmFollowed(farm, bin.mergeId, rate);
        return self.pool.getBin(bin.mergeId).tick;
    }

    /// @dev Makes a merged bin the child of the live one, and reads it.
    function _migrate(IBinPool pool, uint32 binId) private returns (BinState memory bin) {
        bin = pool.getBin(binId);
        if (bin.mergeId == 0) return bin;
        pool.migrateBinUpStack(binId, 0);
        return pool.getBin(binId);
    }

    function _listSharesDown(
        RemoveLiquidityParams memory params,
        uint256 start,
        Layer storage layer,
        uint256 count,
        uint256 units
    ) private view {
        for (uint256 i = 0; i < count; ++i) {
            Part storage part = layer.parts[i];
            params.binIds[start + i] = part.binId;
            // The cast is safe: the farm holds at least so many.
            params.amounts[start + i] = uint128(MulDiv.down(units, part.rate, RATE_ONE));
        }
    }
}
