// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {contractAt} from "../common/Addresses.sol";
import {IVotingEscrow} from "../interfaces/IVotingEscrow.sol";
import {EscrowGovernorBase, GovernanceRules} from "./EscrowGovernorBase.sol";

/// @title The governor
/// @notice `EscrowGovernorBase` describes it. Its quorum's floor is the base token's supply at deployment. Unaudited.
contract EscrowGovernor is EscrowGovernorBase {
    constructor(
        address escrow,
        GovernanceRules memory rules
    ) EscrowGovernorBase(escrow, rules, IERC20(IVotingEscrow(contractAt(escrow)).baseToken()).totalSupply()) {}
}
