// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FeeTier, PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammAdmin} from "../../interfaces/clamm/IClammAdmin.sol";
import {Clock} from "../accounting/Clock.sol";
import {Dues} from "../accounting/Dues.sol";
import {Fees} from "../accounting/Fees.sol";
import {ClammBase} from "../ClammBase.sol";
import {Credits} from "../collections/Credits.sol";
import {FeeTiers} from "../collections/FeeTiers.sol";
import {Pools} from "../collections/Pools.sol";
import {Generation} from "../Generation.sol";
import {ClammState, FeeTierList, PoolState} from "../State.sol";
import {Percentage, SqrtPrice} from "../types/Decimals.sol";
import {Span} from "../types/Span.sol";

/// @notice The entry points for the admin, tiers, pools and protocol fees.
/// @dev Runs on the exchange's storage. Called directly it has no admin, and so never a tier or a pool.
contract AdminModule is ClammBase, Generation, IClammAdmin {
    using Credits for ClammState;
    using Fees for ClammState;
    using Fees for PoolState;
    using FeeTiers for FeeTierList;
    using Pools for ClammState;

    /// @inheritdoc IClammAdmin
    function changeAdmin(address newAdmin) external payable locked onlyAdmin {
        _setAdmin(newAdmin);
    }

    /// @inheritdoc IClammAdmin
    function offerAdmin(address newAdmin) external payable locked onlyAdmin {
        if (newAdmin == address(this)) revert InvalidAdmin(newAdmin);
        _state.pendingAdmin = newAdmin;
        emit AdminOffered(msg.sender, newAdmin);
    }

    /// @inheritdoc IClammAdmin
    function acceptAdmin() external payable locked {
        if (msg.sender != _state.pendingAdmin) revert NotPendingAdmin(msg.sender, _state.pendingAdmin);
        _setAdmin(msg.sender);
    }

    /// @inheritdoc IClammAdmin
    function changeProtocolFee(Percentage protocolFee) external payable locked onlyAdmin {
        _setProtocolFee(protocolFee);
    }

    /// @inheritdoc IClammAdmin
    function changeDefaultFeeReceiver(address feeReceiver) external payable locked onlyAdmin {
        if (feeReceiver == address(this)) revert InvalidRecipient(feeReceiver);
        _state.defaultFeeReceiver = feeReceiver;
        emit DefaultFeeReceiverChanged(feeReceiver);
    }

    /// @inheritdoc IClammAdmin
    function changeFeeReceiver(PoolKey calldata poolKey, address feeReceiver) external payable locked onlyAdmin {
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        if (feeReceiver == address(this)) revert InvalidRecipient(feeReceiver);
        pool.feeReceiver = feeReceiver;
        emit FeeReceiverChanged(poolId, feeReceiver);
    }

    /// @inheritdoc IClammAdmin
    function withdrawProtocolFee(PoolKey calldata poolKey) external payable locked {
        (uint256 amountX, uint256 amountY) = _takeProtocolFees(poolKey);
        Dues.pay(poolKey, amountX, amountY, msg.sender);
    }

    /// @inheritdoc IClammAdmin
    function withdrawProtocolFeeToCredit(PoolKey calldata poolKey) external payable locked {
        (uint256 amountX, uint256 amountY) = _takeProtocolFees(poolKey);
        _state.addCredit(msg.sender, poolKey.tokenX, amountX);
        _state.addCredit(msg.sender, poolKey.tokenY, amountY);
    }

    /// @inheritdoc IClammAdmin
    function addFeeTier(FeeTier calldata feeTier) external payable locked onlyAdmin {
        _state.feeTiers.add(feeTier, true);
        emit FeeTierAdded(feeTier);
    }

    /// @inheritdoc IClammAdmin
    function addUntimedFeeTier(FeeTier calldata feeTier) external payable locked onlyAdmin {
        _state.feeTiers.add(feeTier, false);
        emit FeeTierAdded(feeTier);
    }

    /// @inheritdoc IClammAdmin
    function removeFeeTier(FeeTier calldata feeTier) external payable locked onlyAdmin {
        _state.feeTiers.remove(feeTier);
        emit FeeTierRemoved(feeTier);
    }

    /// @inheritdoc IClammAdmin
    function createPool(
        address token0,
        address token1,
        FeeTier calldata feeTier,
        SqrtPrice initSqrtPrice,
        int24 initTick
    ) external payable locked {
        bool timed = _state.feeTiers.checkActive(feeTier);
        _state.addPool(token0, token1, feeTier, initSqrtPrice, initTick, timed);
    }

    /// @inheritdoc IClammAdmin
    function startClock(PoolKey calldata poolKey) external payable locked onlyAdmin {
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        Span span = pool.span;
        if (span.keepsTime()) return;
        Clock.startClock(pool, span);
        emit ClockStarted(poolId);
    }

    /// @inheritdoc IClammAdmin
    function settlePool(PoolKey calldata poolKey) external payable locked {
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        pool.settle(pool.span);
        pool.span = pool.span.withProtocolFee(_state.protocolFee);
        emit PoolSettled(poolId, msg.sender, _state.protocolFee);
    }

    /// @dev Takes a pool's protocol fees off its books, for the caller, who must be its fee receiver.
    function _takeProtocolFees(PoolKey calldata poolKey) private returns (uint256 amountX, uint256 amountY) {
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        address feeReceiver = _state.feeReceiverOf(pool);
        if (msg.sender != feeReceiver) revert NotFeeReceiver(msg.sender, feeReceiver);

        (amountX, amountY) = pool.takeProtocolFees();
        emit ProtocolFeeWithdrawn(poolId, feeReceiver, amountX, amountY);
    }
}
