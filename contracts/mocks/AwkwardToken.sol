// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Script} from "./Script.sol";
import {TestToken} from "./TestToken.sol";

/// @notice A token that misbehaves in one chosen way at a time, and runs its script on the next transfer.
contract AwkwardToken is TestToken("ODD", 18), Script {
    enum Quirk {
        None,
        ReturnsNothing,
        ReturnsFalse,
        RefusesZero,
        Taxes,
        Paused,
        BalanceReverts,
        BalanceIsShort,
        BalanceBurnsGas,
        TransferBurnsGas,
        ApprovesOnlyFromZero
    }

    Quirk public quirk;
    mapping(address account => bool) public isBlocked;

    error Refused(string why);

    function setQuirk(Quirk quirk_) external {
        quirk = quirk_;
    }

    function setBlocked(address account, bool blocked) external {
        isBlocked[account] = blocked;
    }

    /// @notice Changes a balance without a transfer, as a rebase does.
    function rebase(address account, int256 change) external {
        if (change < 0) super._update(account, address(0), uint256(-change));
        else super._update(address(0), account, uint256(change));
    }

    function approve(address spender, uint256 amount) public override returns (bool) {
        if (quirk == Quirk.ApprovesOnlyFromZero && amount != 0 && allowance(msg.sender, spender) != 0) {
            revert Refused("approved already");
        }
        return super.approve(spender, amount);
    }

    function transfer(address to, uint256 amount) public override returns (bool) {
        super.transfer(to, amount);
        return _answer();
    }

    function transferFrom(address from, address to, uint256 amount) public override returns (bool) {
        super.transferFrom(from, to, amount);
        return _answer();
    }

    function balanceOf(address account) public view override returns (uint256) {
        if (quirk == Quirk.BalanceReverts) revert Refused("balance");
        if (quirk == Quirk.BalanceIsShort) _returnZeros(31);
        if (quirk == Quirk.BalanceBurnsGas) _burnGas();
        return super.balanceOf(account);
    }

    function _update(address from, address to, uint256 amount) internal override {
        if (quirk == Quirk.Paused) revert Refused("paused");
        if (quirk == Quirk.TransferBurnsGas) _burnGas();
        if (isBlocked[from] || isBlocked[to]) revert Refused("blocked");
        if (quirk == Quirk.RefusesZero && amount == 0) revert Refused("zero");
        super._update(from, to, amount);
        if (quirk == Quirk.Taxes) super._update(to, address(0), amount / 100);
        _trigger();
    }

    function _answer() private view returns (bool) {
        if (quirk == Quirk.ReturnsNothing) _returnZeros(0);
        return quirk != Quirk.ReturnsFalse;
    }

    /// @dev All of it at once, which is quicker than a loop.
    function _burnGas() private pure {
        assembly ("memory-safe") {
            invalid()
        }
    }

    function _returnZeros(uint256 size) private pure {
        assembly ("memory-safe") {
            return(0x60, size)
        }
    }
}
