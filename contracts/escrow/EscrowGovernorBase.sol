// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {GovernorCountingSimple} from "@openzeppelin/contracts/governance/extensions/GovernorCountingSimple.sol";
import {GovernorSettings} from "@openzeppelin/contracts/governance/extensions/GovernorSettings.sol";
import {GovernorTimelockControl} from "@openzeppelin/contracts/governance/extensions/GovernorTimelockControl.sol";
import {GovernorVotes} from "@openzeppelin/contracts/governance/extensions/GovernorVotes.sol";
// solhint-disable-next-line max-line-length
import {GovernorVotesQuorumFraction} from "@openzeppelin/contracts/governance/extensions/GovernorVotesQuorumFraction.sol";
import {Governor} from "@openzeppelin/contracts/governance/Governor.sol";
import {TimelockController} from "@openzeppelin/contracts/governance/TimelockController.sol";
import {IVotes} from "@openzeppelin/contracts/governance/utils/IVotes.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {contractAt} from "../common/Addresses.sol";

/// @notice The rules that governance starts with. A proposal can change each of them.
/// @param votingDelay Seconds from a proposal to the snapshot of votes, after which its ballot opens.
/// @param votingPeriod Seconds for which a ballot is open.
/// @param proposalThreshold The votes that must be delegated to a proposer.
/// @param quorumPercent The part of all votes, delegated or not, that must be cast in favour or as abstentions. While
/// there are fewer votes than `quorumFloor`, it is that part of the floor.
/// @param timelockDelay Seconds from queueing a proposal to executing it.
struct GovernanceRules {
    uint48 votingDelay;
    uint32 votingPeriod;
    uint256 proposalThreshold;
    uint8 quorumPercent;
    uint32 timelockDelay;
}

/// @notice OpenZeppelin's `Governor`, counting the escrow's votes and acting through a timelock.
/// @dev It creates the timelock itself, so that whoever deploys it never has a role there. But for `quorum` and
/// `_propose`, the overrides only settle which of two inherited versions applies.
abstract contract EscrowGovernorBase is
    GovernorSettings,
    GovernorCountingSimple,
    GovernorVotesQuorumFraction,
    GovernorTimelockControl
{
    uint256 private immutable QUORUM_FLOOR;

    /// @notice How many proposals were ever made. Read them all before giving the timelock a role or funds: one that
    /// passed while few had locked can have given its author the timelock, or can still be waiting to be executed.
    uint256 public proposalCount;

    constructor(
        address escrow,
        GovernanceRules memory rules,
        uint256 floor
    )
        Governor("Tickwork Governor")
        GovernorSettings(rules.votingDelay, rules.votingPeriod, rules.proposalThreshold)
        GovernorVotes(IVotes(contractAt(escrow)))
        GovernorVotesQuorumFraction(rules.quorumPercent)
        GovernorTimelockControl(_createTimelock(rules.timelockDelay))
    {
        QUORUM_FLOOR = floor;
    }

    /// @notice The least number of votes that the quorum is a part of. It cannot be changed.
    function quorumFloor() external view returns (uint256) {
        return QUORUM_FLOOR;
    }

    /// @notice The quorum's part of all votes at that time, or of the floor if that is more, rounded down.
    /// @dev Without a floor, whoever locked first would be the whole quorum.
    function quorum(uint256 timepoint) public view override(Governor, GovernorVotesQuorumFraction) returns (uint256) {
        uint256 votes = Math.max(token().getPastTotalSupply(timepoint), QUORUM_FLOOR);
        return Math.mulDiv(votes, quorumNumerator(timepoint), quorumDenominator());
    }

    function proposalThreshold() public view override(Governor, GovernorSettings) returns (uint256) {
        return super.proposalThreshold();
    }

    function state(uint256 proposalId) public view override(Governor, GovernorTimelockControl) returns (ProposalState) {
        return super.state(proposalId);
    }

    function proposalNeedsQueuing(
        uint256 proposalId
    ) public view override(Governor, GovernorTimelockControl) returns (bool) {
        return super.proposalNeedsQueuing(proposalId);
    }

    function _propose(
        address[] memory targets,
        uint256[] memory values,
        bytes[] memory calldatas,
        string memory description,
        address proposer
    ) internal override returns (uint256) {
        ++proposalCount;
        return super._propose(targets, values, calldatas, description, proposer);
    }

    function _queueOperations(
        uint256 proposalId,
        address[] memory targets,
        uint256[] memory values,
        bytes[] memory calldatas,
        bytes32 descriptionHash
    ) internal override(Governor, GovernorTimelockControl) returns (uint48) {
        return super._queueOperations(proposalId, targets, values, calldatas, descriptionHash);
    }

    function _executeOperations(
        uint256 proposalId,
        address[] memory targets,
        uint256[] memory values,
        bytes[] memory calldatas,
        bytes32 descriptionHash
    ) internal override(Governor, GovernorTimelockControl) {
        super._executeOperations(proposalId, targets, values, calldatas, descriptionHash);
    }

    function _cancel(
        address[] memory targets,
        uint256[] memory values,
        bytes[] memory calldatas,
        bytes32 descriptionHash
    ) internal override(Governor, GovernorTimelockControl) returns (uint256) {
        return super._cancel(targets, values, calldatas, descriptionHash);
    }

    function _executor() internal view override(Governor, GovernorTimelockControl) returns (address) {
        return super._executor();
    }

    /// @dev The governor alone can schedule, cancel and execute, and only the timelock can change its own roles.
    function _createTimelock(uint256 delay) private returns (TimelockController) {
        address[] memory governor = new address[](1);
        governor[0] = address(this);
        return new TimelockController(delay, governor, governor, address(0));
    }
}
