// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {Settings} from "./types/Settings.sol";

/// @notice Each pool is a minimal proxy for one implementation, with its settings appended to its code.
library PoolClones {
    /// @dev The length of the proxy's own code.
    uint256 private constant SETTINGS_OFFSET = 45;

    /// @dev The settings are part of the creation code, so they alone give each pool its own address.
    bytes32 private constant SALT = 0;

    function create(address implementation, Settings memory settings) internal returns (address) {
        return Clones.cloneDeterministicWithImmutableArgs(implementation, abi.encode(settings), SALT);
    }

    /// @notice Meaningless unless `pool` is a pool.
    function settingsOf(address pool) internal view returns (Settings memory settings) {
        // Solidity can only copy an account's code whole. This copies the three words straight into the struct.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            extcodecopy(pool, settings, SETTINGS_OFFSET, 0x60)
        }
    }

    /// @notice Where `factory` puts the pool with these settings. No other account can create anything there.
    function addressOf(
        address factory,
        address implementation,
        Settings memory settings
    ) internal pure returns (address) {
        return Clones.predictDeterministicAddressWithImmutableArgs(implementation, abi.encode(settings), SALT, factory);
    }
}
