// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice The weekly vote, by which lockers share out the next week's budgets among the listed farms.
/// @dev The list belongs to an owner, as in OpenZeppelin's `Ownable`. A budget has no quorum, so whoever chooses the
/// list and has one vote can steer every budget to a farm of their own.
interface IGauges {
    /// @param votes The voter's whole vote for this farm, which replaces any earlier one of the week.
    event Voted(address indexed voter, bytes32 indexed farm, uint256 indexed week, uint256 votes);

    event FarmListed(bytes32 indexed farm, bool listed);

    /// @notice A vote counts only in the week that it names.
    error WrongWeek(uint256 week, uint256 currentWeek);

    /// @notice The voter's votes of this week would add up to more than was delegated to them as it began.
    error TooManyVotes(uint256 votes, uint256 power);

    /// @notice A farm that is not listed can lose votes, but gain none.
    error FarmNotListed(bytes32 farm);

    /// @notice The ballot is empty, or its two lists differ in length.
    error InvalidBallot();

    /// @notice Sets the caller's votes for each farm named, up or down, and leaves those for other farms. They lapse
    /// when the week ends.
    /// @dev The caller's power is the escrow's `getPastVotes` for the week's eve, so a locker must have delegated by
    /// then, if only to themselves. A farm's first votes of a week extend its meter through the next.
    /// @param week The present one. It keeps a delayed transaction from counting in another.
    function vote(uint256 week, bytes32[] calldata farms, uint256[] calldata votes) external;

    /// @notice Lets a farm, which must exist, gain votes, or stops it. Votes already cast are paid either way. Only the
    /// owner may call this.
    function setListed(bytes32 farm, bool listed) external;

    /// @return total All the votes of that week.
    /// @return forFarm Those for the farm.
    /// @return byVoter The voter's, for the farm.
    function getVotes(
        uint256 week,
        bytes32 farm,
        address voter
    ) external view returns (uint256 total, uint256 forFarm, uint256 byVoter);

    function isListed(bytes32 farm) external view returns (bool);

    /// @notice The first second of the present week.
    function currentWeek() external view returns (uint256);

    /// @notice The voting escrow whose votes count.
    function escrow() external view returns (address);

    /// @notice The range pools, which meter every farm whose id has any of its top 96 bits set.
    function clamm() external view returns (address);

    /// @notice The contract that meters the other farms.
    function binFarms() external view returns (address);
}
