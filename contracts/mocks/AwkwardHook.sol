// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Wallet} from "./Wallet.sol";

/// @notice A hook that charges what it is told to, or misbehaves in one chosen way. It creates its pools by `run`.
/// @dev Its callbacks are not declared as views, so that it can try to write.
contract AwkwardHook is Wallet {
    enum Quirk {
        None,
        // With the payload.
        Reverts,
        // The payload, which may be empty, short or malformed.
        Returns,
        Writes,
        BurnsGas,
        // Reverts with `FLOOD` bytes.
        Floods,
        // Reverts with its arguments.
        Echoes,
        // Reverts with the gas that it has left.
        ReportsGas,
        // Sends the payload to the exchange, and reverts with the answer or the error.
        Asks
    }

    uint256 private constant FLOOD = 300_000;

    Quirk public quirk;
    bytes private _payload;
    uint256 public fee;
    /// @notice What each swap adds to the memo.
    uint96 public memoStep;

    function setQuirk(Quirk quirk_, bytes calldata payload) external {
        (quirk, _payload) = (quirk_, payload);
    }

    function setAnswer(uint256 fee_, uint96 memoStep_) external {
        (fee, memoStep) = (fee_, memoStep_);
    }

    function beforeSwap(
        bytes32,
        address,
        bool,
        uint256,
        bool,
        uint128,
        uint256,
        uint96 memo
    ) external returns (uint256, uint96) {
        _misbehave();
        return (fee, memo + memoStep);
    }

    function beforeDeposit(bytes32, address, address, int24, int24, uint256) external returns (bool) {
        _misbehave();
        return true;
    }

    function _misbehave() private {
        if (quirk == Quirk.Reverts) _revertWith(_payload);
        if (quirk == Quirk.Returns) _returnWith(_payload);
        if (quirk == Quirk.Writes) ++fee;
        if (quirk == Quirk.Floods) _revertWith(new bytes(FLOOD));
        if (quirk == Quirk.Echoes) _revertWith(msg.data[4:]);
        if (quirk == Quirk.ReportsGas) _revertWith(abi.encode(gasleft()));
        if (quirk == Quirk.Asks) {
            (, bytes memory answer) = msg.sender.staticcall(_payload);
            _revertWith(answer);
        }
        if (quirk == Quirk.BurnsGas) {
            assembly ("memory-safe") {
                invalid()
            }
        }
    }

    function _revertWith(bytes memory data) private pure {
        assembly ("memory-safe") {
            revert(add(data, 32), mload(data))
        }
    }

    function _returnWith(bytes memory data) private pure {
        assembly ("memory-safe") {
            return(add(data, 32), mload(data))
        }
    }
}
