// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {AddLiquidityParams, Stake} from "../../interfaces/bins/BinTypes.sol";
import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";
import {Edges} from "../math/Edges.sol";
import {Shares} from "../math/Shares.sol";
import {Bin, Holdings, PoolStorage, Tick} from "../PoolStorage.sol";
import {Pair, Pairs} from "../types/Pair.sol";
import {Settings} from "../types/Settings.sol";
import {Status} from "../types/Status.sol";
import {BinTicks} from "./BinTicks.sol";

/// @notice What a deposit does to a pool's storage.
library Deposits {
    /// @notice Issues the shares and books their cost, in token units rounded up. No tokens move here.
    function deposit(
        PoolStorage storage pool,
        Settings memory settings,
        Holdings storage holdings,
        AddLiquidityParams calldata params
    ) internal returns (uint256 amountA, uint256 amountB, uint32[] memory binIds) {
        uint256 spacing = settings.spacing();
        settings.checkKind(params.kind);
        (int32[] calldata ticks, uint128[] calldata amounts) = (params.ticks, params.amounts);
        _checkTicks(ticks, amounts.length, spacing);

        binIds = new uint32[](ticks.length);
        for (uint256 i = 0; i < ticks.length; ++i) {
            (int32 index, uint128 shares) = (ticks[i], amounts[i]);
            uint32 id = _binAt(pool, index, params.kind);
            (uint256 costA, uint256 costB) = _issue(pool, pool.bins[id], index, shares, spacing);
            holdings.shares[id] += shares;
            binIds[i] = id;
            amountA += costA;
            amountB += costB;
        }

        amountA = settings.sideA.scale().toTokenUnitsUp(amountA);
        amountB = settings.sideB.scale().toTokenUnitsUp(amountB);
        pool.reserves = pool.reserves.plus(amountA, amountB);
    }

    function _checkTicks(int32[] calldata ticks, uint256 amountCount, uint256 spacing) private pure {
        if (ticks.length != amountCount) {
            revert IBinPoolErrors.PoolTicksAmountsLengthMismatch(ticks.length, amountCount);
        }
        if (ticks.length == 0) revert IBinPoolErrors.PoolZeroLiquidityAdded();

        int32 first = ticks[0];
        int32 last = first;
        for (uint256 i = 1; i < ticks.length; ++i) {
            int32 tick = ticks[i];
            if (tick <= last) revert IBinPoolErrors.PoolTicksNotSorted(i, last, tick);
            last = tick;
        }
        Edges.check(first, spacing);
        Edges.check(last, spacing);
    }

    /// @dev Finds a tick's bin of a kind, or opens one.
    function _binAt(PoolStorage storage pool, int32 index, uint8 kind) private returns (uint32 id) {
        id = BinTicks.binId(pool.ticks[index], kind);
        if (id != 0) return id;

        Status status = pool.status.withNewBin(kind);
        pool.status = status;
        id = status.binCounter();
        BinTicks.seatNewBin(pool, index, kind, id);
    }

    function _issue(
        PoolStorage storage pool,
        Bin storage bin,
        int32 index,
        uint256 shares,
        uint256 spacing
    ) private returns (uint256 costA, uint256 costB) {
        Tick storage tick = pool.ticks[index];
        Stake memory stake = Stake(tick.reserves, tick.supply, bin.tickShares, bin.supply);
        (costA, costB) = Shares.costUp(stake, shares, index, pool.status.activeTick(), spacing);
        if (costA == 0 && costB == 0) revert IBinPoolErrors.PoolZeroLiquidityAdded();

        uint256 tickShares = Shares.tickSharesFor(stake, shares);
        uint256 held = stake.tickShares + tickShares;
        if (held < Shares.MINIMUM) revert IBinPoolErrors.PoolMinimumLiquidityNotMet();

        Pair reserves = stake.reserves.plus(costA, costB);
        BinTicks.set(pool, index, stake.reserves, reserves, Pairs.toUint128(stake.tickSupply + tickShares));
        bool isNew = stake.binSupply == 0;
        uint128 supply = Pairs.toUint128((isNew ? Shares.MINIMUM : stake.binSupply) + shares);
        // The cast is safe: a bin holds no more than its tick's supply.
        (bin.tickShares, bin.supply) = (uint128(held), supply);
    }
}
