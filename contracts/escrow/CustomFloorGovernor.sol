// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {EscrowGovernorBase, GovernanceRules} from "./EscrowGovernorBase.sol";

/// @title The governor, with a chosen floor for its quorum
/// @notice `EscrowGovernorBase` describes it. It suits a token whose supply at deployment says little about how much
/// can be locked, because most is burnt, unvested or still to be minted. Unaudited.
contract CustomFloorGovernor is EscrowGovernorBase {
    constructor(address escrow, GovernanceRules memory rules, uint256 floor) EscrowGovernorBase(escrow, rules, floor) {}
}
