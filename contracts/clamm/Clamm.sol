// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammUpgrade} from "../interfaces/clamm/IClammUpgrade.sol";
import {ClammFront, ClammModules} from "./ClammFront.sol";
import {generationOf} from "./Generation.sol";
import {Percentage} from "./types/Decimals.sol";

/// @title Range pools, immutable
/// @notice Call it through `IClamm`. Its deployer is the first admin.
contract Clamm is ClammFront, IClammUpgrade {
    /// @dev It starts empty and is never upgraded, so the modules of an earlier release will do, if all of them are.
    constructor(
        ClammModules memory modules,
        Percentage protocolFee
    ) ClammFront(modules, generationOf(modules.positions)) {
        _setAdmin(msg.sender);
        _setProtocolFee(protocolFee);
    }

    /// @inheritdoc IClammUpgrade
    function setCode(address implementation) external payable onlyAdmin {
        revert SetCodeHashError(implementation);
    }
}
