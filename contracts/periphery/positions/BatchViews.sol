// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Pairs} from "../../bins/types/Pair.sol";
import {BinState, Stake, TickState} from "../../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";

/// @notice A pool's two batch views. The pools of release 0.1.0 lack them, and are read bin by bin.
/// @dev Any later pool fails these calls only for want of gas, and what is then left cannot pay for the dearer way.
library BatchViews {
    /// @param count At most `MAX_BINS`, and every tick is in the range of prices.
    /// @return stakes One for each tick.
    /// @return canSplit Whether the pool has `splitTick`, which came with the views.
    function stakesOf(
        IBinPool pool,
        int32 lowerTick,
        uint256 count,
        uint8 kind
    ) internal view returns (Stake[] memory stakes, bool canSplit) {
        try pool.getStakes(lowerTick, count, kind) returns (Stake[] memory batch) {
            return (batch, true);
        } catch {
            stakes = new Stake[](count);
            for (uint256 i = 0; i < count; ++i) _readStake(stakes[i], pool, lowerTick++, kind);
        }
    }

    /// @return shares What this contract holds of each bin for a token.
    /// @return mayBeMerged False only if none of the bins has been merged.
    function sharesOf(
        IBinPool pool,
        uint256 tokenId,
        uint32[] memory binIds
    ) internal view returns (uint128[] memory shares, bool mayBeMerged) {
        try pool.getShares(address(this), tokenId, binIds) returns (uint128[] memory batch, bool anyMerged) {
            return (batch, anyMerged);
        } catch {
            (shares, mayBeMerged) = (new uint128[](binIds.length), true);
            for (uint256 i = 0; i < binIds.length; ++i) shares[i] = pool.balanceOf(address(this), tokenId, binIds[i]);
        }
    }

    function _readStake(Stake memory stake, IBinPool pool, int32 index, uint8 kind) private view {
        TickState memory tick = pool.getTick(index);
        BinState memory bin = pool.getBin(tick.binIdsByTick[kind]);
        (stake.reserves, stake.tickSupply) = (Pairs.pack(tick.reserveA, tick.reserveB), tick.totalSupply);
        (stake.tickShares, stake.binSupply) = (bin.tickBalance, bin.totalSupply);
    }
}
