// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {NATIVE, Tokens} from "../common/Tokens.sol";
import {IWrappedNative} from "../interfaces/IWrappedNative.sol";
import {IPayments} from "../interfaces/periphery/IPayments.sol";
import {PeripheryBase} from "./PeripheryBase.sol";

/// @notice The lock, the checks and the handling of coin around every call that moves a user's funds.
/// @dev Amounts always come from the call itself, never from this contract's balance. `multicall` is not payable, so
/// no two steps can count the same coin.
abstract contract Payments is IPayments, PeripheryBase, Multicall {
    // Both are whole words: a narrower type would make every write read the slot first.
    /// @dev Nonzero during a call.
    uint256 private transient _lock;
    /// @dev The address of the pool that may call back.
    uint256 private transient _awaitedPool;

    modifier locked(uint256 deadline) {
        _checkUnlocked();
        if (block.timestamp > deadline) revert DeadlinePassed(deadline, block.timestamp);
        _lock = 1;
        _;
        _lock = 0;
    }

    /// @dev Coin is let in only during a call. This catches a plain transfer made by mistake, which would be lost.
    receive() external payable {
        if (_lock == 0) revert UnexpectedNative(msg.sender, msg.value);
    }

    function applyPermit(address token, uint256 amount, uint256 deadline, uint8 v, bytes32 r, bytes32 s) external {
        _checkUnlocked();
        Tokens.permit(token, amount, deadline, v, r, s);
    }

    /// @dev Lets a pool, which must be the factory's, call back once.
    function _awaitCallback(address pool) internal {
        _awaitedPool = uint160(pool);
    }

    function _acceptCallback() internal {
        if (_awaitedPool != uint160(msg.sender)) revert UnexpectedCallback(msg.sender);
        _awaitedPool = 0;
    }

    /// @dev Sends what this contract holds as `held` in the form `wanted`. If they differ, one is the native coin and
    /// the other its wrapped form. Amounts of zero move nothing, because some tokens refuse them.
    function _deliver(address held, address wanted, address to, uint256 amount) internal {
        if (amount == 0) return;
        if (held != wanted) {
            if (held == NATIVE) IWrappedNative(WRAPPED_NATIVE).deposit{value: amount}();
            else IWrappedNative(WRAPPED_NATIVE).withdraw(amount);
        }
        if (to != address(this)) Tokens.send(wanted, to, amount);
    }

    /// @dev Returns the coin that came with the call, less `spent`.
    function _refund(uint256 spent) internal {
        if (msg.value != spent) Tokens.send(NATIVE, msg.sender, msg.value - spent);
    }

    function _checkNative(uint256 needed, uint256 sent) internal pure {
        if (needed > sent) revert InsufficientNative(needed, sent);
    }

    /// @dev Refuses the addresses from which nobody could get anything back. Coin sent to its wrapper would become
    /// this contract's.
    function _checkRecipient(address recipient) internal view {
        Tokens.checkRecipient(recipient);
        if (recipient == WRAPPED_NATIVE) revert InvalidRecipient(recipient);
    }

    function _checkUnlocked() internal view {
        if (_lock != 0) revert Locked();
    }
}
