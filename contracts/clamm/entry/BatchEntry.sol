// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {NATIVE, Tokens} from "../../common/Tokens.sol";
import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammBatch} from "../../interfaces/clamm/IClammBatch.sol";
import {ClammBase} from "../ClammBase.sol";
import {Pools} from "../collections/Pools.sol";
import {Positions} from "../collections/Positions.sol";
import {Reserves} from "../collections/Reserves.sol";
import {Tabs} from "../collections/Tabs.sol";
import {PoolState} from "../State.sol";
import {SqrtPrice} from "../types/Decimals.sol";
import {Steps} from "./Steps.sol";

/// @notice The entry points for batches and their steps.
abstract contract BatchEntry is ClammBase, IClammBatch {
    /// @dev Coin is let in only while the exchange waits on a token, as it does to unwrap. This catches a plain
    /// transfer made by mistake, which would belong to nobody.
    receive() external payable {
        if (_lock != HELD) revert UnexpectedNative(msg.sender, msg.value);
    }

    /// @inheritdoc IClammBatch
    function multicall(bytes[] calldata calls) external payable returns (bytes[] memory results) {
        uint256 outer = _checkUnlocked();
        if (outer & BATCHING != 0) revert NestedBatch();

        _lock = outer | BATCHING;
        results = Steps.run(calls);
        _lock = HELD;
        _leave(outer);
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
    function checkPosition(uint256 index, uint256 id) external payable locked {
        Positions.getPositionWithId(_state, msg.sender, index, id);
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
        Tabs.pay(NATIVE, msg.sender, amount);
    }
}
