// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Tokens} from "../../common/Tokens.sol";
import {PoolKey, Position, RangeDeposit} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammPositions} from "../../interfaces/clamm/IClammPositions.sol";
import {Change} from "../accounting/Change.sol";
import {Deposits} from "../accounting/Deposits.sol";
import {Dues} from "../accounting/Dues.sol";
import {Holdings} from "../accounting/Holdings.sol";
import {ClammBase} from "../ClammBase.sol";
import {Credits} from "../collections/Credits.sol";
import {Pools} from "../collections/Pools.sol";
import {Positions} from "../collections/Positions.sol";
import {Tabs} from "../collections/Tabs.sol";
import {Ticks} from "../collections/Ticks.sol";
import {Generation} from "../Generation.sol";
import {Amounts} from "../math/Amounts.sol";
import {ClammState, PoolState, PositionState} from "../State.sol";
import {Liquidity, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Seconds} from "../types/Seconds.sol";
import {Reports} from "../views/Reports.sol";

/// @notice The entry points for providing liquidity.
/// @dev Runs on the exchange's storage. Called directly it has no pools, and so never a position.
contract PositionsModule is ClammBase, Generation, IClammPositions {
    using Amounts for uint256;
    using Credits for ClammState;
    using Pools for ClammState;
    using Pools for PoolState;
    using Positions for ClammState;
    using Ticks for PoolState;

    /// @inheritdoc IClammPositions
    function createPosition(
        PoolKey calldata poolKey,
        int24 lowerTick,
        int24 upperTick,
        Liquidity liquidityDelta,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable locked returns (Position memory report) {
        if (liquidityDelta.raw() == 0) revert ZeroLiquidity();
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        Deposits.checkRange(lowerTick, upperTick, poolKey.feeTier.tickSpacing);
        pool.priceWithin(slippageLimitLower, slippageLimitUpper);

        _open(report, poolKey, poolId, pool, lowerTick, upperTick, liquidityDelta);
    }

    /// @inheritdoc IClammPositions
    function createPositionByAmounts(
        PoolKey calldata poolKey,
        RangeDeposit calldata deposit
    ) external payable locked returns (Position memory report) {
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        Deposits.checkRange(deposit.lowerTick, deposit.upperTick, poolKey.feeTier.tickSpacing);
        Liquidity liquidity = Deposits.sizeOffer(pool, poolKey, deposit);

        _open(report, poolKey, poolId, pool, deposit.lowerTick, deposit.upperTick, liquidity);
    }

    /// @inheritdoc IClammPositions
    function addLiquidityByAmounts(
        uint256 index,
        TokenAmount maxX,
        TokenAmount maxY,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable locked returns (Liquidity added) {
        Change memory change;
        (PositionState storage stored, PoolState storage pool) = _load(change, index);
        (int24 lower, int24 upper) = change.position.place.ticks();
        added = Deposits.sizeOffer(
            pool,
            change.key,
            RangeDeposit(lower, upper, maxX, maxY, slippageLimitLower, slippageLimitUpper)
        );

        _resize(stored, change, pool, _changed(change.position.liquidity, added, true));
    }

    /// @inheritdoc IClammPositions
    function changeLiquidity(
        uint256 index,
        Liquidity deltaLiquidity,
        bool addLiquidity,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable locked {
        Change memory change;
        (PositionState storage stored, PoolState storage pool) = _load(change, index);
        Liquidity liquidity = _changed(change.position.liquidity, deltaLiquidity, addLiquidity);
        pool.priceWithin(slippageLimitLower, slippageLimitUpper);

        _resize(stored, change, pool, liquidity);
    }

    /// @inheritdoc IClammPositions
    function claimFee(uint256 index) external payable locked returns (TokenAmount, TokenAmount) {
        Change memory change;
        (PositionState storage stored, ) = _load(change, index);

        change.store(stored);
        change.claim();

        return _payProceeds(change);
    }

    /// @inheritdoc IClammPositions
    function removePosition(uint256 index) external payable locked returns (TokenAmount, TokenAmount) {
        Change memory change;
        _close(change, index);
        return _payProceeds(change);
    }

    /// @inheritdoc IClammPositions
    function removePositionToCredit(uint256 index, bool creditX, bool creditY) external payable locked {
        Change memory change;
        _close(change, index);
        PoolKey memory key = change.key;
        (uint256 x, uint256 y) = change.proceeds();
        if (creditX) _state.addCredit(msg.sender, key.tokenX, x);
        if (creditY) _state.addCredit(msg.sender, key.tokenY, y);

        if (!creditX) Tabs.pay(key.tokenX, msg.sender, x);
        if (!creditY) Tabs.pay(key.tokenY, msg.sender, y);
    }

    /// @inheritdoc IClammPositions
    function withdrawCredit(address token, uint256 amount, address recipient) external payable locked {
        if (amount == 0) revert AmountIsZero();
        Tokens.checkRecipient(recipient);

        _state.spendCredit(msg.sender, token, amount);
        emit CreditWithdrawn(msg.sender, token, recipient, amount);

        Tabs.pay(token, recipient, amount);
    }

    /// @inheritdoc IClammPositions
    function transferPosition(uint256 index, address receiver) external payable locked {
        (PositionState memory position, bytes32 poolId, ) = _find(index);
        Tokens.checkRecipient(receiver);

        _state.transferPosition(msg.sender, index, position, receiver);
        emit PositionTransferred(poolId, msg.sender, receiver, position.place.id());
    }

    /// @inheritdoc IClammPositions
    function updatePositionSecondsPerLiquidity(uint256 index) external payable locked {
        (PositionState memory position, bytes32 poolId, PoolState storage pool) = _find(index);
        if (!pool.span.keepsTime()) revert ClockNotStarted(poolId);

        (int24 lower, int24 upper) = position.place.ticks();
        Seconds inside = pool.secondsInside(lower, upper);
        _state.positionSeconds[position.place.id()] = inside;
        emit PositionSecondsUpdated(poolId, msg.sender, position.place.id(), inside.toAbi());
    }

    /// @dev Opens a position for the caller on a valid range, and takes its cost.
    /// @param report Is filled in. Returning it would allocate a second one.
    function _open(
        Position memory report,
        PoolKey calldata key,
        bytes32 poolId,
        PoolState storage pool,
        int24 lowerTick,
        int24 upperTick,
        Liquidity liquidity
    ) private {
        Change memory change;
        change.begin(key, poolId, address(0));
        change.position.place = Holdings.newPlace(pool, lowerTick, upperTick);
        change.resize(pool, liquidity);
        _state.addPosition(msg.sender, change.position);

        Dues.collect(change.key, change.principalX, change.principalY);
        report.poolKey = change.key;
        Reports.fillNewPosition(report, change.position);
    }

    /// @dev Gives a position a new liquidity that is not zero, and pays its fees in the same transfers.
    function _resize(
        PositionState storage stored,
        Change memory change,
        PoolState storage pool,
        Liquidity liquidity
    ) private {
        bool isDeposit = liquidity.raw() > change.position.liquidity;
        change.resize(pool, liquidity);
        if (change.principalX | change.principalY == 0) revert AmountIsZero();
        change.store(stored);

        if (isDeposit) {
            Dues.net(change.key.tokenX, change.principalX, change.feeX, msg.sender);
            Dues.net(change.key.tokenY, change.principalY, change.feeY, msg.sender);
        } else {
            _payProceeds(change);
        }
    }

    /// @dev Closes one of the caller's positions, and pays nothing yet.
    function _close(Change memory change, uint256 index) private {
        (, PoolState storage pool) = _load(change, index);
        change.close(pool);
        _state.removePosition(msg.sender, index);
    }

    function _payProceeds(Change memory change) private returns (TokenAmount paidX, TokenAmount paidY) {
        (uint256 x, uint256 y) = change.proceeds();
        (paidX, paidY) = (x.toTokenAmount(), y.toTokenAmount());
        Dues.pay(change.key, x, y, msg.sender);
    }

    /// @dev Begins to change one of the caller's positions.
    function _load(
        Change memory change,
        uint256 index
    ) private view returns (PositionState storage stored, PoolState storage pool) {
        stored = _state.getPosition(msg.sender, index);
        pool = change.load(_state, stored);
    }

    /// @dev One of the caller's positions, for a call that leaves its liquidity and its fees alone.
    function _find(
        uint256 index
    ) private view returns (PositionState memory position, bytes32 poolId, PoolState storage pool) {
        position = _state.getPosition(msg.sender, index);
        PoolKey memory key;
        (poolId, pool) = _state.getPoolOf(position.place, key);
    }

    /// @dev A position's liquidity after a change. A sum too large for a word saturates, and no tick has room for it.
    function _changed(uint256 held, Liquidity delta, bool isDeposit) private pure returns (Liquidity) {
        if (!isDeposit && delta.raw() == held) revert ZeroLiquidity();
        if (!isDeposit && delta.raw() > held) revert InsufficientLiquidity(delta, Liquidity.wrap(held));
        if (delta.raw() == 0) revert LiquidityChangeZero();
        return Liquidity.wrap(isDeposit ? Math.saturatingAdd(held, delta.raw()) : held - delta.raw());
    }
}
