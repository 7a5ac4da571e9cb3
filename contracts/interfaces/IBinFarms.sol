// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IMeter} from "./IMeter.sol";
import {IPayments} from "./periphery/IPayments.sol";
import {Payout} from "./periphery/PeripheryTypes.sol";

/// @title Farms in bin pools
/// @notice An ERC-6909, with `totalSupply`, whose ids are farms. A farm's unit is a fixed number of shares of each of
/// its bins, and to hold units is to earn, in range or not. Rewards stay with whoever held them at the time. Unaudited.
/// @dev A farm's shares are in its pool, in this contract's subaccount with the farm's id, where their fees compound.
/// Its bins leave together, so a token that refuses to move holds up the pool's other token too. Units earn from
/// their first second, even if they are held only from the end of one block to the start of the next.
///
/// A deposit that carries native coin pays the pool's wrapped coin wholly out of it. Deadlines are the last Unix second
/// at which the call may happen.
interface IBinFarms is IMeter, IPayments {
    event FarmCreated(bytes32 indexed farm, address indexed pool, uint32[] binIds, uint256[] weights);

    /// @param holder Who got the units.
    event Deposited(bytes32 indexed farm, address indexed holder, uint256 units, uint256 amountA, uint256 amountB);

    event Withdrawn(bytes32 indexed farm, address indexed holder, uint256 units, uint256 amountA, uint256 amountB);

    /// @notice A deposit found that the farm's moving bin had been merged, and went to the live one.
    /// @param rate The shares of it that back a new unit, with 36 decimals.
    event FarmFollowed(bytes32 indexed farm, uint32 binId, uint256 rate);

    /// @notice The bins or the weights are not as `createFarm` requires, or the pool reserves its liquidity.
    error InvalidFarmShape();

    error FarmAlreadyExists(bytes32 farm);

    /// @notice The units are zero, would bring the supply to 2^127, or come to more shares than a bin can have.
    error InvalidUnits(uint256 units);

    /// @notice The deposit costs more of a token than the caller accepts.
    error CostOverMaximum(uint256 amountA, uint256 amountB, uint256 maxAmountA, uint256 maxAmountB);

    /// @notice Creates a farm in one of the factory's pools. Anyone may.
    /// @param binIds From 1 to 32 static bins in ascending ticks, or one moving bin that has not been merged.
    /// @param weights Each bin's shares in 1e18 units. They run from 1e12 to 1e18, and the largest is 1e18.
    /// @return farm The hash of the three arguments' ABI encoding, shifted right by 96 bits.
    function createFarm(
        address pool,
        uint32[] calldata binIds,
        uint256[] calldata weights
    ) external returns (bytes32 farm);

    /// @notice Buys the shares that back some units, rounded up, and mints those units to `recipient`.
    function deposit(
        bytes32 farm,
        uint256 units,
        uint256 maxAmountA,
        uint256 maxAmountB,
        address recipient,
        uint256 deadline
    ) external payable returns (uint256 amountA, uint256 amountB);

    /// @notice Burns the caller's units, and sells the shares that back them, rounded down. It reverts with
    /// `PayoutUnderMinimum` as a bin position does.
    /// @dev A farm whose bin has been merged holds several bins, and sells the newest first. If they are too many for
    /// one transaction, withdraw in parts. If one of them has been through too many merges, first call the pool's
    /// `migrateBinUpStack` for it, some steps at a time.
    function withdraw(
        bytes32 farm,
        uint256 units,
        Payout calldata payout,
        uint256 deadline
    ) external returns (uint256 amountA, uint256 amountB);

    /// @notice What backs the farm's newest units.
    /// @return pool Its pool.
    /// @return binIds A moving bin among them may have been merged since.
    /// @return rates The shares of each for one unit, with 36 decimals.
    function getFarm(bytes32 farm) external view returns (address pool, uint32[] memory binIds, uint256[] memory rates);
}
