// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {Liquidity, SqrtPrice} from "../../clamm/types/Decimals.sol";
import {FeeTier, PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IHook} from "../../interfaces/clamm/IHook.sol";
import {IClamm} from "../../interfaces/IClamm.sol";

/// @title What every hook needs: a way to create its pools
/// @notice Inherit this and write `beforeSwap`. The callbacks are views, so they need not check who calls them.
abstract contract HookBase is IHook, Ownable2Step {
    IClamm public immutable CLAMM;

    constructor(IClamm clamm, address owner_) Ownable(owner_) {
        CLAMM = clamm;
    }

    /// @notice Creates a pool with this hook. Only the owner may, so nobody else chooses its tokens or its first price.
    /// @param feeTier Its fee is the cap: the most that the hook can charge.
    function createPool(
        address token0,
        address token1,
        FeeTier calldata feeTier,
        SqrtPrice initSqrtPrice,
        int24 initTick
    ) external onlyOwner returns (PoolKey memory) {
        return CLAMM.createHookedPool(token0, token1, feeTier, initSqrtPrice, initTick);
    }

    /// @notice Admits every deposit.
    function beforeDeposit(bytes32, address, address, int24, int24, Liquidity) external view virtual returns (bool) {
        return true;
    }
}
