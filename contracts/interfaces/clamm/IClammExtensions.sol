// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {PoolKey} from "./ClammTypes.sol";

/// @notice What a pool has beyond swaps and positions.
interface IClammExtensions {
    /// @return hook Zero if it has none.
    /// @return memo What the hook left at the last swap.
    /// @return oracleWindow In seconds, or zero if it has no oracle.
    /// @return hasOrders Whether it has ever had a limit order.
    function getExtensions(
        PoolKey calldata poolKey
    ) external view returns (address hook, uint96 memo, uint256 oracleWindow, bool hasOrders);
}
