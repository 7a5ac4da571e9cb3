// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammExtensions} from "../../interfaces/clamm/IClammExtensions.sol";
import {Oracles} from "../accounting/Oracles.sol";
import {Pools} from "../collections/Pools.sol";
import {HookEntry} from "../entry/HookEntry.sol";
import {OracleEntry} from "../entry/OracleEntry.sol";
import {TabEntry} from "../entry/TabEntry.sol";
import {Generation} from "../Generation.sol";
import {PoolState} from "../State.sol";

/// @notice The entry points for tabs, the oracle and hooked pools.
/// @dev Runs on the exchange's storage. Called directly it has no admin, and so never a pool.
contract ExtrasModule is TabEntry, OracleEntry, HookEntry, Generation, IClammExtensions {
    /// @inheritdoc IClammExtensions
    function getExtensions(
        PoolKey calldata poolKey
    ) external view unlocked returns (address hook, uint96 memo, uint256 oracleWindow, bool hasOrders) {
        (, PoolState storage pool) = Pools.getPool(_state, poolKey);
        return (pool.hook, pool.memo, Oracles.window(pool.oracle), pool.span.hasOrders());
    }
}
