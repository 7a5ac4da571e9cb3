// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {BinFactoryBase} from "./BinFactoryBase.sol";

/// @title The bin pools' factory, deployed in two transactions
/// @notice `IBinFactory` describes it. Whoever deploys it is its owner. It creates no pool until `deployPoolCode` has
/// been called. Unaudited.
contract StagedBinFactory is BinFactoryBase {
    bytes32 private constant SALT = 0;

    bytes32 private immutable POOL_CODE_HASH;

    /// @notice The code, which has this hash, is not what the factory was deployed for.
    error FactoryWrongPoolCode(bytes32 codeHash);

    /// @param poolCodeHash The Keccak-256 hash of `BinPool`'s creation code.
    constructor(bytes32 poolCodeHash) BinFactoryBase(Create2.computeAddress(SALT, poolCodeHash)) {
        POOL_CODE_HASH = poolCodeHash;
    }

    /// @notice Creates the code at `poolImplementation`. Anyone may, since only one code is accepted.
    /// @dev A second call succeeds and does nothing, so that nobody can fail a deployment by getting there first.
    function deployPoolCode(bytes calldata creationCode) external {
        bytes32 codeHash = keccak256(creationCode);
        if (codeHash != POOL_CODE_HASH) revert FactoryWrongPoolCode(codeHash);
        if (IMPLEMENTATION.code.length == 0) Create2.deploy(0, SALT, creationCode);
    }
}
