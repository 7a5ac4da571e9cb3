// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolClones} from "../bins/PoolClones.sol";
import {Settings} from "../bins/types/Settings.sol";
import {contractAt} from "../common/Addresses.sol";
import {IBinFactory} from "../interfaces/IBinFactory.sol";
import {IPeripheryErrors} from "../interfaces/periphery/IPeripheryErrors.sol";

/// @notice What all of the periphery knows: the factory, how to tell its pools from impostors, and the wrapped coin.
abstract contract PeripheryBase is IPeripheryErrors {
    address internal immutable FACTORY;
    address internal immutable WRAPPED_NATIVE;
    address private immutable POOL_IMPLEMENTATION;

    constructor(address factory_, address wrappedNative_) {
        FACTORY = contractAt(factory_);
        WRAPPED_NATIVE = contractAt(wrappedNative_);
        POOL_IMPLEMENTATION = IBinFactory(factory_).poolImplementation();
    }

    /// @notice The factory whose pools this contract works with.
    function factory() external view returns (address) {
        return FACTORY;
    }

    /// @notice The WETH9-style token that stands for the native coin in bin pools.
    function wrappedNative() external view returns (address) {
        return WRAPPED_NATIVE;
    }

    /// @dev Reverts unless the factory created the pool. The address proves that without a call to the factory.
    function _settingsOf(address pool) internal view returns (Settings memory settings) {
        PoolClones.readSettings(pool, settings);
        if (pool != PoolClones.addressOf(FACTORY, POOL_IMPLEMENTATION, settings)) revert NotAFactoryPool(pool);
    }
}
