// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Edges, ONE} from "../../bins/math/Edges.sol";
import {Shares} from "../../bins/math/Shares.sol";
import {Settings} from "../../bins/types/Settings.sol";
import {BinState, TickState} from "../../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {BinHolding} from "../../interfaces/periphery/PeripheryTypes.sol";
import {Lineage} from "./MergeStacks.sol";

/// @notice What shares and reserves are worth.
library Valuation {
    /// @notice The unit of `worth`.
    uint256 internal constant WORTH_ONE = ONE;

    /// @notice Fills in a holding whose bin and shares are set.
    function appraise(
        BinHolding memory holding,
        Lineage memory lineage,
        IBinPool pool,
        Settings memory settings
    ) internal view {
        uint256 shares = Shares.partDown(lineage.liveShares, holding.shares, lineage.supply);
        BinState memory bin = pool.getBin(lineage.liveBinId);
        TickState memory tick = pool.getTick(bin.tick);
        uint256 tickShares = Shares.partDown(bin.tickBalance, shares, bin.totalSupply);
        uint256 dueA = Shares.partDown(tick.reserveA, tickShares, tick.totalSupply);
        uint256 dueB = Shares.partDown(tick.reserveB, tickShares, tick.totalSupply);
        (holding.liveBinId, holding.kind, holding.tick) = (lineage.liveBinId, bin.kind, bin.tick);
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
