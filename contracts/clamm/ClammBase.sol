// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../interfaces/clamm/IClammEvents.sol";
import {Reserves} from "./collections/Reserves.sol";
import {ClammState} from "./State.sol";
import {Percentage, PERCENTAGE_ONE} from "./types/Decimals.sol";

/// @notice What the exchange and its modules share: the storage, the lock, and the rules that several of them apply.
/// @dev No contract that inherits this may declare storage of its own.
abstract contract ClammBase is IClammEvents, IClammErrors {
    // The lock's states, as whole words: a narrower type would make every write read the slot first.
    uint256 internal constant IDLE = 0;
    uint256 internal constant HELD = 1;
    /// @dev Only between the steps of a batch, when no foreign code runs.
    uint256 internal constant BATCHING = 2;

    ClammState internal _state;
    uint256 internal transient _lock;

    /// @dev Around every function that changes state. Outside a batch it also refunds the unspent native coin. Every
    /// swap runs this, so it is written without a call or an `&&`, each of which costs about 25 gas.
    modifier locked() {
        uint256 before = _lock;
        if (before == HELD) revert Locked();
        _lock = HELD;
        _;
        if (msg.value != 0) {
            if (before == IDLE) Reserves.refund();
        }
        _lock = before;
    }

    modifier unlocked() {
        _checkUnlocked();
        _;
    }

    modifier onlyAdmin() {
        if (msg.sender != _state.admin) revert NotAdmin(msg.sender, _state.admin);
        _;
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
}
