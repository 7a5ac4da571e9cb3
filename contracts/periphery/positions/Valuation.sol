// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Edges, ONE} from "../../bins/math/Edges.sol";
import {Shares} from "../../bins/math/Shares.sol";
import {Settings} from "../../bins/types/Settings.sol";
import {BinState, TickState} from "../../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {BinHolding} from "../../interfaces/periphery/PeripheryTypes.sol";

/// @notice What shares and reserves are worth.
library Valuation {
    /// @notice The unit of `worth`.
    uint256 internal constant WORTH_ONE = ONE;

    /// @notice Fills in a holding whose bin and shares are set, following the bin through its merges.
    function appraise(BinHolding memory holding, IBinPool pool, Settings memory settings) internal view {
        uint32 id = holding.binId;
        BinState memory bin = pool.getBin(id);
        uint256 shares = holding.shares;
        if (bin.mergeId != 0) {
            // As a withdrawal does, migrate the whole bin first, and only then take this holding's part of it.
            (uint256 migrated, uint256 supply) = (bin.mergeBinBalance, bin.totalSupply);
            for (bin = pool.getBin(id = bin.mergeId); bin.mergeId != 0; bin = pool.getBin(id = bin.mergeId)) {
                migrated = Shares.partDown(bin.mergeBinBalance, migrated, bin.totalSupply);
            }
            shares = Shares.partDown(migrated, shares, supply);
        }

        TickState memory tick = pool.getTick(bin.tick);
        uint256 tickShares = Shares.partDown(bin.tickBalance, shares, bin.totalSupply);
        uint256 dueA = Shares.partDown(tick.reserveA, tickShares, tick.totalSupply);
        uint256 dueB = Shares.partDown(tick.reserveB, tickShares, tick.totalSupply);
        (holding.liveBinId, holding.kind, holding.tick) = (id, bin.kind, bin.tick);
        holding.amountA = settings.sideA.scale().toTokenUnitsDown(dueA);
        holding.amountB = settings.sideB.scale().toTokenUnitsDown(dueB);
    }

    /// @notice The shares that these amounts, with 18 decimals, would buy if the tick were empty. That is one measure
    /// for both tokens and every tick, and all but proportional to liquidity. It is above zero if either amount is.
    function worth(uint256 amountA, uint256 amountB, int32 tick, uint256 spacing) internal pure returns (uint256 sum) {
        if (amountA != 0) sum = (amountA * ONE * WORTH_ONE) / Edges.rootPrice(tick, spacing);
        if (amountB != 0) sum += amountB * Edges.rootPrice(tick + 1, spacing);
    }
}
