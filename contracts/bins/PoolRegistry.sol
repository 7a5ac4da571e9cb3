// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IBinFactory} from "../interfaces/IBinFactory.sol";
import {ALL_KINDS, Identity} from "./types/Settings.sol";

/// @notice The factory's record of its pools. `IBinFactory` describes each function.
abstract contract PoolRegistry is IBinFactory {
    mapping(address pool => bool) public isFactoryPool;

    mapping(bytes32 identity => address) private _byIdentity;
    mapping(bytes32 pairAndAccessor => address[]) private _byPair;
    address[] private _permissionless;
    address[] private _permissioned;

    function poolCount() external view returns (uint256) {
        return _permissionless.length;
    }

    function poolPermissionedCount() external view returns (uint256) {
        return _permissioned.length;
    }

    function poolByTokenCount(address tokenA, address tokenB, address accessor) external view returns (uint256) {
        return _poolsOf(tokenA, tokenB, accessor).length;
    }

    function lookup(
        uint256 feeAIn,
        uint256 feeBIn,
        uint256 tickSpacing,
        uint256 lookback,
        address tokenA,
        address tokenB,
        uint8 kinds
    ) external view returns (address) {
        return _byIdentity[_hash(Identity(feeAIn, feeBIn, tickSpacing, lookback, tokenA, tokenB, kinds, address(0)))];
    }

    function lookup(
        address tokenA,
        address tokenB,
        uint256 startIndex,
        uint256 endIndex
    ) external view returns (address[] memory) {
        return _page(_poolsOf(tokenA, tokenB, address(0)), startIndex, endIndex);
    }

    function lookup(uint256 startIndex, uint256 endIndex) external view returns (address[] memory) {
        return _page(_permissionless, startIndex, endIndex);
    }

    function lookupPermissioned(
        uint256 feeAIn,
        uint256 feeBIn,
        uint256 tickSpacing,
        uint256 lookback,
        address tokenA,
        address tokenB,
        uint8 options,
        address accessor
    ) external view returns (address) {
        return _byIdentity[_hash(Identity(feeAIn, feeBIn, tickSpacing, lookback, tokenA, tokenB, options, accessor))];
    }

    function lookupPermissioned(
        address tokenA,
        address tokenB,
        address accessor,
        uint256 startIndex,
        uint256 endIndex
    ) external view returns (address[] memory) {
        return _page(_poolsOf(tokenA, tokenB, accessor), startIndex, endIndex);
    }

    function lookupPermissioned(uint256 startIndex, uint256 endIndex) external view returns (address[] memory) {
        return _page(_permissioned, startIndex, endIndex);
    }

    function _register(Identity memory id, address pool) internal {
        isFactoryPool[pool] = true;
        _byIdentity[_hash(id)] = pool;
        _poolsOf(id.tokenA, id.tokenB, id.accessor).push(pool);
        (id.accessor == address(0) ? _permissionless : _permissioned).push(pool);
    }

    function _checkNew(Identity memory id) internal view {
        if (_byIdentity[_hash(id)] == address(0)) return;
        revert FactoryPoolAlreadyExists(
            id.feeAIn,
            id.feeBIn,
            id.spacing,
            id.lookback,
            id.tokenA,
            id.tokenB,
            id.options & ALL_KINDS,
            id.accessor
        );
    }

    function _poolsOf(address tokenA, address tokenB, address accessor) private view returns (address[] storage) {
        return _byPair[keccak256(abi.encode(tokenA, tokenB, accessor))];
    }

    function _page(address[] storage list, uint256 start, uint256 end) private view returns (address[] memory page) {
        page = new address[](Math.zeroFloorSub(Math.min(end, list.length), start));
        for (uint256 i = 0; i < page.length; ++i) page[i] = list[start + i];
    }

    function _hash(Identity memory id) private pure returns (bytes32) {
        return keccak256(abi.encode(id));
    }
}
