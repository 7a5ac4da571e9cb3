// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice The modules that a directory names.
struct DirectoryModules {
    address views;
    address crossings;
    address nfts;
    address orders;
    address registry;
    address extras;
    address meter;
}

/// @notice Tells an exchange's constructor, which takes three addresses, where the rest of its modules are.
interface IModuleDirectory {
    /// @notice What was given as the crossings module cannot fill orders.
    error NotACrossingsModule(address module);

    function getModules() external view returns (DirectoryModules memory);
}
