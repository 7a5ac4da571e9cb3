// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {contractAt} from "../../common/Addresses.sol";
import {FeeTier, PoolKey, SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammHooks} from "../../interfaces/clamm/IClammHooks.sol";
import {Hooks} from "../accounting/Hooks.sol";
import {ClammBase} from "../ClammBase.sol";
import {FeeTiers} from "../collections/FeeTiers.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {Pools} from "../collections/Pools.sol";
import {PoolState} from "../State.sol";
import {Quotes} from "../trading/Quotes.sol";
import {SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Pages} from "../views/Pages.sol";

/// @notice The entry points for hooked pools.
abstract contract HookEntry is ClammBase, IClammHooks {
    /// @inheritdoc IClammHooks
    /// @dev It needs no listed tier, so only the lack of an admin keeps pools out of a module or an implementation.
    function createHookedPool(
        address token0,
        address token1,
        FeeTier calldata feeTier,
        SqrtPrice initSqrtPrice,
        int24 initTick
    ) external payable locked returns (PoolKey memory poolKey) {
        if (_state.admin == address(0)) revert NotAdmin(msg.sender, address(0));
        contractAt(msg.sender);
        FeeTiers.checkSpacing(feeTier.tickSpacing);
        FeeTier memory tier = FeeTier(Hooks.keyFee(_state, feeTier.fee), feeTier.tickSpacing);

        bytes32 poolId;
        (poolKey, poolId) = Pools.addPool(_state, token0, token1, tier, initSqrtPrice, initTick, false);
        PoolState storage pool = _state.pools[poolId];
        (pool.hook, pool.span) = (msg.sender, pool.span.withHook());
        emit HookAttached(poolId, msg.sender);
    }

    /// @inheritdoc IClammHooks
    function getHookedPoolKeys(
        uint256 size,
        uint256 offset
    ) external view returns (PoolKey[] memory keys, uint256 total) {
        total = _state.hookedPoolCount;
        keys = Pages.poolKeys(_state, PoolKeys.FIRST_HOOKED, total, size, offset);
    }

    /// @inheritdoc IClammHooks
    function quoteRouteAtCap(
        SwapHop[] calldata swaps,
        TokenAmount amount,
        bool byAmountIn
    ) external view unlocked returns (TokenAmount) {
        return Quotes.quoteRoute(_state, swaps, amount.raw(), byAmountIn, true);
    }
}
