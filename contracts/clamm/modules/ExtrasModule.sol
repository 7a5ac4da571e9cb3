// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {TabEntry} from "../entry/TabEntry.sol";
import {Generation} from "../Generation.sol";

/// @notice The entry points for tabs.
/// @dev Runs on the exchange's storage. Called directly it has no admin, and so never a pool.
// solhint-disable-next-line no-empty-blocks
contract ExtrasModule is TabEntry, Generation {}
