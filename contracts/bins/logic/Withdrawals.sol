// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {RemoveLiquidityParams} from "../../interfaces/bins/BinTypes.sol";
import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";
import {Shares} from "../math/Shares.sol";
import {Bin, Holdings, PoolStorage, Tick} from "../PoolStorage.sol";
import {Pair} from "../types/Pair.sol";
import {Settings} from "../types/Settings.sol";
import {BinTicks} from "./BinTicks.sol";

/// @notice What a withdrawal, and the migration that it may need, do to a pool's storage.
/// @dev Nobody can sell a bin's last shares, so no supply here reaches zero and no tick is emptied. Every narrowing
/// cast is of a part of a 128-bit value.
library Withdrawals {
    /// @notice Burns the shares and books what they pay, in token units rounded down. No tokens move here.
    function withdraw(
        PoolStorage storage pool,
        Settings memory settings,
        Holdings storage holdings,
        RemoveLiquidityParams calldata params
    ) internal returns (uint256 amountA, uint256 amountB) {
        (uint32[] calldata binIds, uint128[] calldata amounts) = (params.binIds, params.amounts);
        if (binIds.length != amounts.length) {
            revert IBinPoolErrors.PoolBinIdsAmountsLengthMismatch(binIds.length, amounts.length);
        }

        for (uint256 i = 0; i < binIds.length; ++i) {
            (uint32 id, uint128 shares) = (binIds[i], amounts[i]);
            if (shares == 0) continue;
            uint128 held = holdings.shares[id];
            if (shares > held) revert IBinPoolErrors.PoolInsufficientBalance(shares, held);
            holdings.shares[id] = held - shares;

            (uint256 dueA, uint256 dueB) = _redeem(pool, id, shares);
            amountA += settings.sideA.scale().toTokenUnitsDown(dueA);
            amountB += settings.sideB.scale().toTokenUnitsDown(dueB);
        }
        pool.reserves = pool.reserves.minus(amountA, amountB);
    }

    /// @notice Makes a merged bin the child of its grandparent, until its parent is live.
    /// @param maxSteps Zero for no limit.
    function migrate(PoolStorage storage pool, uint32 id, uint256 maxSteps) internal {
        Bin storage bin = pool.bins[id];
        if (bin.parentId == 0) return;
        for (uint256 steps = 0; maxSteps == 0 || steps < maxSteps; ++steps) {
            Bin storage parent = pool.bins[bin.parentId];
            if (parent.parentId == 0) return;
            (bin.parentShares, bin.parentId) = (_toParentShares(parent, bin.parentShares), parent.parentId);
        }
    }

    /// @dev Burns a bin's shares for their part of a tick's reserves.
    function _redeem(PoolStorage storage pool, uint32 id, uint256 shares) private returns (uint256 dueA, uint256 dueB) {
        Bin storage bin = pool.bins[id];
        if (bin.parentId != 0) {
            shares = _toParentShares(bin, shares);
            id = bin.parentId;
            bin = pool.bins[id];
            if (bin.parentId != 0) revert IBinPoolErrors.PoolMigrateBinFirst();
        }
        uint128 tickShares = uint128(Shares.partDown(bin.tickShares, shares, bin.supply));
        (bin.tickShares, bin.supply) = (bin.tickShares - tickShares, bin.supply - uint128(shares));

        Tick storage tick = pool.ticks[BinTicks.tickOf(pool, id)];
        (Pair reserves, uint128 supply) = (tick.reserves, tick.supply);
        (uint256 reserveA, uint256 reserveB) = reserves.both();
        (dueA, dueB) = (Shares.partDown(reserveA, tickShares, supply), Shares.partDown(reserveB, tickShares, supply));
        (tick.reserves, tick.supply) = (reserves.minus(dueA, dueB), supply - tickShares);
    }

    /// @dev Burns a merged bin's shares for their part of what it holds of its parent.
    function _toParentShares(Bin storage bin, uint256 shares) private returns (uint128 parentShares) {
        parentShares = uint128(Shares.partDown(bin.parentShares, shares, bin.supply));
        bin.parentShares -= parentShares;
        bin.supply -= uint128(shares);
    }
}
