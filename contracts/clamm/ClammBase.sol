// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {NATIVE} from "../common/Tokens.sol";
import {IClammErrors} from "../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../interfaces/clamm/IClammEvents.sol";
import {Reserves} from "./collections/Reserves.sol";
import {Tabs} from "./collections/Tabs.sol";
import {ClammState} from "./State.sol";
import {Percentage, PERCENTAGE_ONE} from "./types/Decimals.sol";

/// @notice What the exchange and its modules share: the storage, the lock, and the rules that several of them apply.
/// @dev No contract that inherits this may declare storage of its own.
abstract contract ClammBase is IClammEvents, IClammErrors {
    // The lock's states, as whole words: a narrower type would make every write read the slot first. `HELD` stands
    // alone, and the two after it are bits that combine.
    uint256 internal constant IDLE = 0;
    uint256 internal constant HELD = 1;
    /// @dev Only between the steps of a batch, when no foreign code runs.
    uint256 internal constant BATCHING = 2;
    /// @dev Between the calls that are made while a tab is open.
    uint256 internal constant TAB = 4;

    ClammState internal _state;
    uint256 internal transient _lock;

    /// @dev Every function that changes state takes the lock. One that needs `outer` makes these two calls itself.
    modifier locked() {
        uint256 outer = _enter();
        _;
        _leave(outer);
    }

    modifier unlocked() {
        _checkUnlocked();
        _;
    }

    modifier onlyAdmin() {
        if (msg.sender != _state.admin) revert NotAdmin(msg.sender, _state.admin);
        _;
    }

    /// @dev Takes the lock, and returns the value that `_leave` must restore.
    function _enter() internal returns (uint256 outer) {
        outer = _lock;
        if (outer == HELD) revert Locked();
        _lock = HELD;
    }

    /// @dev Accounts for the call's coin, and gives the lock back.
    function _leave(uint256 outer) internal {
        if (msg.value != 0) _accountForCoin(outer);
        _lock = outer;
    }

    function _checkUnlocked() internal view returns (uint256 current) {
        current = _lock;
        if (current == HELD) revert Locked();
    }

    function _checkDeadline(uint256 deadline) internal view {
        if (block.timestamp > deadline) revert DeadlinePassed(deadline, block.timestamp);
    }

    /// @dev However the role moves, an offer of it ends: the new admin has not made that offer.
    function _setAdmin(address admin) internal {
        if (admin == address(0) || admin == address(this)) revert InvalidAdmin(admin);
        emit AdminTransferred(_state.admin, admin);
        _state.admin = admin;
        delete _state.pendingAdmin;
    }

    function _setProtocolFee(Percentage protocolFee) internal {
        if (protocolFee.raw() > PERCENTAGE_ONE) revert InvalidProtocolFee(protocolFee);
        _state.protocolFee = protocolFee;
        emit ProtocolFeeChanged(protocolFee);
    }

    /// @dev The steps of a batch all see its coin, so only the batch accounts for it. A holder has spent none, since
    /// its payments went on the tab.
    function _accountForCoin(uint256 outer) private {
        if (outer & BATCHING != 0) return;
        // The cast cannot overflow: no chain has 2^255 units of its coin.
        if (outer == TAB && Tabs.isCallers()) Tabs.add(NATIVE, int256(msg.value));
        else Reserves.refund();
    }
}
