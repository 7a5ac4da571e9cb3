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
    /// @dev It needs no lock: every token is moved and booked by a call that has one.
    function sweep(PoolKey[] calldata rangePools, address[] calldata binPools) external {
        // As credits, the fees of many pools need one transfer for each token.
        for (uint256 i = 0; i < rangePools.length; ++i) CLAMM.withdrawProtocolFeeToCredit(rangePools[i]);
        for (uint256 i = 0; i < rangePools.length; ++i) {
            _trySweepCredit(rangePools[i].tokenX);
            _trySweepCredit(rangePools[i].tokenY);
        }
        for (uint256 i = 0; i < binPools.length; ++i) {
            _checkBinPool(binPools[i]);
            _trySweepBinPool(binPools[i], true);
            _trySweepBinPool(binPools[i], false);
        }
    }

    /// @inheritdoc IFeeDistributor
    function sweepCredit(address token) external nonReentrant returns (uint256 recorded) {
        uint256 credit = CLAMM.getCredit(address(this), token);
        if (credit != 0) CLAMM.withdrawCredit(token, credit, address(this));
        return _record(token);
    }

    /// @inheritdoc IFeeDistributor
    function sweepBinPool(address pool, bool isTokenA) external nonReentrant returns (uint256 recorded) {
        _checkBinPool(pool);
        BIN_FACTORY.claimProtocolFeeForPool(pool, isTokenA);
        return _record(_tokenOf(pool, isTokenA));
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
        if (CLAMM.getCredit(address(this), token) == 0) return;
        _trySweep(token, address(CLAMM), abi.encodeCall(this.sweepCredit, (token)));
    }

    function _trySweepBinPool(address pool, bool isTokenA) private {
        _trySweep(_tokenOf(pool, isTokenA), pool, abi.encodeCall(this.sweepBinPool, (pool, isTokenA)));
    }

    function _trySweep(address token, address source, bytes memory data) private {
        if (!Attempts.tryMove(token, address(this), data)) emit SweepSkipped(token, source);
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
