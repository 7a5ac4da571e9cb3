// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey, SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {Leg} from "../types/Leg.sol";

/// @notice The shape of a trade through several pools, whether it is given as hops or packed as a path of legs.
/// @dev No pool comes twice, so no hop depends on another's writes, and a quote cannot differ from its swap.
library Routes {
    /// @notice Far more than any useful route, and few enough to compare every pair of hops.
    uint256 internal constant MAX_HOPS = 16;

    /// @notice Checks that a route is sound, and returns the tokens at its ends.
    function check(SwapHop[] calldata hops) internal pure returns (address tokenIn, address tokenOut) {
        _checkLength(hops.length);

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

    /// @notice Checks that a path is sound, and returns the token at its end.
    /// @dev A path can repeat a pool only by returning to a token. So `seen` has a bit for the low byte of each token
    /// so far, and pools are compared only when a leg's output finds its bit set.
    function checkPath(address tokenIn, Leg[] calldata legs) internal pure returns (address tokenOut) {
        _checkLength(legs.length);

        uint256 seen = _bitOf(tokenIn);
        for (uint256 i = 0; i < legs.length; ++i) {
            tokenOut = legs[i].tokenOut();
            if (seen & _bitOf(tokenOut) != 0) _checkNewPool(tokenIn, legs, i);
            seen |= _bitOf(tokenOut);
        }
    }

    function tokensOf(PoolKey calldata key, bool xToY) internal pure returns (address taken, address given) {
        return xToY ? (key.tokenX, key.tokenY) : (key.tokenY, key.tokenX);
    }

    /// @notice The token that the leg at `index` takes.
    function inputOf(address tokenIn, Leg[] calldata legs, uint256 index) internal pure returns (address) {
        // Cannot overflow: the index is not zero.
        unchecked {
            return index == 0 ? tokenIn : legs[index - 1].tokenOut();
        }
    }

    /// @notice The index of the hop to trade at a turn: an exact input runs forward, and an exact output backward.
    function inTurn(uint256 turn, uint256 length, bool byAmountIn) internal pure returns (uint256) {
        // Cannot overflow: the turn is below the length.
        unchecked {
            return byAmountIn ? turn : length - 1 - turn;
        }
    }

    function _checkLength(uint256 length) private pure {
        if (length == 0 || length > MAX_HOPS) revert IClammErrors.InvalidRouteLength(length, MAX_HOPS);
    }

    function _checkNewPool(address tokenIn, Leg[] calldata legs, uint256 index) private pure {
        bytes32 poolId = PoolKeys.idOfLeg(inputOf(tokenIn, legs, index), legs[index]);
        for (uint256 i = 0; i < index; ++i) {
            if (PoolKeys.idOfLeg(inputOf(tokenIn, legs, i), legs[i]) == poolId) {
                revert IClammErrors.RouteRepeatsPool(index, poolId);
            }
        }
    }

    function _bitOf(address token) private pure returns (uint256) {
        // The cast is meant to keep only the low byte.
        return 1 << uint8(uint160(token));
    }
}
