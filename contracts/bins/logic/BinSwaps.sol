// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SwapParams} from "../../interfaces/bins/BinTypes.sol";
import {Average} from "../math/Average.sol";
import {BinTrade, BinTrades} from "../math/BinTrade.sol";
import {PoolStorage, Tick} from "../PoolStorage.sol";
import {Settings} from "../types/Settings.sol";
import {Side} from "../types/Side.sol";
import {Status} from "../types/Status.sol";
import {BinTicks} from "./BinTicks.sol";
import {Movement} from "./Movement.sol";

/// @notice What a swap does to a pool's storage.
library BinSwaps {
    /// @notice Trades, books the totals, saves the average and moves the bins. No tokens move here.
    function swap(
        PoolStorage storage pool,
        Settings memory settings,
        SwapParams memory order
    ) internal returns (uint256 amountIn, uint256 amountOut) {
        Status before = pool.status;
        bool aIn = order.tokenAIn;
        BinTrade memory trade;
        trade.begin(order, settings, before.activeTick(), fee(pool, settings, aIn), before.protocolFeeRatio());
        _walk(pool, trade, order);

        (Side sideIn, Side sideOut) = settings.sides(aIn);
        (amountIn, amountOut) = trade.finish(order.amount, sideIn.scale(), sideOut.scale());
        pool.reserves = pool.reserves.traded(aIn, amountIn, amountOut);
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
        if (settings.hasVariableFees()) return pool.variableFees.side(aIn);
        return (aIn ? settings.sideA : settings.sideB).fee();
    }

    /// @dev Steps through the ticks until the order is complete, the limit is reached or the liquidity runs out.
    function _walk(PoolStorage storage pool, BinTrade memory trade, SwapParams memory order) private {
        int256 index = trade.tick;
        int256 direction = order.tokenAIn ? int256(1) : -1;
        int256 limit = order.tickLimit;
        Tick storage tick = pool.ticks[index];
        while (true) {
            tick.reserves = trade.step(index, tick.reserves);
            if (trade.remainder == 0 || index == limit) return;

            // Cannot overflow: a tick has 20 bits.
            unchecked {
                index += direction;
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
