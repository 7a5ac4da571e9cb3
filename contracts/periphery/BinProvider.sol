// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Settings} from "../bins/types/Settings.sol";
import {NATIVE, Tokens} from "../common/Tokens.sol";
import {RemoveLiquidityParams} from "../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IBinPositions} from "../interfaces/IBinPositions.sol";
import {Payout} from "../interfaces/periphery/PeripheryTypes.sol";
import {Payments} from "./Payments.sol";

/// @notice How a contract that holds bin shares for its users pays a pool for them, and has the pool pay for them.
abstract contract BinProvider is Payments {
    /// @dev Pays one token of a deposit, from inside the pool's callback. Any coin pays wholly for the wrapped one.
    function _payPool(address payer, uint256 coinSent, address token, uint256 amount) internal {
        if (token == WRAPPED_NATIVE && coinSent != 0) {
            _checkNative(amount, coinSent);
            _deliver(NATIVE, token, msg.sender, amount);
        } else if (amount != 0) {
            Tokens.sendFrom(token, payer, msg.sender, amount);
        }
    }

    /// @dev Returns what a deposit that came with coin has left of it.
    function _refundDeposit(Settings memory settings, uint256 amountA, uint256 amountB) internal {
        if (settings.sideA.token() == WRAPPED_NATIVE) _refund(amountA);
        else _refund(settings.sideB.token() == WRAPPED_NATIVE ? amountB : 0);
    }

    /// @dev Sells shares for at least the payout's minimums. `_forwardUnwrapped` must follow.
    function _sell(
        IBinPool pool,
        uint256 subaccount,
        RemoveLiquidityParams memory shares,
        Payout calldata payout
    ) internal returns (uint256 amountA, uint256 amountB) {
        _checkRecipient(payout.recipient);
        // The pool refuses to pay itself, but does not see the recipient of what is unwrapped.
        if (payout.recipient == address(pool)) revert InvalidRecipient(payout.recipient);

        address landing = payout.unwrap ? address(this) : payout.recipient;
        (amountA, amountB) = pool.removeLiquidity(landing, subaccount, shares);
        if (amountA < payout.minAmountA || amountB < payout.minAmountB) {
            revert IBinPositions.PayoutUnderMinimum(amountA, amountB, payout.minAmountA, payout.minAmountB);
        }
    }

    /// @dev A payout that unwraps has landed here, and goes on to its recipient.
    function _forwardUnwrapped(IBinPool pool, Payout calldata payout, uint256 amountA, uint256 amountB) internal {
        if (!payout.unwrap) return;
        _forward(pool.tokenA(), payout.recipient, amountA);
        _forward(pool.tokenB(), payout.recipient, amountB);
    }

    function _forward(address token, address recipient, uint256 amount) private {
        _deliver(token, token == WRAPPED_NATIVE ? NATIVE : token, recipient, amount);
    }
}
