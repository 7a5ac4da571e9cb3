// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {FeeTier, PoolKey, SwapHop} from "./ClammTypes.sol";

/// @notice Pools whose fee is set by an `IHook`.
/// @dev The fee in such a pool's key is no rate. It is the hook's number times 1e12, plus the pool's cap. Numbers go by
/// order of arrival, so never predict a key, or take it to another chain: read it, and check its hook with
/// `getExtensions`. Every function takes these keys, but `getPoolKeys` and `getAllPoolsForPair` leave them out.
///
/// A hook can tell a quote from a swap, and charge the swap its cap. A price limit does not notice that, and an amount
/// limit does. So trade by `swapRouteTo` or a packed entry, and never by `swap`.
interface IClammHooks {
    /// @notice Creates an untimed pool whose hook is the caller, for good. The caller must have code already, so it
    /// cannot do this in its constructor.
    /// @param feeTier Need not be listed. Its fee is the cap, of at most 10%.
    function createHookedPool(
        address token0,
        address token1,
        FeeTier calldata feeTier,
        SqrtPrice initSqrtPrice,
        int24 initTick
    ) external payable returns (PoolKey memory poolKey);

    /// @notice A page of at most 910 keys of hooked pools, in order of creation, and the number of such pools.
    function getHookedPoolKeys(
        uint256 size,
        uint256 offset
    ) external view returns (PoolKey[] memory keys, uint256 total);

    /// @notice Quotes a route without asking any hook, as if each charged its cap.
    /// @return The output if `byAmountIn`, otherwise the input.
    function quoteRouteAtCap(
        SwapHop[] calldata swaps,
        TokenAmount amount,
        bool byAmountIn
    ) external view returns (TokenAmount);
}
