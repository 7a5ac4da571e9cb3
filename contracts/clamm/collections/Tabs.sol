// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SlotDerivation} from "@openzeppelin/contracts/utils/SlotDerivation.sol";
import {TransientSlot} from "@openzeppelin/contracts/utils/TransientSlot.sol";
import {Reserves} from "./Reserves.sol";

/// @notice The open tab, in transient storage: its holder, a balance for each token, and a list of those tokens.
/// Payments go through here, and reach `Reserves` at once unless they are the holder's.
/// @dev No cast or sum here can overflow. An amount is the work of a few sums of at most 178 bits each, and a
/// transaction has gas for far fewer than 2^64 of them.
library Tabs {
    using SlotDerivation for bytes32;
    using TransientSlot for *;

    /// @dev Kept with every bit inverted, so that an empty slot names nobody, not even a simulation from address zero.
    bytes32 private constant HOLDER = keccak256("tickwork.clamm.tab.holder");
    /// @dev The first of 2^160 slots, one for each token.
    bytes32 private constant BALANCES = keccak256("tickwork.clamm.tab.balances");
    /// @dev The list's length. Its tokens are in the slots that follow.
    bytes32 private constant TOKENS = keccak256("tickwork.clamm.tab.tokens");

    /// @notice Makes the caller the holder. No tab may be open.
    function open() internal {
        HOLDER.asUint256().tstore(~uint256(uint160(msg.sender)));
    }

    /// @notice Takes a payment from the caller.
    function collect(address token, uint256 amount) internal {
        if (isCallers()) add(token, -int256(amount));
        else Reserves.collect(token, amount);
    }

    /// @notice Pays anyone. Only what the holder's own call pays it goes on the tab.
    function pay(address token, address recipient, uint256 amount) internal {
        if (recipient == msg.sender && isCallers()) add(token, int256(amount));
        else Reserves.pay(token, recipient, amount);
    }

    /// @dev A token joins the list whenever its balance leaves zero, so it may be there twice.
    function add(address token, int256 amount) internal {
        if (amount == 0) return;
        TransientSlot.Int256Slot slot = _balanceSlot(token);
        int256 balance = slot.tload();
        unchecked {
            slot.tstore(balance + amount);
            if (balance != 0) return;
            uint256 length = TOKENS.asUint256().tload() + 1;
            TOKENS.asUint256().tstore(length);
            TOKENS.offset(length).asAddress().tstore(token);
        }
    }

    /// @notice Takes every debt from the holder, who is the caller, pays it every positive balance, and ends the tab.
    /// @dev Runs under the lock, so nothing joins the list meanwhile. A balance is cleared before its token is called.
    function settle() internal {
        uint256 length = TOKENS.asUint256().tload();
        for (uint256 i = 1; i <= length; ++i) {
            address token = TOKENS.offset(i).asAddress().tload();
            int256 balance = balanceIn(token);
            if (balance >= 0) continue;
            _balanceSlot(token).tstore(0);
            Reserves.collect(token, uint256(-balance));
        }
        for (uint256 i = 1; i <= length; ++i) {
            address token = TOKENS.offset(i).asAddress().tload();
            TOKENS.offset(i).asAddress().tstore(address(0));
            Reserves.pay(token, msg.sender, takeSurplus(token));
        }
        TOKENS.asUint256().tstore(0);
        HOLDER.asUint256().tstore(0);
    }

    /// @notice Takes a positive balance off the tab, and returns it. Any other stays.
    function takeSurplus(address token) internal returns (uint256) {
        int256 balance = balanceIn(token);
        if (balance <= 0) return 0;
        _balanceSlot(token).tstore(0);
        return uint256(balance);
    }

    /// @notice Whether a tab is open, and the caller holds it.
    function isCallers() internal view returns (bool) {
        return ~HOLDER.asUint256().tload() == uint160(msg.sender);
    }

    /// @notice Zero if no tab is open.
    function holder() internal view returns (address) {
        uint256 inverted = HOLDER.asUint256().tload();
        return inverted == 0 ? address(0) : address(uint160(~inverted));
    }

    /// @notice Negative if the holder owes the exchange.
    function balanceIn(address token) internal view returns (int256) {
        return _balanceSlot(token).tload();
    }

    function _balanceSlot(address token) private pure returns (TransientSlot.Int256Slot) {
        return BALANCES.offset(uint160(token)).asInt256();
    }
}
