// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IClammAdmin} from "./clamm/IClammAdmin.sol";
import {IClammBatch} from "./clamm/IClammBatch.sol";
import {IClammErrors} from "./clamm/IClammErrors.sol";
import {IClammEvents} from "./clamm/IClammEvents.sol";
import {IClammExtensions} from "./clamm/IClammExtensions.sol";
import {IClammGeneration} from "./clamm/IClammGeneration.sol";
import {IClammHooks} from "./clamm/IClammHooks.sol";
import {IClammNfts} from "./clamm/IClammNfts.sol";
import {IClammOracle} from "./clamm/IClammOracle.sol";
import {IClammOrders} from "./clamm/IClammOrders.sol";
import {IClammPositions} from "./clamm/IClammPositions.sol";
import {IClammRegistry} from "./clamm/IClammRegistry.sol";
import {IClammSwaps} from "./clamm/IClammSwaps.sol";
import {IClammTabs} from "./clamm/IClammTabs.sol";
import {IClammUpgrade} from "./clamm/IClammUpgrade.sol";
import {IClammViews} from "./clamm/IClammViews.sol";
import {IMeter} from "./IMeter.sol";

/// @title Range pools
/// @notice Concentrated liquidity, with every pool behind one address. Unaudited.
/// @dev The native coin is token zero. Send at least what a call needs; the rest comes back in the same transaction.
///
/// For its pools to be safe, a token must:
/// - report balances truthfully, and never lower the exchange's balance except by the amount of a transfer from it
///   (so no downward rebase, and no tax charged to the sender on top);
/// - have a supply below 2^128.
/// A token that breaks these harms only the pools that hold it. It may return nothing from its transfers, refuse
/// transfers of zero, or call back into the exchange, which refuses. A payment in that arrives short reverts; a tax on
/// a payment out falls on its recipient, whatever their limit. What an upward rebase adds belongs to nobody.
///
/// For funds not to get stuck, a token must let the exchange transfer to someone whom the owner chooses. While it does
/// not, `removePositionToCredit`, `withdrawProtocolFeeToCredit` and `keepAsCredit` free the pool's other token.
interface IClamm is
    IClammSwaps,
    IClammPositions,
    IClammNfts,
    IClammRegistry,
    IClammOrders,
    IClammBatch,
    IClammTabs,
    IClammOracle,
    IClammHooks,
    IClammExtensions,
    IMeter,
    IClammAdmin,
    IClammUpgrade,
    IClammGeneration,
    IClammViews,
    IClammEvents,
    IClammErrors
{
    /// @notice An upgradeable deployment's code was set, as ERC-1967 defines.
    event Upgraded(address indexed implementation);
}
