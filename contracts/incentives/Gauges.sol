// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IVotes} from "@openzeppelin/contracts/governance/utils/IVotes.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {contractAt} from "../common/Addresses.sol";
import {IMeter} from "../interfaces/IMeter.sol";
import {IGauges} from "../interfaces/incentives/IGauges.sol";
import {WEEK, Weeks} from "../meter/Weeks.sol";

/// @notice The votes of one week.
struct Poll {
    uint256 total;
    mapping(bytes32 farm => uint256) forFarm;
    mapping(address voter => uint256) cast;
    mapping(address voter => mapping(bytes32 farm => uint256)) byVoter;
}

/// @notice The list of farms, and each week's votes for them. `IGauges` describes it.
abstract contract Gauges is IGauges, Ownable, ReentrancyGuardTransient {
    IVotes private immutable ESCROW;
    IMeter internal immutable CLAMM;
    IMeter private immutable BIN_FARMS;

    mapping(uint256 week => Poll) internal _polls;
    /// @inheritdoc IGauges
    mapping(bytes32 farm => bool) public isListed;

    constructor(address escrow_, address clamm_, address binFarms_) {
        ESCROW = IVotes(contractAt(escrow_));
        CLAMM = IMeter(contractAt(clamm_));
        BIN_FARMS = IMeter(contractAt(binFarms_));
    }

    /// @inheritdoc IGauges
    function vote(uint256 week, bytes32[] calldata farms, uint256[] calldata votes) external nonReentrant {
        if (week != currentWeek()) revert WrongWeek(week, currentWeek());
        if (farms.length == 0 || farms.length != votes.length) revert InvalidBallot();
        uint256 power = ESCROW.getPastVotes(msg.sender, week - 1);

        Poll storage poll = _polls[Weeks.present()];
        uint256 before = poll.cast[msg.sender];
        uint256 cast = before;
        for (uint256 i = 0; i < farms.length; ++i) {
            // Nobody has so many, and they could overflow the sums before those are checked.
            if (votes[i] > type(uint208).max) revert TooManyVotes(votes[i], power);
            cast = cast + votes[i] - _setVotes(poll, week, farms[i], votes[i]);
        }
        if (cast > power) revert TooManyVotes(cast, power);
        poll.cast[msg.sender] = cast;
        poll.total = poll.total + cast - before;
    }

    /// @inheritdoc IGauges
    function setListed(bytes32 farm, bool listed) external onlyOwner nonReentrant {
        if (listed) _checkExists(farm);
        isListed[farm] = listed;
        emit FarmListed(farm, listed);
    }

    /// @inheritdoc IGauges
    function getVotes(
        uint256 week,
        bytes32 farm,
        address voter
    ) external view returns (uint256 total, uint256 forFarm, uint256 byVoter) {
        Poll storage poll = _polls[Weeks.first(week, 1)];
        return (poll.total, poll.forFarm[farm], poll.byVoter[voter][farm]);
    }

    /// @inheritdoc IGauges
    function escrow() external view returns (address) {
        return address(ESCROW);
    }

    /// @inheritdoc IGauges
    function clamm() external view returns (address) {
        return address(CLAMM);
    }

    /// @inheritdoc IGauges
    function binFarms() external view returns (address) {
        return address(BIN_FARMS);
    }

    /// @inheritdoc IGauges
    function currentWeek() public view returns (uint256) {
        return Weeks.present() * WEEK;
    }

    /// @dev A bin farm's id has 160 bits. A range pool's is a whole hash, which nobody can make so short.
    function _meterOf(bytes32 farm) internal view returns (IMeter) {
        return uint256(farm) > type(uint160).max ? CLAMM : BIN_FARMS;
    }

    /// @dev A meter refuses to speak of a farm that it does not have.
    function _checkExists(bytes32 farm) internal view {
        _meterOf(farm).getMeterEnd(farm);
    }

    /// @return replaced What the caller had given the farm.
    function _setVotes(
        Poll storage poll,
        uint256 week,
        bytes32 farm,
        uint256 votes
    ) private returns (uint256 replaced) {
        replaced = poll.byVoter[msg.sender][farm];
        if (votes > replaced && !isListed[farm]) revert FarmNotListed(farm);

        uint256 forFarm = poll.forFarm[farm];
        poll.byVoter[msg.sender][farm] = votes;
        poll.forFarm[farm] = forFarm + votes - replaced;
        emit Voted(msg.sender, farm, week, votes);

        if (forFarm == 0 && votes != 0) _meterOf(farm).extendMeter(farm, week + WEEK);
    }
}
