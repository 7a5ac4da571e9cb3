// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {BinState, Stake, State, TickState} from "./BinTypes.sol";

/// @notice What can be read from a bin pool. A contract that relies on a reading must check `getState().isLocked`.
interface IBinPoolViews {
    /// @notice No proof of origin, since anyone can copy a pool's code. Ask the factory's `isFactoryPool`.
    function factory() external view returns (address);

    /// @notice The token with the lower address. Prices are in A per B.
    function tokenA() external view returns (address);

    function tokenB() external view returns (address);

    /// @notice 10^(18 - decimals) for up to 18 decimals. For more, 10^(decimals - 18) with the top bit set.
    function tokenAScale() external view returns (uint256);

    function tokenBScale() external view returns (uint256);

    /// @notice The swap fee in one direction, with 18 decimals.
    function fee(bool tokenAIn) external view returns (uint256);

    /// @notice Each tick's top price is 1.0001^tickSpacing times its bottom price.
    function tickSpacing() external view returns (uint256);

    /// @notice The seconds that the average takes to move by one tick, at its fastest.
    function lookback() external view returns (uint256);

    /// @notice Bit k is set if bins of kind k are allowed.
    function kinds() external view returns (uint8);

    /// @notice Who runs a permissioned pool. Address zero in any other.
    function accessor() external view returns (address);

    function permissionedPool() external view returns (bool);

    /// @notice Whether only the accessor may deposit, withdraw, migrate and borrow.
    function permissionedLiquidity() external view returns (bool);

    /// @notice Whether only the accessor may swap.
    function permissionedSwap() external view returns (bool);

    /// @notice The fee on flash loans, with 18 decimals.
    function lendingFeeRateD18() external view returns (uint256);

    /// @notice The protocol's unclaimed fees, in the token's own units.
    function protocolFeeA() external view returns (uint128);

    function protocolFeeB() external view returns (uint128);

    function getState() external view returns (State memory);

    /// @notice The average that a swap would save now, in ticks with 8 decimals. It steers the bins and is no oracle:
    /// it moves by one tick at most for each swap, so it can trail the price by any distance.
    function getCurrentTwa() external view returns (int256);

    /// @notice All zeros for a tick without bins.
    function getTick(int32 tick) external view returns (TickState memory);

    /// @notice A tick's reserves alone, which are all that a quote needs of it.
    function getTickReserves(int32 tick) external view returns (uint256 reserveA, uint256 reserveB);

    /// @notice By how much `splitTick` would multiply a tick's shares: its larger reserve over its supply, rounded
    /// down, if that is at least 1e8, and otherwise 1.
    /// @dev Pools of release 0.1.0 lack this view, and never split a tick.
    function getSplitFactor(int32 tick) external view returns (uint256);

    /// @notice The nearest tick with reserves that is above `tick` if `upward`, and otherwise below it.
    function getNextTick(int32 tick, bool upward) external view returns (bool found, int32 next);

    /// @notice All zeros for an unknown id.
    function getBin(uint32 binId) external view returns (BinState memory);

    /// @notice The live bin of a kind in a tick, or zero.
    function binIdByTickKind(int32 tick, uint256 kind) external view returns (uint32);

    /// @notice A subaccount's shares of a bin.
    function balanceOf(address user, uint256 subaccount, uint32 binId) external view returns (uint128);

    /// @notice All that prices a deposit of one kind, for each tick from `lowerTick` up. A tick that is empty or beyond
    /// the range of prices is all zeros. The bin's two figures are zero where there is none, as for a kind above 3.
    /// @dev Pools of release 0.1.0 lack this view.
    /// @param count At most 1,000.
    function getStakes(int32 lowerTick, uint256 count, uint256 kind) external view returns (Stake[] memory stakes);

    /// @notice A subaccount's shares of each of some bins. Those of an unknown bin are zero.
    /// @dev Pools of release 0.1.0 lack this view.
    /// @param binIds In any order, and as many as the call has gas for.
    /// @return shares In the same order.
    /// @return anyMerged Whether any of the bins, held or not, has been merged. If none has, none needs migrating.
    function getShares(
        address user,
        uint256 subaccount,
        uint32[] calldata binIds
    ) external view returns (uint128[] memory shares, bool anyMerged);
}
