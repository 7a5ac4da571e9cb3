// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {Tokens} from "../../common/Tokens.sol";
import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammBatch} from "../../interfaces/clamm/IClammBatch.sol";
import {ClammBase} from "../ClammBase.sol";
import {Pools} from "../collections/Pools.sol";
import {Reserves} from "../collections/Reserves.sol";
import {PoolState} from "../State.sol";
import {SqrtPrice} from "../types/Decimals.sol";

/// @notice The entry points for batches and their steps.
abstract contract BatchEntry is ClammBase, IClammBatch {
    /// @dev Unwrapping needs this. Coin sent at any other time would belong to nobody.
    receive() external payable {
        if (_lock != HELD) revert UnexpectedNative(msg.sender, msg.value);
    }

    /// @inheritdoc IClammBatch
    function multicall(bytes[] calldata calls) external payable returns (bytes[] memory results) {
        if (_checkUnlocked() == BATCHING) revert NestedBatch();

        _lock = BATCHING;
        results = new bytes[](calls.length);
        for (uint256 i = 0; i < calls.length; ++i) results[i] = _delegate(address(this), calls[i]);

        _lock = HELD;
        Reserves.refund();
        _lock = IDLE;
    }

    /// @inheritdoc IClammBatch
    function checkDeadline(uint256 deadline) external payable locked {
        _checkDeadline(deadline);
    }

    /// @inheritdoc IClammBatch
    function checkPrice(PoolKey calldata poolKey, SqrtPrice lowerLimit, SqrtPrice upperLimit) external payable locked {
        (, PoolState storage pool) = Pools.getPool(_state, poolKey);
        Pools.priceWithin(pool, lowerLimit, upperLimit);
    }

    /// @inheritdoc IClammBatch
    function applyPermit(
        address token,
        uint256 amount,
        uint256 deadline,
        uint8 v,
        bytes32 r,
        bytes32 s
    ) external payable locked {
        Tokens.permit(token, amount, deadline, v, r, s);
    }

    /// @inheritdoc IClammBatch
    function withdrawAllWrappedNative(address wrappedToken) external payable locked {
        uint256 amount = Tokens.balanceOf(wrappedToken, msg.sender);
        if (amount == 0) return;
        emit NativeUnwrapped(msg.sender, wrappedToken, amount);
        Reserves.unwrap(wrappedToken, amount);
    }

    /// @dev Runs a call on this contract's storage, and passes its result or its error on.
    function _delegate(address code, bytes calldata input) internal returns (bytes memory) {
        if (!LowLevelCall.delegatecallNoReturn(code, input)) LowLevelCall.bubbleRevert();
        return LowLevelCall.returnData();
    }
}
