// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {ClammState} from "../State.sol";
import {TokenAmount} from "../types/Decimals.sol";
import {Swaps, Trade} from "./Swaps.sol";

/// @notice Swaps through several pools in a row.
library Routes {
    /// @notice Far more than any useful route, and few enough to compare every pair of hops.
    uint256 internal constant MAX_HOPS = 16;

    /// @notice Works a route out: forward from an exact input, or backward from an exact output.
    /// @dev No pool comes twice, so no hop's plan depends on another's having been committed.
    /// @return trades One for each hop, in the route's order.
    /// @return otherEnd The output if `byAmountIn`, otherwise the input.
    function plan(
        ClammState storage state,
        SwapHop[] calldata hops,
        TokenAmount amount,
        bool byAmountIn
    ) internal view returns (Trade[] memory trades, TokenAmount otherEnd) {
        uint256 count = hops.length;
        if (count == 0 || count > MAX_HOPS) revert IClammErrors.InvalidRouteLength(count, MAX_HOPS);

        trades = new Trade[](count);
        for (uint256 step = 0; step < count; ++step) {
            uint256 i = byAmountIn ? step : count - 1 - step;
            SwapHop calldata hop = hops[i];
            Trade memory trade = Swaps.plan(state, hop.poolKey, hop.xToY, amount, byAmountIn, Swaps.noLimit(hop.xToY));
            amount = byAmountIn ? trade.result.amountOut : trade.result.amountIn;
            trades[i] = trade;
        }
        for (uint256 i = 1; i < count; ++i) {
            (address given, address taken) = (tokenOut(hops[i - 1]), tokenIn(hops[i]));
            if (given != taken) revert IClammErrors.RouteNotConnected(i, given, taken);
            bytes32 poolId = trades[i].result.poolId;
            for (uint256 earlier = 0; earlier < i; ++earlier) {
                if (trades[earlier].result.poolId == poolId) revert IClammErrors.RouteRepeatsPool(i, poolId);
            }
        }
        return (trades, amount);
    }

    function commit(ClammState storage state, SwapHop[] calldata hops, Trade[] memory trades) internal {
        for (uint256 i = 0; i < trades.length; ++i) Swaps.commit(state, trades[i], hops[i].xToY);
    }

    function tokenIn(SwapHop calldata hop) internal pure returns (address) {
        return hop.xToY ? hop.poolKey.tokenX : hop.poolKey.tokenY;
    }

    function tokenOut(SwapHop calldata hop) internal pure returns (address) {
        return hop.xToY ? hop.poolKey.tokenY : hop.poolKey.tokenX;
    }
}
