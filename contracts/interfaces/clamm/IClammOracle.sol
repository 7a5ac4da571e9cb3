// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {PoolKey} from "./ClammTypes.sol";

/// @notice A pool's mean tick over time, which is the geometric mean of its price.
/// @dev Only liquidity over the whole range of prices defends a mean: past a pool's last position, its price moves for
/// nothing. A hook can choose its pool's mean. Never lend against this alone.
interface IClammOracle {
    /// @notice Starts a pool's oracle for good, or lengthens its window. Only the admin may start one, since it makes
    /// every swap in the pool dearer. A window that is no longer than the pool's does nothing.
    /// @dev The caller pays for a fresh slot for each minute added, so more than 12 hours take several calls.
    /// @param window From 1,800 to 604,800 seconds, in whole minutes.
    function extendOracle(PoolKey calldata poolKey, uint256 window) external payable;

    /// @notice The exact mean of a pool's tick, rounded down, from the start of the minute `window` seconds ago until
    /// now. It answers if that is no earlier than the call which gave the pool so long a window.
    /// @dev The tick is the highest one at or below the price, whatever the spacing. Each second counts at the tick
    /// that its last swap left, and the present second does not count. So this is safe to ask during a swap, and does
    /// not refuse under the lock.
    /// @return meanTick The mean.
    /// @return elapsed The seconds that it covers, from `window` to 59 more.
    function getMeanTick(bytes32 poolId, uint256 window) external view returns (int24 meanTick, uint256 elapsed);
}
