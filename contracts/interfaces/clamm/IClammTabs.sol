// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {TokenAmount} from "../../clamm/types/Decimals.sol";

/// @notice Loans, and calls whose payments net out.
/// @dev A tab has one holder, and lasts for the call that opened it. Whatever the holder's calls would take from it or
/// pay to it is added up, token by token. A payment to anyone else leaves at once, and other callers pay as usual.
///
/// At the end the exchange takes each debt, by allowance or from the opening call's coin, pays each positive balance,
/// and refunds the coin that is left. A plain transfer to the exchange repays nothing.
///
/// Until then, views show prices, positions and credits that nobody has paid for, and the exchange may hold less than
/// it owes. A contract that values any of these, or that catches a failed payout, should refuse to run while `getTab`
/// names a holder.
interface IClammTabs {
    /// @notice Opens a tab, and calls the caller's `onFlash`, during which the exchange is not locked.
    /// @dev Not in a batch. Coin that comes with one of the holder's calls during `onFlash` goes on the tab.
    /// @return What `onFlash` returned.
    function flash(bytes calldata data) external payable returns (bytes memory);

    /// @notice Runs the calls as `multicall` does, on a tab.
    /// @dev Settling takes any debt that the allowance covers, so end the batch with a `checkTab` for each token.
    function multicallNet(bytes[] calldata calls) external payable returns (bytes[] memory results);

    /// @notice Sends tokens at once, and puts them on the tab as a debt. There is no fee. The holder only.
    function borrow(address token, TokenAmount amount, address recipient) external payable;

    /// @notice Does nothing, so that the holder has a call with which to send coin during `onFlash`.
    function repayNative() external payable;

    /// @notice Turns a positive balance of the tab into a credit, and leaves any other alone. The holder only.
    /// @dev The token is not called. A `withdrawCredit` to the holder puts a credit back on a tab.
    function keepAsCredit(address token) external payable;

    /// @notice Reverts if the tab's balance in a token is under `least`. The holder only.
    /// @dev The coin that came with the opening call is no part of that balance.
    function checkTab(address token, int256 least) external payable;

    /// @notice Who holds the open tab, or zero if there is none, and its balance in a token, negative for a debt.
    function getTab(address token) external view returns (address holder, int256 balance);
}
