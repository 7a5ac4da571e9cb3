// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey, SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {Hooks} from "../accounting/Hooks.sol";
import {Amounts} from "../math/Amounts.sol";
import {ClammState, PoolState} from "../State.sol";
import {SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Routes} from "./Routes.sol";
import {Trade, Trades} from "./Trade.sol";

/// @notice What a swap would do. It takes the same steps, and keeps no books.
library Quotes {
    /// @param atCap Whether a hook is taken to charge its cap, instead of being asked.
    function quote(
        ClammState storage state,
        PoolKey calldata key,
        bool xToY,
        uint256 amount,
        bool byAmountIn,
        SqrtPrice limit,
        bool atCap
    ) internal view returns (Trade memory trade) {
        (bytes32 poolId, PoolState storage pool, ) = trade.begin(state, key, xToY, amount, byAmountIn, limit);
        if (atCap) trade.terms = trade.terms.withFeeRate(Hooks.capOf(trade.terms.feeRate()));
        else if (trade.span.hasHook()) Hooks.setRate(pool, poolId, trade);

        int24 tick = trade.nextTick();
        while (trade.remainder != 0 && trade.step(tick)) {
            tick = trade.cross(tick, pool.ticks[tick].liquidityNet, pool.tickmap);
        }
        Trades.checkTotals(trade.amountIn, trade.amountOut);
    }

    /// @return The output if `byAmountIn`, otherwise the input.
    function quoteRoute(
        ClammState storage state,
        SwapHop[] calldata hops,
        uint256 amount,
        bool byAmountIn,
        bool atCap
    ) internal view returns (TokenAmount) {
        Routes.check(hops);
        for (uint256 turn = 0; turn < hops.length; ++turn) {
            SwapHop calldata hop = hops[Routes.inTurn(turn, hops.length, byAmountIn)];
            SqrtPrice noLimit = SqrtPrice.wrap(hop.xToY ? 0 : type(uint128).max);
            amount = quote(state, hop.poolKey, hop.xToY, amount, byAmountIn, noLimit, atCap).otherEnd();
        }
        return Amounts.toTokenAmount(amount);
    }
}
