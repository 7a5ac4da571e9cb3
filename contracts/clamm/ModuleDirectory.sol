// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {contractAt} from "../common/Addresses.sol";
import {DirectoryModules, IModuleDirectory} from "../interfaces/clamm/IModuleDirectory.sol";
import {ICrossings} from "./trading/ICrossings.sol";
import {Span} from "./types/Span.sol";

/// @title The addresses of the range pools' later modules
/// @notice Pass it to an exchange's constructor in place of the views module. No call after that touches it.
contract ModuleDirectory is IModuleDirectory {
    address private immutable VIEWS;
    address private immutable CROSSINGS;
    address private immutable NFTS;
    address private immutable ORDERS;
    address private immutable REGISTRY;
    address private immutable EXTRAS;
    address private immutable METER;

    constructor(
        address views,
        address crossings,
        address nfts,
        address orders,
        address registry,
        address extras,
        address meter
    ) {
        VIEWS = contractAt(views);
        CROSSINGS = _crossingsAt(crossings);
        NFTS = contractAt(nfts);
        ORDERS = contractAt(orders);
        REGISTRY = contractAt(registry);
        EXTRAS = contractAt(extras);
        METER = contractAt(meter);
    }

    /// @inheritdoc IModuleDirectory
    function getModules() external view returns (DirectoryModules memory) {
        return DirectoryModules(VIEWS, CROSSINGS, NFTS, ORDERS, REGISTRY, EXTRAS, METER);
    }

    /// @dev Any other misplaced module fails its first call. This one would fail only once a swap met an order or a
    /// meter, and then for as long as a stranger pleased. So it is tried here, on a swap that leaves it nothing to do.
    function _crossingsAt(address module) private returns (address) {
        try ICrossings(contractAt(module)).afterCrossing(0, Span.wrap(0), false, 0, new int24[](0)) {
            return module;
        } catch {
            revert NotACrossingsModule(module);
        }
    }
}
