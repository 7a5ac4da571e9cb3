// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {contractAt} from "../common/Addresses.sol";
import {DirectoryModules, IModuleDirectory} from "../interfaces/clamm/IModuleDirectory.sol";
import {BatchEntry} from "./entry/BatchEntry.sol";
import {SwapEntry} from "./entry/SwapEntry.sol";
import {generationOf} from "./Generation.sol";
import {Selectors} from "./Selectors.sol";

/// @notice Where the modules are. They keep nothing of their own, so deployments can share them.
/// @param views A `ModuleDirectory`. The views module itself will do too, for an exchange that has only the functions
/// of these three.
struct ClammModules {
    address positions;
    address admin;
    address views;
}

/// @notice The contract that users call, which answers all of `IClamm`. The code does not fit one contract, so swaps
/// and batches run here, and the rest by `delegatecall` in modules that are fixed at construction.
abstract contract ClammFront is SwapEntry, BatchEntry {
    using Selectors for uint32;

    address private immutable POSITIONS_MODULE;
    address private immutable ADMIN_MODULE;
    address private immutable NFT_MODULE;
    address private immutable ORDERS_MODULE;
    address private immutable EXTRAS_MODULE;
    address private immutable REGISTRY_MODULE;
    address private immutable METER_MODULE;
    address private immutable VIEWS_MODULE;
    address private immutable CROSSINGS_MODULE;

    /// @param modulesGeneration That of every module. In a mix, one would misread what another has stored.
    constructor(ClammModules memory modules, uint256 modulesGeneration) {
        POSITIONS_MODULE = _moduleAt(modules.positions, modulesGeneration);
        ADMIN_MODULE = _moduleAt(modules.admin, modulesGeneration);

        DirectoryModules memory listed = _modulesIn(modules.views);
        VIEWS_MODULE = _moduleAt(listed.views, modulesGeneration);
        CROSSINGS_MODULE = _moduleAt(listed.crossings, modulesGeneration);
        NFT_MODULE = _moduleAt(listed.nfts, modulesGeneration);
        ORDERS_MODULE = _moduleAt(listed.orders, modulesGeneration);
        REGISTRY_MODULE = _moduleAt(listed.registry, modulesGeneration);
        EXTRAS_MODULE = _moduleAt(listed.extras, modulesGeneration);
        METER_MODULE = _moduleAt(listed.meter, modulesGeneration);
    }

    /// @dev OpenZeppelin's `Proxy` would do, but its assembly is not memory-safe, and the swap loop needs all to be.
    // solhint-disable-next-line no-complex-fallback
    fallback(bytes calldata input) external payable returns (bytes memory) {
        if (!LowLevelCall.delegatecallNoReturn(_moduleFor(uint32(msg.sig)), input)) LowLevelCall.bubbleRevert();
        return LowLevelCall.returnData();
    }

    /// @dev Only the engine calls this module. `_moduleFor` must never return it.
    function _crossingsModule() internal view override returns (address) {
        return CROSSINGS_MODULE;
    }

    /// @dev False if the views module stands in for the directory's modules.
    function _hasDirectory() internal view returns (bool) {
        return EXTRAS_MODULE != VIEWS_MODULE;
    }

    /// @dev A bare views module stands in for them all, and answers their functions with `UnknownFunction`. Address
    /// zero could not, since a `delegatecall` to it succeeds.
    function _modulesIn(address views) private view returns (DirectoryModules memory) {
        try IModuleDirectory(contractAt(views)).getModules() returns (DirectoryModules memory listed) {
            return listed;
        } catch {
            return DirectoryModules(views, views, views, views, views, views, views);
        }
    }

    function _moduleAt(address module, uint256 expected) private view returns (address) {
        if (generationOf(contractAt(module)) != expected) revert WrongGeneration(module);
        return module;
    }

    function _moduleFor(uint32 selector) private view returns (address) {
        if (selector.isForPositions()) return POSITIONS_MODULE;
        if (selector.isForNfts()) return NFT_MODULE;
        if (selector.isForOrders()) return ORDERS_MODULE;
        if (selector.isForExtras()) return EXTRAS_MODULE;
        if (selector.isForMeter()) return METER_MODULE;
        if (selector.isForAdmin()) return ADMIN_MODULE;
        if (selector.isForRegistry()) return REGISTRY_MODULE;
        return VIEWS_MODULE;
    }
}
