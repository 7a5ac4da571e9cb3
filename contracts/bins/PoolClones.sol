// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {Create2} from "@openzeppelin/contracts/utils/Create2.sol";
import {Settings} from "./types/Settings.sol";

/// @notice Each pool is a minimal proxy for one implementation, with its settings appended to its code.
library PoolClones {
    /// @dev The length of the proxy's own code.
    uint256 private constant SETTINGS_OFFSET = 45;

    /// @dev The settings are part of the creation code, so they alone give each pool its own address.
    bytes32 private constant SALT = 0;

    /// @dev ERC-1167's creation code for 141 bytes, the proxy and the settings, on each side of the implementation.
    bytes20 private constant CODE_BEFORE = hex"61008d3d81600a3d39f3363d3d373d3d3d363d73";
    bytes15 private constant CODE_AFTER = hex"5af43d82803e903d91602b57fd5bf3";

    function create(address implementation, Settings memory settings) internal returns (address) {
        return Clones.cloneDeterministicWithImmutableArgs(implementation, abi.encode(settings), SALT);
    }

    /// @notice Fills in `settings`, which are meaningless unless `pool` is a pool.
    /// @dev Returning them would cost each caller on the way up a struct of its own.
    function readSettings(address pool, Settings memory settings) internal view {
        // Solidity can only copy an account's code whole. This copies the three words straight into the struct.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            extcodecopy(pool, settings, SETTINGS_OFFSET, 0x60)
        }
    }

    /// @notice Where `factory` puts the pool with these settings. No other account can create anything there.
    /// @dev Every routed swap asks, and OpenZeppelin's prediction copies the settings twice.
    function addressOf(
        address factory,
        address implementation,
        Settings memory settings
    ) internal pure returns (address) {
        bytes32 codeHash;
        // The hash of `abi.encodePacked(CODE_BEFORE, implementation, CODE_AFTER, abi.encode(settings))`, in memory that
        // the swap's call can use again.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let code := mload(0x40)
            mstore(code, CODE_BEFORE)
            mstore(add(code, 20), shl(96, implementation))
            mstore(add(code, 40), CODE_AFTER)
            mcopy(add(code, 55), settings, 96)
            codeHash := keccak256(code, 151)
        }
        return Create2.computeAddress(SALT, codeHash, factory);
    }
}
