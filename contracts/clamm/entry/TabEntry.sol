// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../../common/Tokens.sol";
import {IClammTabs} from "../../interfaces/clamm/IClammTabs.sol";
import {IFlashCallback} from "../../interfaces/clamm/IFlashCallback.sol";
import {ClammBase} from "../ClammBase.sol";
import {Credits} from "../collections/Credits.sol";
import {Reserves} from "../collections/Reserves.sol";
import {Tabs} from "../collections/Tabs.sol";
import {TokenAmount} from "../types/Decimals.sol";
import {Steps} from "./Steps.sol";

/// @notice The entry points for loans and netted batches.
abstract contract TabEntry is ClammBase, IClammTabs {
    /// @dev Around a function that opens a tab, during which the lock has the value `during`.
    modifier onTab(uint256 during) {
        uint256 outer = _checkUnlocked();
        if (outer & TAB != 0) revert TabAlreadyOpen(Tabs.holder());
        if (outer != IDLE) revert NestedBatch();
        Tabs.open();
        _lock = during;
        _;
        _lock = HELD;
        Tabs.settle();
        _leave(IDLE);
    }

    modifier onlyHolder() {
        if (!Tabs.isCallers()) revert NoTab(msg.sender);
        _;
    }

    /// @inheritdoc IClammTabs
    function flash(bytes calldata data) external payable onTab(TAB) returns (bytes memory) {
        return IFlashCallback(msg.sender).onFlash(data);
    }

    /// @inheritdoc IClammTabs
    function multicallNet(bytes[] calldata calls) external payable onTab(TAB | BATCHING) returns (bytes[] memory) {
        return Steps.run(calls);
    }

    /// @inheritdoc IClammTabs
    function borrow(address token, TokenAmount amount, address recipient) external payable locked onlyHolder {
        if (amount.raw() == 0) revert AmountIsZero();
        Tokens.checkRecipient(recipient);

        // The cast cannot overflow: the amount has 128 bits.
        Tabs.add(token, -int256(amount.raw()));
        emit Borrowed(msg.sender, token, recipient, amount.raw());

        Reserves.pay(token, recipient, amount.raw());
    }

    /// @inheritdoc IClammTabs
    /// @dev Giving the lock back puts the coin on the tab.
    // solhint-disable-next-line no-empty-blocks
    function repayNative() external payable locked onlyHolder {}

    /// @inheritdoc IClammTabs
    function keepAsCredit(address token) external payable locked onlyHolder {
        Credits.addCredit(_state, msg.sender, token, Tabs.takeSurplus(token));
    }

    /// @inheritdoc IClammTabs
    function checkTab(address token, int256 least) external payable locked onlyHolder {
        int256 balance = Tabs.balanceIn(token);
        if (balance < least) revert TabUnderMinimum(token, balance, least);
    }

    /// @inheritdoc IClammTabs
    function getTab(address token) external view unlocked returns (address holder, int256 balance) {
        return (Tabs.holder(), Tabs.balanceIn(token));
    }
}
