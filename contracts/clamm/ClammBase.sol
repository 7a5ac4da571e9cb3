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
    /// @dev `Batching` holds only between the steps of a batch, when no foreign code runs.
    enum LockState {
        Idle,
        Batching,
        Held
    }

    ClammState internal _state;
    LockState internal transient _lock;

    /// @dev Around every function that changes state. Outside a batch it also refunds the unspent native coin.
    modifier locked() {
        LockState before = _checkUnlocked();
        _lock = LockState.Held;
        _;
        if (before == LockState.Idle) Reserves.refund();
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

    function _checkUnlocked() internal view returns (LockState current) {
        current = _lock;
        if (current == LockState.Held) revert Locked();
    }

    function _checkDeadline(uint256 deadline) internal view {
        if (block.timestamp > deadline) revert DeadlinePassed(deadline, block.timestamp);
    }

    function _checkContract(address account) internal view {
        if (account.code.length == 0) revert NotAContract(account);
    }

    function _setAdmin(address admin) internal {
        if (admin == address(0) || admin == address(this)) revert InvalidAdmin(admin);
        emit AdminTransferred(_state.admin, admin);
        _state.admin = admin;
    }

    function _setProtocolFee(Percentage protocolFee) internal {
        if (protocolFee.raw() > PERCENTAGE_ONE) revert InvalidProtocolFee(protocolFee);
        _state.protocolFee = protocolFee;
        emit ProtocolFeeChanged(protocolFee);
    }
}
