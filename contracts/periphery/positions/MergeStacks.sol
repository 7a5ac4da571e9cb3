// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Shares} from "../../bins/math/Shares.sol";
import {BinState} from "../../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";

/// @notice What a whole bin, of `supply` shares, comes to in shares of the live bin at the top of its merges.
struct Lineage {
    uint32 binId;
    uint32 liveBinId;
    uint256 liveShares;
    uint256 supply;
}

/// @notice Follows bins through their merges.
/// @dev A long trend stacks a position's bins one under another. Both functions work from the top of a stack down and
/// leave a shortcut at each level, so a position pays for each level once, and not once for each bin beneath it.
library MergeStacks {
    /// @notice Migrates a bin and all above it, so that each is the child of the live bin.
    function flatten(IBinPool pool, uint32 binId) internal {
        uint32[] memory stack = _climb(pool, binId, new Lineage[](1));
        // The last is live, and the one before it is its child already.
        for (uint256 level = stack.length; level > 2; --level) pool.migrateBinUpStack(stack[level - 3], 0);
    }

    /// @notice What `flatten` would make of a bin.
    /// @param known Earlier results, each at its bin's id modulo the length. Losing one to another only costs gas.
    function trace(IBinPool pool, uint32 binId, Lineage[] memory known) internal view returns (Lineage memory lineage) {
        uint32[] memory stack = _climb(pool, binId, known);
        for (uint256 level = stack.length; level > 0; --level) {
            uint32 id = stack[level - 1];
            if (!_has(known, id)) known[id % known.length] = _descend(lineage, id, pool.getBin(id));
            lineage = known[id % known.length];
        }
    }

    /// @dev A bin, its parent and so on, up to one that is live or known.
    function _climb(IBinPool pool, uint32 binId, Lineage[] memory known) private view returns (uint32[] memory stack) {
        uint256 height = 0;
        for (uint32 id = binId; id != 0; id = _has(known, id) ? 0 : _parentOf(pool, id)) ++height;
        stack = new uint32[](height);
        stack[0] = binId;
        for (uint256 level = 1; level < height; ++level) stack[level] = _parentOf(pool, stack[level - 1]);
    }

    /// @param parent Unused if the bin is live.
    function _descend(Lineage memory parent, uint32 id, BinState memory bin) private pure returns (Lineage memory) {
        if (bin.mergeId == 0) return Lineage(id, id, bin.totalSupply, bin.totalSupply);
        uint256 liveShares = Shares.partDown(parent.liveShares, bin.mergeBinBalance, parent.supply);
        return Lineage(id, parent.liveBinId, liveShares, bin.totalSupply);
    }

    function _parentOf(IBinPool pool, uint32 binId) private view returns (uint32) {
        return pool.getBin(binId).mergeId;
    }

    function _has(Lineage[] memory known, uint32 binId) private pure returns (bool) {
        return known[binId % known.length].binId == binId;
    }
}
