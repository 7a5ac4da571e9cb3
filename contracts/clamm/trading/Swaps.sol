// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../../interfaces/clamm/IClammEvents.sol";
import {Clock} from "../accounting/Clock.sol";
import {Fees} from "../accounting/Fees.sol";
import {Pools} from "../collections/Pools.sol";
import {Ticks} from "../collections/Ticks.sol";
import {ClammState, PoolState, TickState} from "../State.sol";
import {SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Growth} from "../types/Growth.sol";
import {Seconds} from "../types/Seconds.sol";
import {Spot, Spots} from "../types/Spot.sol";
import {Trade} from "./Trade.sol";

/// @notice Runs a `Trade` through a pool: as a quote, or as a swap, which also keeps the pool's books.
library Swaps {
    using Clock for PoolState;
    using Fees for PoolState;
    using Pools for ClammState;
    using Ticks for TickState;

    function quote(
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice limit
    ) internal view returns (Trade memory trade) {
        (, PoolState storage pool, ) = _begin(trade, state, key, xToY, amount, byAmountIn, limit);
        do {
            int24 index = trade.nextTick();
            (, bool mustCross) = trade.step(index);
            if (mustCross) trade.cross(index, pool.ticks[index], pool.tickmap);
        } while (trade.remainder != 0);
        trade.check();
    }

    /// @notice Updates the pool and logs the swap. Moves no tokens.
    function swap(
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice limit
    ) internal returns (Trade memory trade, bytes32 poolId, SqrtPrice startPrice) {
        PoolState storage pool;
        Spot spot;
        (poolId, pool, spot) = _begin(trade, state, key, xToY, amount, byAmountIn, limit);
        startPrice = spot.sqrtPrice();
        bool crossed = _run(trade, pool, spot);
        trade.check();

        if (crossed) emit IClammEvents.TicksCrossed(poolId, msg.sender, trade.ticks);
        emit IClammEvents.Swap(
            poolId,
            msg.sender,
            xToY,
            trade.paid(),
            trade.received(),
            trade.feePaid(),
            startPrice,
            trade.price
        );
    }

    /// @dev The loop of `quote`, settling fees and turning the tick at each crossing. The pool's growth is read at
    /// the first crossing, and written after the last.
    function _run(Trade memory trade, PoolState storage pool, Spot spot) private returns (bool crossed) {
        (uint256 feeX, uint256 feeY) = spot.unsettledFees();
        Growth growth;
        Seconds secondsGlobal;
        do {
            int24 index = trade.nextTick();
            (uint256 fee, bool mustCross) = trade.step(index);
            // Cannot overflow: what waits has 64 bits, and a step's fee 177.
            unchecked {
                if (trade.xToY) feeX += fee;
                else feeY += fee;
            }
            if (mustCross) {
                if (!crossed) (growth, secondsGlobal) = (pool.growth.load(), pool.advanceClock(trade.span));
                crossed = true;
                growth = growth + pool.bookShare(trade.span, feeX, feeY);
                (feeX, feeY) = (0, 0);
                TickState storage tick = pool.ticks[index];
                tick.turn(growth, secondsGlobal);
                trade.cross(index, tick, pool.tickmap);
            }
        } while (trade.remainder != 0);

        if (crossed) (pool.span, pool.growth) = (trade.span, growth.stored());
        if (feeX | feeY > Spots.MAX_FEE) {
            pool.book(trade.span, feeX, feeY);
            (feeX, feeY) = (0, 0);
        }
        pool.spot = Spots.pack(trade.price, feeX, feeY);
    }

    function _begin(
        Trade memory trade,
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice limit
    ) private view returns (bytes32 poolId, PoolState storage pool, Spot spot) {
        if (amount.raw() == 0) revert IClammErrors.AmountIsZero();
        (poolId, pool, spot) = state.getSpot(key);
        SqrtPrice price = spot.sqrtPrice();
        if (!(xToY ? limit < price : limit > price)) revert IClammErrors.WrongLimit(price, limit);

        trade.xToY = xToY;
        trade.byAmountIn = byAmountIn;
        trade.limit = limit;
        trade.feeRate = key.feeTier.fee;
        trade.spacing = key.feeTier.tickSpacing;
        trade.remainder = amount.raw();
        trade.price = price;
        trade.span = pool.span;
    }
}
