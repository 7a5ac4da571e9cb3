// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Bitmaps} from "../../common/Bitmap.sol";
import {KIND_BOTH, KIND_STATIC} from "../../interfaces/bins/BinTypes.sol";
import {Edges} from "../math/Edges.sol";
import {Shares} from "../math/Shares.sol";
import {Bin, PoolStorage, Tick} from "../PoolStorage.sol";
import {Pair} from "../types/Pair.sol";

/// @notice A pool's ticks: their slots for bins, their shares, and the bitmap that finds the ones with reserves.
/// @dev `Tick.binIds` holds the id for kind k in bits 32k to 32k + 31.
library BinTicks {
    /// @notice What a search returns when it finds nothing. It is no tick, and takes little code to write.
    int256 internal constant NONE = 1 << 31;

    /// @dev Just beyond every tick. Adding it turns a tick into a member of the bitmap.
    int256 private constant BOUND = Edges.MAX_STEPS + 1;

    /// @param kind From 0 to 3.
    function binId(Tick storage tick, uint256 kind) internal view returns (uint32) {
        return uint32(tick.binIds >> (kind << 5));
    }

    /// @notice Seats a bin in a free slot, or frees the slot of the bin that is named.
    function toggleBin(Tick storage tick, uint256 kind, uint32 id) internal {
        // The cast is safe: the last slot ends at bit 127.
        tick.binIds ^= uint128(uint256(id) << (kind << 5));
    }

    /// @notice Seats a new bin in a tick's free slot, and notes where it is.
    function seatNewBin(PoolStorage storage pool, int32 index, uint8 kind, uint32 id) internal {
        toggleBin(pool.ticks[index], kind, id);
        if (kind == KIND_STATIC) {
            pool.staticTicks[id] = index;
        } else {
            Bin storage bin = pool.bins[id];
            (bin.tick, bin.kind) = (index, kind);
        }
    }

    /// @notice Where a bin is. Zero for an unknown one.
    function tickOf(PoolStorage storage pool, uint32 id) internal view returns (int32) {
        Bin storage bin = pool.bins[id];
        return bin.kind == KIND_STATIC ? pool.staticTicks[id] : bin.tick;
    }

    /// @notice Writes a tick's reserves and supply, and keeps the bitmap in step.
    /// @param before Its reserves until now, which every caller has read already.
    function set(PoolStorage storage pool, int256 index, Pair before, Pair reserves, uint128 supply) internal {
        Tick storage tick = pool.ticks[index];
        if (before.isEmpty() != reserves.isEmpty()) pool.filledTicks.flip(_member(index));
        tick.reserves = reserves;
        tick.supply = supply;
    }

    function splitFactor(Tick storage tick) internal view returns (uint256) {
        return Shares.splitFactor(tick.reserves, tick.supply);
    }

    /// @notice Multiplies a tick's supply and each of its bins' part of it alike, which changes no claim.
    /// @param factor The tick's `splitFactor`, by which every product fits its cast.
    function split(PoolStorage storage pool, Tick storage tick, uint256 factor) internal {
        tick.supply = uint128(tick.supply * factor);
        for (uint256 kind = 0; kind <= KIND_BOTH; ++kind) {
            uint32 id = binId(tick, kind);
            if (id != 0) pool.bins[id].tickShares = uint128(pool.bins[id].tickShares * factor);
        }
    }

    /// @notice The nearest tick with reserves beyond `index`, which may be any number.
    function next(PoolStorage storage pool, int256 index, bool upward) internal view returns (int256) {
        uint256 start = _member(Math.clamp(index, -BOUND, BOUND));
        uint256 member = upward ? pool.filledTicks.above(start) : pool.filledTicks.below(start);
        // The cast is safe: a member has 24 bits.
        return member == Bitmaps.NONE ? NONE : int256(member) - BOUND;
    }

    /// @dev The cast is safe: no index here is below -BOUND.
    function _member(int256 index) private pure returns (uint256) {
        return uint256(index + BOUND);
    }
}
