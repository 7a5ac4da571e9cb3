// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {NftKind} from "../../interfaces/clamm/ClammTypes.sol";
import {IMeter} from "../../interfaces/IMeter.sol";
import {Counting} from "../../meter/Counting.sol";
import {Earner, Earning} from "../../meter/Earning.sol";
import {Meter} from "../../meter/Meter.sol";
import {Metering} from "../accounting/Metering.sol";
import {ClammBase} from "../ClammBase.sol";
import {Positions} from "../collections/Positions.sol";
import {Generation} from "../Generation.sol";
import {ClosedPosition, NftState, PoolState, PositionState} from "../State.sol";
import {Places} from "../types/Place.sol";
import {Span} from "../types/Span.sol";

/// @notice The entry points for the pools' meters. A farm's id is its pool's.
/// @dev Runs on the exchange's storage. Called directly it has no pools, and so no farm.
contract MeterModule is ClammBase, Generation, IMeter {
    using Counting for Meter;
    using Earning for Meter;
    using Metering for PoolState;

    /// @inheritdoc IMeter
    function extendMeter(bytes32 farm, uint256 lastWeek) external payable locked {
        (PoolState storage pool, Span span) = _poolOf(farm);
        pool.meter.extend(farm, lastWeek, pool.earningLiquidity(span), span.lowerTick());
        pool.span = span.withMeterOn();
    }

    /// @inheritdoc IMeter
    /// @dev Under the lock a position may be half written.
    function getSeconds(
        bytes32 farm,
        address account,
        uint256 id,
        uint256 index,
        uint256 firstWeek,
        uint256 weekCount
    ) external view unlocked returns (uint256[] memory) {
        (PoolState storage pool, Span span) = _poolOf(farm);
        Earner memory earner = _heldBy(pool, account, id, index);
        return pool.meter.earnedSeconds(earner, firstWeek, weekCount, pool.earningLiquidity(span), span.lowerTick());
    }

    /// @inheritdoc IMeter
    function getIdleSeconds(
        bytes32 farm,
        uint256 firstWeek,
        uint256 weekCount
    ) external view unlocked returns (uint256[] memory) {
        (PoolState storage pool, Span span) = _poolOf(farm);
        return pool.meter.idleSeconds(firstWeek, weekCount, pool.earningLiquidity(span));
    }

    /// @inheritdoc IMeter
    function getMeterEnd(bytes32 farm) external view returns (uint256 lastWeek) {
        (PoolState storage pool, ) = _poolOf(farm);
        return pool.meter.end();
    }

    function _poolOf(bytes32 farm) private view returns (PoolState storage pool, Span span) {
        pool = _state.pools[farm];
        span = pool.span;
        if (!span.exists()) revert FarmNotFound(farm);
    }

    /// @dev A position of this pool that the account holds, or held last. One of another pool has no entry in this
    /// meter, and so would seem to have been in range for ever. Address zero is the owner of all that does not exist.
    function _heldBy(
        PoolState storage pool,
        address account,
        uint256 id,
        uint256 index
    ) private view returns (Earner memory) {
        if (Places.poolIndexOf(id) == pool.index && account != address(0)) {
            PositionState storage listed = Positions.slotAt(_state, account, index);
            if (listed.liquidity != 0 && listed.place.id() == id) return _earnerOf(listed);

            NftState storage nft = _state.nfts[id];
            if (nft.owner == account && nft.kind == NftKind.Position) return _earnerOf(nft.position);

            ClosedPosition storage closed = pool.closed[id];
            if (closed.owner == account) return Earner(id, 0, closed.lower, closed.upper);
        }
        revert NotHolder(account, id);
    }

    function _earnerOf(PositionState storage position) private view returns (Earner memory) {
        (int24 lower, int24 upper) = position.place.ticks();
        return Earner(position.place.id(), position.liquidity, lower, upper);
    }
}
