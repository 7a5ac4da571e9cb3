// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Span} from "../types/Span.sol";

/// @notice The work that a swap's crossings can leave, for which the front has no room.
/// @dev The front must never route this function, or anyone could fill orders and mislead a meter.
interface ICrossings {
    /// @notice Runs under the swap's lock, once it has stored the pool and logged.
    /// @param spanBefore The pool's span as the swap found it.
    /// @param ticks Those that it crossed, in order.
    function afterCrossing(
        bytes32 poolId,
        Span spanBefore,
        bool xToY,
        uint256 spacing,
        int24[] calldata ticks
    ) external payable;
}
