// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @title Who provided what part of a farm's liquidity, week by week
/// @notice The range pools answer this for each pool, and `BinFarms` for each of its farms. A meter knows no reward
/// token and pays nothing: `Rewards` reads it.
/// @dev A week is named by its first second, a multiple of 604,800. A reading covers 1 to 53 weeks. Its figures are
/// seconds times 2^88, rounded down, and each covers its week up to now.
interface IMeter {
    /// @notice The meter now runs to the end of `lastWeek`, which is later than before.
    event MeterExtended(bytes32 indexed farm, uint256 lastWeek);

    /// @notice No range pool or bin farm has this id.
    error FarmNotFound(bytes32 farm);

    /// @notice The account neither holds this position of the farm's pool, nor held it last. Orders earn nothing, and
    /// have no holder. For a bin farm or a bribe, the id must be zero.
    error NotHolder(address account, uint256 id);

    /// @notice The first week is no week's start, the count is not from 1 to 53, or the call does not reach so early or
    /// so late.
    error InvalidWeeks(uint256 firstWeek, uint256 weekCount);

    /// @notice Keeps the meter running to the end of `lastWeek`. If it was off, it starts now. Anyone may call this.
    /// @dev The caller pays for a fresh slot for each week added, so that no trader has to. Any coin is returned.
    /// @param lastWeek From the present week to 52 later.
    function extendMeter(bytes32 farm, uint256 lastWeek) external payable;

    /// @notice What a position has earned. In each second that it is in range, that is its part of the liquidity in
    /// range, limit orders aside. A bin farm's units are always in range.
    /// @dev For five minutes after a range position has grown, or until the week ends, it shows only what it had earned
    /// before. If it shrinks in that time, it forfeits the rest.
    /// @param id A range position's, listed or a token, open or closed. Zero for a bin farm.
    /// @param index Where a listed position is in the account's list. Anything for the others.
    function getSeconds(
        bytes32 farm,
        address account,
        uint256 id,
        uint256 index,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256[] memory);

    /// @notice What nobody has earned: the time in which nothing was in range or the meter was off, and the forfeits.
    function getIdleSeconds(
        bytes32 farm,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256[] memory);

    /// @notice The last week that is metered, which may be past. Zero if the meter has never run.
    function getMeterEnd(bytes32 farm) external view returns (uint256 lastWeek);
}
