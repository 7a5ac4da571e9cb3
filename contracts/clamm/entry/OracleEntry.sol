// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammOracle} from "../../interfaces/clamm/IClammOracle.sol";
import {Oracles} from "../accounting/Oracles.sol";
import {ClammBase} from "../ClammBase.sol";
import {Pools} from "../collections/Pools.sol";
import {Oracle, PoolState} from "../State.sol";

/// @notice The entry points of the oracle.
abstract contract OracleEntry is ClammBase, IClammOracle {
    using Oracles for Oracle;

    /// @inheritdoc IClammOracle
    function extendOracle(PoolKey calldata poolKey, uint256 window) external payable locked {
        (bytes32 poolId, PoolState storage pool) = Pools.getPool(_state, poolKey);
        Oracles.checkWindow(window);
        if (window <= pool.oracle.window()) return;

        if (!pool.span.hasOracle()) _startOracle(pool);
        pool.oracle.extend(window);
        emit OracleExtended(poolId, msg.sender, window);
    }

    /// @inheritdoc IClammOracle
    function getMeanTick(bytes32 poolId, uint256 window) external view returns (int24 meanTick, uint256 elapsed) {
        (meanTick, elapsed) = _state.pools[poolId].oracle.mean(window);
        if (elapsed == 0) revert OracleWindowUnavailable(poolId, window);
    }

    function _startOracle(PoolState storage pool) private onlyAdmin {
        pool.span = pool.span.withOracle();
        pool.oracle.start(pool.spot.sqrtPrice());
    }
}
