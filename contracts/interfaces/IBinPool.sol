// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IBinPoolActions} from "./bins/IBinPoolActions.sol";
import {IBinPoolErrors} from "./bins/IBinPoolErrors.sol";
import {IBinPoolEvents} from "./bins/IBinPoolEvents.sol";
import {IBinPoolViews} from "./bins/IBinPoolViews.sol";

// solhint-disable no-empty-blocks

/// @title A bin pool
/// @notice One pair's liquidity, in bins that can follow the price. It has the ABI of a Maverick V2 pool. Unaudited.
/// @dev For the pool to be safe, each token must:
/// - report balances truthfully, and never lower the pool's balance except by the amount of a transfer from it;
/// - keep a ledger that the other token does not share.
/// A token that breaks these harms only the pools that hold it. It may return nothing from its transfers, refuse
/// transfers of zero, or call back into the pool, which refuses. A payment in that arrives short reverts; a tax on a
/// payment out falls on its recipient. A gift or an upward rebase pays for the next swap or deposit. After a downward
/// rebase, payments in revert until someone makes up the loss, and the last to withdraw bear it.
///
/// For funds not to get stuck, both tokens must let the pool transfer to one recipient whom the owner chooses. A bin
/// that holds both cannot pay out only one.
interface IBinPool is IBinPoolActions, IBinPoolViews, IBinPoolEvents, IBinPoolErrors {}
