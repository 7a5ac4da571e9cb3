// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Side} from "../../bins/types/Side.sol";
import {Size} from "../../clamm/types/Size.sol";
import {NATIVE, Tokens} from "../../common/Tokens.sol";
import {IRouter} from "../../interfaces/IRouter.sol";
import {Payments} from "../Payments.sol";
import {BinLeg} from "./BinLeg.sol";
import {Prepaid} from "./Prepaid.sol";
import {Routing} from "./Routing.sol";

/// @notice The router's packed entries, which sell an exact input in bin pools and pay the caller.
/// @dev The caller pays the first pool, and each pool pays the next. The checks are in `swapExactInput`'s order,
/// so a bad trade fails alike through both.
abstract contract PackedSales is IRouter, Routing, Payments {
    function sellInBins(BinLeg leg, Size size) external payable locked(leg.deadline()) returns (uint256 amountOut) {
        _payFirstPool(leg, size.amount());
        amountOut = _sellIn(leg, 0, size.amount(), msg.sender);
        _checkOutput(amountOut, size.limit());
    }

    function sellAlongBins(
        BinLeg[] calldata legs,
        Size size
    ) external payable locked(_deadlineOf(legs)) returns (uint256 amountOut) {
        _checkDistinct(legs);

        BinLeg leg = legs[0];
        amountOut = size.amount();
        address token = _payFirstPool(leg, amountOut);
        for (uint256 hop = 1; hop < legs.length; ++hop) {
            BinLeg next = legs[hop];
            token = _checkFollows(next, hop, token);
            amountOut = _sellIn(leg, hop - 1, amountOut, next.pool());
            leg = next;
        }
        amountOut = _sellIn(leg, legs.length - 1, amountOut, msg.sender);
        _checkOutput(amountOut, size.limit());
    }

    /// @dev Checks a route's first leg, and pays its pool from the caller's allowance, or with the call's coin. That
    /// must be the amount exactly, since nothing is refunded.
    /// @return tokenOut What the leg gives.
    function _payFirstPool(BinLeg leg, uint256 amount) private returns (address tokenOut) {
        (Side sideIn, Side sideOut) = _settingsOf(leg.pool()).sides(leg.tokenAIn());
        leg.checkFirst();

        if (msg.value == 0) {
            Tokens.sendFrom(sideIn.token(), msg.sender, leg.pool(), amount);
        } else {
            if (sideIn.token() != WRAPPED_NATIVE || msg.value > amount) revert UnexpectedNative(msg.sender, msg.value);
            _checkNative(amount, msg.value);
            _deliver(NATIVE, WRAPPED_NATIVE, leg.pool(), amount);
        }
        return sideOut.token();
    }

    /// @dev Sells what has been paid to a leg's pool, and sends the output to `to`.
    function _sellIn(BinLeg leg, uint256 hop, uint256 amountIn, address to) private returns (uint256 amountOut) {
        uint256 filled;
        (filled, amountOut) = Prepaid.sell(leg.pool(), leg.tokenAIn(), amountIn, to);
        if (filled != amountIn) revert RouteNotFilled(hop, amountIn, filled);
    }

    /// @dev Checks a later leg, whose pool must be the factory's and take `tokenIn`.
    /// @return tokenOut What the leg gives.
    function _checkFollows(BinLeg leg, uint256 hop, address tokenIn) private view returns (address tokenOut) {
        (Side sideIn, Side sideOut) = _settingsOf(leg.pool()).sides(leg.tokenAIn());
        tokenOut = sideOut.token();
        if (sideIn.token() != tokenIn) revert RouteTokensMismatch(hop, tokenIn, tokenOut);
        leg.checkLater();
    }

    /// @dev The length is checked before anything else, since an empty route has no deadline.
    function _deadlineOf(BinLeg[] calldata legs) private pure returns (uint256) {
        _checkLength(legs.length);
        return legs[0].deadline();
    }

    function _checkDistinct(BinLeg[] calldata legs) private pure {
        for (uint256 hop = 1; hop < legs.length; ++hop) {
            address pool = legs[hop].pool();
            for (uint256 earlier = 0; earlier < hop; ++earlier) {
                if (legs[earlier].pool() == pool) revert RouteRepeatsPool(hop, _idOf(pool));
            }
        }
    }
}
