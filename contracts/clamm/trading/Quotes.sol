// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey, SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {Amounts} from "../math/Amounts.sol";
import {ClammState, PoolState} from "../State.sol";
import {SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Routes} from "./Routes.sol";
import {Trade, Trades} from "./Trade.sol";

/// @notice What a swap would do. It takes the same steps, and keeps no books.
library Quotes {
    function quote(
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        uint256 amount,
        bool byAmountIn,
        SqrtPrice limit
    ) internal view returns (Trade memory trade) {
        (, PoolState storage pool, ) = trade.beginAt(state, key, xToY, amount, byAmountIn, limit);
        while (trade.remainder != 0 && trade.step()) {
            int24 index = trade.nextTick();
            trade.cross(index, pool.ticks[index].liquidityNet, pool.tickmap);
        }
        Trades.checkTotals(trade.amountIn, trade.amountOut);
    }

    /// @return The output if `byAmountIn`, otherwise the input.
    function quoteRoute(
        ClammState storage state,
        SwapHop[] calldata hops,
        uint256 amount,
        bool byAmountIn
    ) internal view returns (TokenAmount) {
        Routes.check(hops);
        for (uint256 turn = 0; turn < hops.length; ++turn) {
            SwapHop calldata hop = hops[Routes.inTurn(turn, hops.length, byAmountIn)];
            amount = quote(state, hop.poolKey, hop.xToY, amount, byAmountIn, Trades.noLimit(hop.xToY)).otherEnd();
        }
        return Amounts.toTokenAmount(amount);
    }
}
