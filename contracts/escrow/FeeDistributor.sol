// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {contractAt} from "../common/Addresses.sol";
import {PoolKey} from "../interfaces/clamm/ClammTypes.sol";
import {IBinFactory} from "../interfaces/IBinFactory.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IClamm} from "../interfaces/IClamm.sol";
import {IFeeDistributor} from "../interfaces/IFeeDistributor.sol";
import {Attempts} from "./fees/Attempts.sol";
import {FeeBooks} from "./fees/FeeBooks.sol";
import {FeeVault} from "./fees/FeeVault.sol";

/// @title The fee distributor
/// @notice `IFeeDistributor` describes it. This part brings fees in from the pools. Unaudited.
contract FeeDistributor is FeeBooks {
    IClamm private immutable CLAMM;
    IBinFactory private immutable BIN_FACTORY;

    constructor(address escrow_, address clamm_, address binFactory_) FeeBooks(escrow_) {
        CLAMM = IClamm(contractAt(clamm_));
        BIN_FACTORY = IBinFactory(contractAt(binFactory_));
    }

    /// @inheritdoc IFeeDistributor
    /// @dev It needs no lock: every token is moved by a call that has one, and is booked before any other is called.
    function sweep(PoolKey[] calldata rangePools, address[] calldata binPools) external {
        // As credits, the fees of many pools need one transfer for each token.
        for (uint256 i = 0; i < rangePools.length; ++i) CLAMM.withdrawProtocolFeeToCredit(rangePools[i]);
        for (uint256 i = 0; i < rangePools.length; ++i) {
            _trySweepCredit(rangePools[i].tokenX);
            _trySweepCredit(rangePools[i].tokenY);
        }
        for (uint256 i = 0; i < binPools.length; ++i) {
            _checkBinPool(binPools[i]);
            _trySweep(_tokenOf(binPools[i], true), binPools[i], true);
            _trySweep(_tokenOf(binPools[i], false), binPools[i], false);
        }
    }

    /// @inheritdoc IFeeDistributor
    function sweepCredit(address token) external nonReentrant returns (uint256 recorded) {
        return _book(token, _collectCredit(token));
    }

    /// @inheritdoc IFeeDistributor
    function sweepBinPool(address pool, bool isTokenA) external nonReentrant returns (uint256 recorded) {
        _checkBinPool(pool);
        address token = _tokenOf(pool, isTokenA);
        return _book(token, _collectBinFees(token, pool, isTokenA));
    }

    /// @notice The part of a sweep that a token can spoil, which is a call so that it can be capped and undone. Only
    /// the distributor itself may make it.
    /// @param source The range pools' exchange, or a bin pool in which `token` is on the side that `isTokenA` names.
    function collectForSweep(
        address token,
        address source,
        bool isTokenA
    ) external nonReentrant returns (uint256 surplus) {
        if (msg.sender != address(this)) revert FeeVault.NotDistributor(msg.sender);
        return source == address(CLAMM) ? _collectCredit(token) : _collectBinFees(token, source, isTokenA);
    }

    /// @inheritdoc IFeeDistributor
    function clamm() external view returns (address) {
        return address(CLAMM);
    }

    /// @inheritdoc IFeeDistributor
    function binFactory() external view returns (address) {
        return address(BIN_FACTORY);
    }

    function _trySweepCredit(address token) private {
        if (CLAMM.getCredit(address(this), token) != 0) _trySweep(token, address(CLAMM), false);
    }

    function _trySweep(address token, address source, bool isTokenA) private {
        bytes memory data = abi.encodeCall(this.collectForSweep, (token, source, isTokenA));
        (bool moved, uint256 surplus) = Attempts.tryMove(token, address(this), data);
        if (moved) _book(token, surplus);
        else emit SweepSkipped(token, source);
    }

    function _collectCredit(address token) private returns (uint256 surplus) {
        uint256 credit = CLAMM.getCredit(address(this), token);
        if (credit != 0) CLAMM.withdrawCredit(token, credit, address(this));
        return _moveToVault(token);
    }

    function _collectBinFees(address token, address pool, bool isTokenA) private returns (uint256 surplus) {
        BIN_FACTORY.claimProtocolFeeForPool(pool, isTokenA);
        return _moveToVault(token);
    }

    function _checkBinPool(address pool) private view {
        if (!BIN_FACTORY.isFactoryPool(pool)) revert IBinFactory.FactoryUnknownPool(pool);
        address receiver = BIN_FACTORY.protocolFeeReceiver();
        if (receiver != address(this)) revert NotBinFeeReceiver(receiver);
    }

    function _tokenOf(address pool, bool isTokenA) private view returns (address) {
        return isTokenA ? IBinPool(pool).tokenA() : IBinPool(pool).tokenB();
    }
}
