// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {BinFactoryBase} from "./BinFactoryBase.sol";
import {BinPool} from "./BinPool.sol";

/// @title The bin pools' factory, deployed in one transaction
/// @notice `IBinFactory` describes it. Whoever deploys it is its owner. Unaudited.
/// @dev That transaction stores the pools' code too, which after the Amsterdam fork takes more gas than nodes will
/// estimate. `StagedBinFactory` can be deployed there.
contract BinFactory is BinFactoryBase {
    constructor() BinFactoryBase(address(new BinPool())) {}
}
