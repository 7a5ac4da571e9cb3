// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Percentage, SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {
    FeeTier,
    LiquidityTick,
    Pool,
    PoolKey,
    Position,
    QuoteResult,
    SwapHop,
    Tick,
    TickmapChunk,
    TierPool
} from "./ClammTypes.sol";

/// @notice Reading the exchange.
/// @dev Quotes, and views of the state of a pool, tick, position or credit, revert with `Locked` from inside another
/// call to the exchange. A page past the end of its list is empty.
interface IClammViews {
    /// @notice The account that manages tiers, protocol fees and, behind a proxy, the code.
    function getAdmin() external view returns (address);

    /// @notice The account that may take the admin's role with `acceptAdmin`, or zero if it is not on offer.
    function pendingAdmin() external view returns (address);

    /// @notice The protocol's share that a pool takes when it is created, and at `settlePool`.
    function getProtocolFee() external view returns (Percentage);

    /// @notice The receiver for pools without their own, or zero if that is the admin.
    function getDefaultFeeReceiver() external view returns (address);

    /// @notice Whether pools can be created in a tier.
    function feeTierExist(FeeTier calldata feeTier) external view returns (bool);

    /// @notice Whether a tier is active, and its new pools are untimed.
    function isUntimedFeeTier(FeeTier calldata feeTier) external view returns (bool);

    /// @notice The active tiers, in the order in which each was first added.
    function getFeeTiers() external view returns (FeeTier[] memory);

    /// @notice One pool. The tokens may come in either order.
    function getPool(address token0, address token1, FeeTier calldata feeTier) external view returns (Pool memory);

    /// @notice Whether a pool counts seconds per liquidity. If not, every view reports them as zero.
    function keepsTime(PoolKey calldata poolKey) external view returns (bool);

    /// @notice A page of at most 910 pool keys, in order of creation, and how many there are. None is hooked.
    function getPoolKeys(uint256 size, uint256 offset) external view returns (PoolKey[] memory keys, uint256 total);

    /// @notice Every pool of a pair, those in removed tiers included, but no hooked one. The tokens may come in
    /// either order.
    function getAllPoolsForPair(address token0, address token1) external view returns (TierPool[] memory);

    /// @notice The position at `index` of an owner's list.
    function getPosition(address owner, uint256 index) external view returns (Position memory);

    /// @notice An owner's whole list. Past about 580 positions it may not fit one call, and strangers can
    /// lengthen a list, so programs should use `getPositions`.
    function getAllPositions(address owner) external view returns (Position[] memory);

    /// @notice A page of at most 500 of an owner's positions, and the length of the list.
    function getPositions(
        address owner,
        uint256 size,
        uint256 offset
    ) external view returns (Position[] memory positions, uint256 total);

    /// @notice The length of an owner's list.
    function getUserPositionAmount(address owner) external view returns (uint256);

    /// @notice A position with its pool and its two ticks.
    function getPositionWithAssociates(
        address owner,
        uint256 index
    ) external view returns (Position memory position, Pool memory pool, Tick memory lowerTick, Tick memory upperTick);

    /// @notice What an owner can take of a token with `withdrawCredit`.
    function getCredit(address owner, address token) external view returns (uint256);

    /// @notice What `swap` would do with the same arguments, or the error that it would give before any payment.
    function quote(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice sqrtPriceLimit
    ) external view returns (QuoteResult memory);

    /// @notice What a route gives for an exact input.
    function quoteRoute(TokenAmount amountIn, SwapHop[] calldata swaps) external view returns (TokenAmount amountOut);

    /// @notice What a route takes for an exact output.
    function quoteRouteByAmountOut(
        TokenAmount amountOut,
        SwapHop[] calldata swaps
    ) external view returns (TokenAmount amountIn);

    /// @notice An initialised tick.
    function getTick(PoolKey calldata poolKey, int24 index) external view returns (Tick memory);

    /// @notice Whether some position ends on a tick.
    function isTickInitialized(PoolKey calldata poolKey, int24 index) external view returns (bool);

    /// @notice 1.0001^(index / 2), with 24 decimals, to within one unit plus one part in 1e22.
    function getSqrtPriceAtTick(int24 index) external pure returns (SqrtPrice);

    /// @notice The liquidity changes of up to 780 initialised ticks.
    function getLiquidityTicks(
        PoolKey calldata poolKey,
        int24[] calldata tickIndexes
    ) external view returns (LiquidityTick[] memory);

    /// @notice The first 1,642 non-empty chunks, whole, among those that cover a span of ticks.
    /// @param startTickIndex The lower end, in either direction. Ends beyond the usable ticks are moved in.
    /// @param xToY True to list from the top down.
    function getTickmap(
        PoolKey calldata poolKey,
        int24 startTickIndex,
        int24 endTickIndex,
        bool xToY
    ) external view returns (TickmapChunk[] memory);
}
