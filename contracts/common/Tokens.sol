// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {FixedPointMathLib} from "solady/src/utils/FixedPointMathLib.sol";
import {SafeTransferLib} from "solady/src/utils/SafeTransferLib.sol";
import {ICallErrors} from "../interfaces/ICallErrors.sol";
import {ITokenErrors} from "../interfaces/ITokenErrors.sol";

address constant NATIVE = address(0);

/// @notice Calls to tokens that trust nothing but balances, and name the token in every failure.
library Tokens {
    /// @notice Takes an ERC-20 from the caller, and reverts unless this contract's balance rose by the whole amount.
    function pull(address token, uint256 amount) internal {
        uint256 before = balanceOf(token, address(this));
        sendFrom(token, msg.sender, address(this), amount);
        uint256 received = FixedPointMathLib.zeroFloorSub(balanceOf(token, address(this)), before);
        if (received < amount) revert ITokenErrors.TransferShortfall(token, amount, received);
    }

    /// @notice Spends an allowance. It is for `to` to check what arrived.
    function sendFrom(address token, address from, address to, uint256 amount) internal {
        if (!SafeERC20.trySafeTransferFrom(IERC20(token), from, to, amount)) {
            revert ITokenErrors.TransferError(token, from, to, amount, LowLevelCall.returnData());
        }
    }

    /// @notice Sends an ERC-20 or the native coin.
    function send(address token, address to, uint256 amount) internal {
        bool sent =
            token == NATIVE
                ? SafeTransferLib.trySafeTransferETH(to, amount, gasleft())
                : SafeERC20.trySafeTransfer(IERC20(token), to, amount);
        if (!sent) revert ITokenErrors.TransferError(token, address(this), to, amount, LowLevelCall.returnData());
    }

    /// @notice Submits the caller's permit for this contract. Anyone can submit a permit first, and some tokens accept
    /// calls that they do not know, so the allowance afterwards decides, and the call's own outcome does not.
    function permit(address token, uint256 amount, uint256 deadline, uint8 v, bytes32 r, bytes32 s) internal {
        LowLevelCall.callNoReturn(
            token,
            abi.encodeCall(IERC20Permit.permit, (msg.sender, address(this), amount, deadline, v, r, s))
        );
        bytes memory reason = LowLevelCall.returnData();
        (bool success, bytes32 allowance, ) = LowLevelCall.staticcallReturn64Bytes(
            token,
            abi.encodeCall(IERC20.allowance, (msg.sender, address(this)))
        );
        if (!success || LowLevelCall.returnDataSize() < 32 || uint256(allowance) < amount) {
            revert ITokenErrors.PermitFailed(token, amount, reason);
        }
    }

    /// @notice Refuses the two addresses from which nobody could get anything back.
    function checkRecipient(address recipient) internal view {
        if (recipient == address(0) || recipient == address(this)) revert ICallErrors.InvalidRecipient(recipient);
    }

    /// @notice An account's balance of an ERC-20. A failed read reverts: it must never pass for zero.
    function balanceOf(address token, address account) internal view returns (uint256 amount) {
        bytes4 selector = IERC20.balanceOf.selector;
        bool success;
        // Every payment reads two balances, so the call is built in scratch space instead of fresh memory.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(0x00, selector)
            mstore(0x04, shr(96, shl(96, account)))
            success := staticcall(gas(), token, 0x00, 0x24, 0x00, 0x20)
            success := and(success, gt(returndatasize(), 31))
            amount := mload(0x00)
        }
        if (!success) revert ITokenErrors.BalanceUnreadable(token, LowLevelCall.returnData());
    }
}
