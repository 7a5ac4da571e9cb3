// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Books} from "../accounting/Books.sol";
import {Change} from "../accounting/Change.sol";
import {Metering} from "../accounting/Metering.sol";
import {ClammBase} from "../ClammBase.sol";
import {Generation} from "../Generation.sol";
import {PoolState} from "../State.sol";
import {ICrossings} from "../trading/ICrossings.sol";
import {Span} from "../types/Span.sol";

/// @notice Tells a pool's meter which ticks a swap has crossed, and fills the limit orders whose triggers they are.
/// @dev Only the swap engine runs this on the exchange's storage. Called directly it has no pools to harm.
contract CrossingsModule is ClammBase, Generation, ICrossings {
    /// @inheritdoc ICrossings
    function afterCrossing(
        bytes32 poolId,
        Span spanBefore,
        bool xToY,
        uint256 spacing,
        int24[] calldata ticks
    ) external payable {
        PoolState storage pool = _state.pools[poolId];
        if (spanBefore.isMetering()) Metering.recordCrossings(pool, spanBefore, ticks);
        if (!spanBefore.hasOrders()) return;

        // A fill moves no tokens, so of the key it needs only the spacing, which fits its type.
        Change memory change;
        (change.poolId, change.key.feeTier.tickSpacing, change.holder) = (poolId, uint16(spacing), address(this));
        // A falling price fills the orders that sell Y.
        for (uint256 i = 0; i < ticks.length; ++i) Books.fill(pool, change, ticks[i], !xToY);
    }
}
