// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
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
} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammViews} from "../../interfaces/clamm/IClammViews.sol";
import {ClammBase} from "../ClammBase.sol";
import {FeeTiers} from "../collections/FeeTiers.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {Pools} from "../collections/Pools.sol";
import {Positions} from "../collections/Positions.sol";
import {Tickmap} from "../collections/Tickmap.sol";
import {Generation} from "../Generation.sol";
import {TickMath} from "../math/TickMath.sol";
import {PoolState} from "../State.sol";
import {Quotes} from "../trading/Quotes.sol";
import {Trade} from "../trading/Trade.sol";
import {Percentage, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Pages} from "../views/Pages.sol";
import {Reports} from "../views/Reports.sol";

/// @notice The entry points for reading and quoting.
/// @dev Runs on the exchange's storage, and gets every call that no other part claims.
contract ViewsModule is ClammBase, Generation, IClammViews {
    receive() external payable {
        revert UnexpectedNative(msg.sender, msg.value);
    }

    fallback() external payable {
        revert UnknownFunction(msg.sig);
    }

    /// @inheritdoc IClammViews
    function getAdmin() external view returns (address) {
        return _state.admin;
    }

    /// @inheritdoc IClammViews
    function pendingAdmin() external view returns (address) {
        return _state.pendingAdmin;
    }

    /// @inheritdoc IClammViews
    function getProtocolFee() external view returns (Percentage) {
        return _state.protocolFee;
    }

    /// @inheritdoc IClammViews
    function getDefaultFeeReceiver() external view returns (address) {
        return _state.defaultFeeReceiver;
    }

    /// @inheritdoc IClammViews
    function feeTierExist(FeeTier calldata feeTier) external view returns (bool) {
        return FeeTiers.contains(_state.feeTiers, feeTier);
    }

    /// @inheritdoc IClammViews
    function isUntimedFeeTier(FeeTier calldata feeTier) external view returns (bool) {
        return FeeTiers.containsUntimed(_state.feeTiers, feeTier);
    }

    /// @inheritdoc IClammViews
    function getFeeTiers() external view returns (FeeTier[] memory) {
        return FeeTiers.getAll(_state.feeTiers);
    }

    /// @inheritdoc IClammViews
    function getPool(
        address token0,
        address token1,
        FeeTier calldata feeTier
    ) external view unlocked returns (Pool memory) {
        PoolKey memory key = PoolKeys.keyOf(token0, token1, feeTier);
        if (!PoolKeys.containsKey(_state, key)) revert PoolNotFound(key);
        return Reports.pool(_state, key);
    }

    /// @inheritdoc IClammViews
    function keepsTime(PoolKey calldata poolKey) external view unlocked returns (bool) {
        return _pool(poolKey).span.keepsTime();
    }

    /// @inheritdoc IClammViews
    function getPoolKeys(uint256 size, uint256 offset) external view returns (PoolKey[] memory keys, uint256 total) {
        total = _state.poolCount;
        keys = Pages.poolKeys(_state, 0, total, size, offset);
    }

    /// @inheritdoc IClammViews
    function getAllPoolsForPair(address token0, address token1) external view unlocked returns (TierPool[] memory) {
        return Pages.poolsOfPair(_state, token0, token1);
    }

    /// @inheritdoc IClammViews
    function getPosition(address owner, uint256 index) external view unlocked returns (Position memory position) {
        Reports.fillPosition(position, _state, owner, index);
    }

    /// @inheritdoc IClammViews
    function getAllPositions(address owner) external view unlocked returns (Position[] memory) {
        return Pages.positions(_state, owner, type(uint256).max, 0);
    }

    /// @inheritdoc IClammViews
    function getPositions(
        address owner,
        uint256 size,
        uint256 offset
    ) external view unlocked returns (Position[] memory positions, uint256 total) {
        positions = Pages.positions(_state, owner, Math.min(size, Pages.MAX_POSITIONS), offset);
        total = Positions.countPositions(_state, owner);
    }

    /// @inheritdoc IClammViews
    function getUserPositionAmount(address owner) external view unlocked returns (uint256) {
        return Positions.countPositions(_state, owner);
    }

    /// @inheritdoc IClammViews
    function getPositionWithAssociates(
        address owner,
        uint256 index
    )
        external
        view
        unlocked
        returns (Position memory position, Pool memory pool, Tick memory lowerTick, Tick memory upperTick)
    {
        Reports.fillPosition(position, _state, owner, index);
        pool = Reports.pool(_state, position.poolKey);
        PoolState storage stored = _state.pools[PoolKeys.id(position.poolKey)];
        lowerTick = Reports.tick(stored, position.lowerTickIndex);
        upperTick = Reports.tick(stored, position.upperTickIndex);
    }

    /// @inheritdoc IClammViews
    function getCredit(address owner, address token) external view unlocked returns (uint256) {
        return _state.credits[owner][token];
    }

    /// @inheritdoc IClammViews
    function quote(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        bool byAmountIn,
        SqrtPrice sqrtPriceLimit
    ) external view unlocked returns (QuoteResult memory) {
        Trade memory trade = Quotes.quote(_state, poolKey, xToY, amount.raw(), byAmountIn, sqrtPriceLimit, false);
        return QuoteResult(trade.paid(), trade.received(), trade.price, trade.ticks);
    }

    /// @inheritdoc IClammViews
    function quoteRoute(
        TokenAmount amountIn,
        SwapHop[] calldata swaps
    ) external view unlocked returns (TokenAmount amountOut) {
        return Quotes.quoteRoute(_state, swaps, amountIn.raw(), true, false);
    }

    /// @inheritdoc IClammViews
    function quoteRouteByAmountOut(
        TokenAmount amountOut,
        SwapHop[] calldata swaps
    ) external view unlocked returns (TokenAmount amountIn) {
        return Quotes.quoteRoute(_state, swaps, amountOut.raw(), false, false);
    }

    /// @inheritdoc IClammViews
    function getTick(PoolKey calldata poolKey, int24 index) external view unlocked returns (Tick memory) {
        return Reports.tick(_pool(poolKey), index);
    }

    /// @inheritdoc IClammViews
    function isTickInitialized(PoolKey calldata poolKey, int24 index) external view unlocked returns (bool) {
        PoolState storage pool = _pool(poolKey);
        uint16 spacing = poolKey.feeTier.tickSpacing;
        return TickMath.isUsable(index, spacing) && Tickmap.containsTick(pool.tickmap, index, spacing);
    }

    /// @inheritdoc IClammViews
    function getLiquidityTicks(
        PoolKey calldata poolKey,
        int24[] calldata tickIndexes
    ) external view unlocked returns (LiquidityTick[] memory) {
        return Pages.liquidityTicks(_pool(poolKey), tickIndexes);
    }

    /// @inheritdoc IClammViews
    function getTickmap(
        PoolKey calldata poolKey,
        int24 startTickIndex,
        int24 endTickIndex,
        bool xToY
    ) external view unlocked returns (TickmapChunk[] memory) {
        return Pages.tickmap(_pool(poolKey).tickmap, startTickIndex, endTickIndex, poolKey.feeTier.tickSpacing, xToY);
    }

    /// @inheritdoc IClammViews
    function getSqrtPriceAtTick(int24 index) external pure returns (SqrtPrice) {
        if (!TickMath.isInBounds(index)) revert TickOutOfBounds(index);
        return TickMath.sqrtPriceAt(index);
    }

    function _pool(PoolKey calldata key) private view returns (PoolState storage pool) {
        (, pool) = Pools.getPool(_state, key);
    }
}
