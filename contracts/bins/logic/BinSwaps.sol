// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SwapParams} from "../../interfaces/bins/BinTypes.sol";
import {Average} from "../math/Average.sol";
import {BinTrade, BinTrades} from "../math/BinTrade.sol";
import {PoolStorage, Tick} from "../PoolStorage.sol";
import {Pair} from "../types/Pair.sol";
import {Settings} from "../types/Settings.sol";
import {Side} from "../types/Side.sol";
import {Status} from "../types/Status.sol";
import {BinTicks} from "./BinTicks.sol";
import {Movement} from "./Movement.sol";

/// @notice What a swap does to a pool's storage.
library BinSwaps {
    /// @notice Trades, books the totals, saves the average and moves the bins. No tokens move here.
    /// @dev The two sides are those of `settings`, in the order's direction.
    /// @return amountIn What the trade costs, in token units.
    /// @return amountOut What it pays.
    /// @return reserves What the pool must hold afterwards.
    function swap(
        PoolStorage storage pool,
        Settings memory settings,
        SwapParams memory order,
        Side sideIn,
        Side sideOut
    ) internal returns (uint256 amountIn, uint256 amountOut, Pair reserves) {
        Status before = pool.status;
        bool aIn = order.tokenAIn;
        BinTrade memory trade;
        trade.begin(order, settings, before.activeTick(), fee(pool, settings, aIn), before.protocolFeeRatio());
        _walk(pool, trade, order);

        (amountIn, amountOut) = trade.finish(order.amount, sideIn.scale(), sideOut.scale());
        reserves = pool.reserves.traded(aIn, amountIn, amountOut);
        pool.reserves = reserves;
        if (trade.protocolFee != 0) {
            pool.protocolFees = pool.protocolFees.traded(aIn, sideIn.scale().toTokenUnitsDown(trade.protocolFee), 0);
        }

        // The average takes in the time up to now at the old price. The new price counts only from here on.
        int256 average = Average.current(before, settings.lookback());
        Status status = before.withPrice(trade.tick, Average.position(trade.tick, trade.fraction), average);
        pool.status = status;
        if (status.usesMovingKinds()) Movement.follow(pool, before, status);
    }

    function fee(PoolStorage storage pool, Settings memory settings, bool aIn) internal view returns (uint256) {
        uint256 fixedFee = (aIn ? settings.sideA : settings.sideB).fee();
        if (fixedFee != 0) return fixedFee;
        return settings.hasVariableFees() ? pool.variableFees.side(aIn) : 0;
    }

    /// @dev Steps through the ticks until the order is complete, the limit is reached or the liquidity runs out.
    function _walk(PoolStorage storage pool, BinTrade memory trade, SwapParams memory order) private {
        int256 index = trade.tick;
        Tick storage tick = pool.ticks[index];
        while (true) {
            tick.reserves = trade.step(index, tick.reserves);
            if (trade.remainder == 0) return;
            if (index == order.tickLimit) return;

            // Cannot overflow: a tick has 20 bits.
            unchecked {
                index += order.tokenAIn ? int256(1) : -1;
            }
            // The neighbour usually has reserves, and then the bitmap need not be read.
            tick = pool.ticks[index];
            if (tick.reserves.isEmpty()) {
                index = BinTicks.next(pool, index, order.tokenAIn);
                if (index == BinTicks.NONE || BinTrades.isBeyond(order, index)) return;
                tick = pool.ticks[index];
            }
        }
    }
}
