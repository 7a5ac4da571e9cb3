// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC1822Proxiable} from "@openzeppelin/contracts/interfaces/draft-IERC1822.sol";
import {IERC1967} from "@openzeppelin/contracts/interfaces/IERC1967.sol";
import {ERC1967Utils} from "@openzeppelin/contracts/proxy/ERC1967/ERC1967Utils.sol";
import {Initializable} from "@openzeppelin/contracts/proxy/utils/Initializable.sol";
import {StorageSlot} from "@openzeppelin/contracts/utils/StorageSlot.sol";
import {probe} from "../common/Probe.sol";
import {IClammGeneration} from "../interfaces/clamm/IClammGeneration.sol";
import {IClammUpgrade} from "../interfaces/clamm/IClammUpgrade.sol";
import {ClammFront, ClammModules} from "./ClammFront.sol";
import {GENERATION, GENERATION_WITHOUT_DIRECTORY, generationOf} from "./Generation.sol";
import {Percentage} from "./types/Decimals.sol";

/// @title Range pools, as the implementation of an ERC-1967 proxy
/// @notice Call the proxy through `IClamm`. Its admin can replace the code, and so can take every token in it.
/// @dev The implementation itself can never be initialised, so it has no admin who could upgrade it.
contract ClammUpgradeable is ClammFront, Initializable, IClammGeneration, IClammUpgrade, IERC1822Proxiable {
    address private immutable SELF = address(this);

    /// @dev The modules are most of the code, so `generation` would be no guard if they could be older.
    constructor(ClammModules memory modules) ClammFront(modules, GENERATION) {
        _disableInitializers();
    }

    /// @notice Called once, by the proxy's constructor.
    function initialize(address admin, Percentage protocolFee) external initializer {
        _setAdmin(admin);
        _setProtocolFee(protocolFee);
    }

    /// @inheritdoc IClammUpgrade
    /// @dev The new code must say that it can be upgraded in turn, which catches a module, an immutable exchange, a
    /// proxy or a mistyped address. And it must not be older, or it would misread what this code has stored.
    function setCode(address implementation) external payable locked onlyAdmin {
        bytes32 slot = probe(implementation, IERC1822Proxiable.proxiableUUID.selector);
        if (slot != ERC1967Utils.IMPLEMENTATION_SLOT || generationOf(implementation) < generation()) {
            revert SetCodeHashError(implementation);
        }

        // `ERC1967Utils.upgradeToAndCall` does the same, but refuses a batch that carries coin.
        StorageSlot.getAddressSlot(ERC1967Utils.IMPLEMENTATION_SLOT).value = implementation;
        emit IERC1967.Upgraded(implementation);
    }

    /// @inheritdoc IERC1822Proxiable
    /// @dev Refuses to answer through a proxy, which would loop for ever if it were upgraded to itself.
    function proxiableUUID() external view returns (bytes32) {
        if (address(this) != SELF) revert SetCodeHashError(address(this));
        return ERC1967Utils.IMPLEMENTATION_SLOT;
    }

    /// @inheritdoc IClammGeneration
    function generation() public view returns (uint256) {
        return _hasDirectory() ? GENERATION : GENERATION_WITHOUT_DIRECTORY;
    }
}
