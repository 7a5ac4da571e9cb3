// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammUpgrade} from "../interfaces/clamm/IClammUpgrade.sol";
import {ClammFront, ClammModules} from "./ClammFront.sol";
import {Percentage} from "./types/Decimals.sol";

/// @title Range pools, immutable
/// @notice Call it through `IClamm`. Its deployer is the first admin.
contract Clamm is ClammFront, IClammUpgrade {
    constructor(ClammModules memory modules, Percentage protocolFee) ClammFront(modules) {
        _setAdmin(msg.sender);
        _setProtocolFee(protocolFee);
    }

    /// @inheritdoc IClammUpgrade
    function setCode(address implementation) external payable onlyAdmin {
        revert SetCodeHashError(implementation);
    }
}
