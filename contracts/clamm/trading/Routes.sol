// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey, SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {ClammState} from "../State.sol";
import {SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Swaps} from "./Swaps.sol";
import {Trade} from "./Trade.sol";

/// @notice Trades through several pools: forward from an exact input, or backward from an exact output.
/// @dev No pool comes twice, so no hop depends on another's writes, and a quote cannot differ from its swap.
library Routes {
    /// @notice Far more than any useful route, and few enough to compare every pair of hops.
    uint256 internal constant MAX_HOPS = 16;

    /// @return The output if `byAmountIn`, otherwise the input.
    function quote(
        ClammState storage state,
        SwapHop[] calldata hops,
        TokenAmount amount,
        bool byAmountIn
    ) internal view returns (TokenAmount) {
        check(hops);
        for (uint256 i = 0; i < hops.length; ++i) {
            SwapHop calldata hop = _inTurn(hops, i, byAmountIn);
            amount = _otherEnd(Swaps.quote(state, hop.poolKey, hop.xToY, amount, byAmountIn, _noLimit(hop.xToY)));
        }
        return amount;
    }

    /// @dev The route must have passed `check`, which the caller needs anyway for the tokens to move.
    /// @return The output if `byAmountIn`, otherwise the input.
    function swap(
        ClammState storage state,
        SwapHop[] calldata hops,
        TokenAmount amount,
        bool byAmountIn
    ) internal returns (TokenAmount) {
        for (uint256 i = 0; i < hops.length; ++i) {
            SwapHop calldata hop = _inTurn(hops, i, byAmountIn);
            bool xToY = hop.xToY;
            (Trade memory trade, , ) = Swaps.swap(state, hop.poolKey, xToY, amount, byAmountIn, _noLimit(xToY));
            amount = _otherEnd(trade);
        }
        return amount;
    }

    /// @notice Checks that a route is sound, and returns the tokens at its ends.
    function check(SwapHop[] calldata hops) internal pure returns (address tokenIn, address tokenOut) {
        if (hops.length == 0 || hops.length > MAX_HOPS) revert IClammErrors.InvalidRouteLength(hops.length, MAX_HOPS);

        (tokenIn, tokenOut) = tokensOf(hops[0].poolKey, hops[0].xToY);
        for (uint256 i = 1; i < hops.length; ++i) {
            SwapHop calldata hop = hops[i];
            (address taken, address given) = tokensOf(hop.poolKey, hop.xToY);
            if (taken != tokenOut) revert IClammErrors.RouteNotConnected(i, tokenOut, taken);
            tokenOut = given;

            bytes32 poolId = PoolKeys.idInCalldata(hop.poolKey);
            for (uint256 j = 0; j < i; ++j) {
                if (PoolKeys.idInCalldata(hops[j].poolKey) == poolId) revert IClammErrors.RouteRepeatsPool(i, poolId);
            }
        }
    }

    function tokensOf(PoolKey calldata key, bool xToY) internal pure returns (address taken, address given) {
        return xToY ? (key.tokenX, key.tokenY) : (key.tokenY, key.tokenX);
    }

    function _inTurn(SwapHop[] calldata hops, uint256 turn, bool forward) private pure returns (SwapHop calldata) {
        return hops[forward ? turn : hops.length - 1 - turn];
    }

    function _otherEnd(Trade memory trade) private pure returns (TokenAmount) {
        return trade.byAmountIn ? trade.received() : trade.paid();
    }

    function _noLimit(bool xToY) private pure returns (SqrtPrice) {
        return SqrtPrice.wrap(xToY ? 0 : type(uint128).max);
    }
}
