// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {TransientSlot} from "@openzeppelin/contracts/utils/TransientSlot.sol";
import {NATIVE, Tokens} from "../../common/Tokens.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {ICallErrors} from "../../interfaces/ICallErrors.sol";
import {IWrappedNative} from "../../interfaces/IWrappedNative.sol";

/// @notice Custody of every pool's tokens. All of it runs under the lock. Amounts of zero move nothing, because some
/// tokens refuse them.
library Reserves {
    using TransientSlot for TransientSlot.Uint256Slot;

    /// @dev Every step of a batch sees the same `msg.value`, so what they have spent of it is kept here.
    TransientSlot.Uint256Slot private constant NATIVE_SPENT = TransientSlot.Uint256Slot.wrap(
        keccak256("tickwork.clamm.nativeSpent")
    );

    /// @notice Takes a payment from the caller.
    function collect(address token, uint256 amount) internal {
        if (amount == 0) return;
        if (token != NATIVE) return Tokens.pull(token, amount);

        uint256 spent = NATIVE_SPENT.tload() + amount;
        if (spent > msg.value) revert ICallErrors.InsufficientNative(spent, msg.value);
        NATIVE_SPENT.tstore(spent);
    }

    function pay(address token, address recipient, uint256 amount) internal {
        if (amount != 0) Tokens.send(token, recipient, amount);
    }

    /// @notice Returns the unspent native coin. Runs once, as a call that brought coin ends, and never for a step.
    function refund() internal {
        uint256 unspent = msg.value - NATIVE_SPENT.tload();
        NATIVE_SPENT.tstore(0);
        pay(NATIVE, msg.sender, unspent);
    }

    /// @notice Takes wrapped coin from the caller, and turns it into as much native coin.
    /// @dev `token` can be anything, so the coin must really arrive, and not out of the pools' holding of that token.
    function unwrap(address token, uint256 amount) internal {
        uint256 tokensBefore = Tokens.balanceOf(token, address(this));
        Tokens.pull(token, amount);
        uint256 coinBefore = address(this).balance;

        bool success = LowLevelCall.callNoReturn(token, abi.encodeCall(IWrappedNative.withdraw, (amount)));
        if (!success) revert IClammErrors.UnwrapFailed(token, amount, LowLevelCall.returnData());
        bool coinArrived = address(this).balance >= coinBefore && address(this).balance - coinBefore >= amount;
        if (!coinArrived || Tokens.balanceOf(token, address(this)) < tokensBefore) {
            revert IClammErrors.UnwrapFailed(token, amount, "");
        }
    }
}
