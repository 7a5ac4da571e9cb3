// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Tokens} from "../../common/Tokens.sol";
import {PoolKey, Position, RangeDeposit} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammPositions} from "../../interfaces/clamm/IClammPositions.sol";
import {Deposits} from "../accounting/Deposits.sol";
import {Holdings} from "../accounting/Holdings.sol";
import {ClammBase} from "../ClammBase.sol";
import {Credits} from "../collections/Credits.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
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
    using Holdings for PoolState;
    using Holdings for PositionState;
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
        SqrtPrice price = pool.priceWithin(slippageLimitLower, slippageLimitUpper);

        _open(report, poolKey, poolId, pool, lowerTick, upperTick, liquidityDelta, price);
    }

    /// @inheritdoc IClammPositions
    function createPositionByAmounts(
        PoolKey calldata poolKey,
        RangeDeposit calldata deposit
    ) external payable locked returns (Position memory report) {
        (bytes32 poolId, PoolState storage pool) = _state.getPool(poolKey);
        Deposits.checkRange(deposit.lowerTick, deposit.upperTick, poolKey.feeTier.tickSpacing);
        (SqrtPrice price, Liquidity liquidity) = Deposits.size(pool, poolKey, deposit);

        _open(report, poolKey, poolId, pool, deposit.lowerTick, deposit.upperTick, liquidity, price);
    }

    /// @inheritdoc IClammPositions
    function addLiquidityByAmounts(
        uint256 index,
        TokenAmount maxX,
        TokenAmount maxY,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable locked returns (Liquidity added) {
        (PositionState memory position, PoolKey memory key, bytes32 poolId, PoolState storage pool) = _load(index);
        (int24 lower, int24 upper) = position.place.ticks();
        SqrtPrice price;
        (price, added) = Deposits.size(
            pool,
            key,
            RangeDeposit(lower, upper, maxX, maxY, slippageLimitLower, slippageLimitUpper)
        );

        _change(index, position, key, poolId, pool, _changed(position.liquidity, added, true), price);
    }

    /// @inheritdoc IClammPositions
    function changeLiquidity(
        uint256 index,
        Liquidity deltaLiquidity,
        bool addLiquidity,
        SqrtPrice slippageLimitLower,
        SqrtPrice slippageLimitUpper
    ) external payable locked {
        (PositionState memory position, PoolKey memory key, bytes32 poolId, PoolState storage pool) = _load(index);
        Liquidity liquidity = _changed(position.liquidity, deltaLiquidity, addLiquidity);
        SqrtPrice price = pool.priceWithin(slippageLimitLower, slippageLimitUpper);

        _change(index, position, key, poolId, pool, liquidity, price);
    }

    /// @inheritdoc IClammPositions
    function claimFee(uint256 index) external payable locked returns (TokenAmount, TokenAmount) {
        (PositionState memory position, PoolKey memory key, bytes32 poolId, PoolState storage pool) = _load(index);

        (uint256 feeX, uint256 feeY) = pool.harvest(position);
        _state.setPosition(msg.sender, index, position);
        emit FeeClaimed(poolId, msg.sender, position.place.id(), feeX, feeY);

        return _payBoth(key, feeX, feeY);
    }

    /// @inheritdoc IClammPositions
    function removePosition(uint256 index) external payable locked returns (TokenAmount, TokenAmount) {
        (PoolKey memory key, uint256 x, uint256 y) = _close(index);
        return _payBoth(key, x, y);
    }

    /// @inheritdoc IClammPositions
    function removePositionToCredit(uint256 index, bool creditX, bool creditY) external payable locked {
        (PoolKey memory key, uint256 x, uint256 y) = _close(index);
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
        (PositionState memory position, , bytes32 poolId, ) = _load(index);
        Tokens.checkRecipient(receiver);

        _state.transferPosition(msg.sender, index, position, receiver);
        emit PositionTransferred(poolId, msg.sender, receiver, position.place.id());
    }

    /// @inheritdoc IClammPositions
    function updatePositionSecondsPerLiquidity(uint256 index) external payable locked {
        (PositionState memory position, , bytes32 poolId, PoolState storage pool) = _load(index);
        if (!pool.span.keepsTime()) revert ClockNotStarted(poolId);

        (int24 lower, int24 upper) = position.place.ticks();
        Seconds inside = pool.secondsInside(lower, upper);
        _state.positionSeconds[position.place.id()] = inside;
        emit PositionSecondsUpdated(poolId, msg.sender, position.place.id(), inside.toAbi());
    }

    /// @dev Opens a position for the caller on a valid range, and takes its cost at `price`, which is the pool's.
    /// @param report Is filled in. Returning it would allocate a second one.
    function _open(
        Position memory report,
        PoolKey calldata key,
        bytes32 poolId,
        PoolState storage pool,
        int24 lowerTick,
        int24 upperTick,
        Liquidity liquidity,
        SqrtPrice price
    ) private {
        PositionState memory position = pool.open(lowerTick, upperTick, key.feeTier.tickSpacing, liquidity);
        _state.addPosition(msg.sender, position);
        (uint256 x, uint256 y) = position.principalUp(price, liquidity);
        emit PositionCreated(poolId, msg.sender, position.place.id(), lowerTick, upperTick, liquidity, x, y);

        Tabs.collect(key.tokenX, x.toTokenAmount().raw());
        Tabs.collect(key.tokenY, y.toTokenAmount().raw());
        report.poolKey = key;
        Reports.fillNewPosition(report, position);
    }

    /// @dev Gives the caller's position at `index` a new liquidity, at `price`, which is the pool's, and pays its fees.
    function _change(
        uint256 index,
        PositionState memory position,
        PoolKey memory key,
        bytes32 poolId,
        PoolState storage pool,
        Liquidity liquidity,
        SqrtPrice price
    ) private {
        bool isDeposit = liquidity.raw() > position.liquidity;
        Liquidity delta = Liquidity.wrap(Math.dist(liquidity.raw(), position.liquidity));

        (uint256 feeX, uint256 feeY) = pool.harvest(position);
        pool.resize(position, key.feeTier.tickSpacing, liquidity);
        _state.setPosition(msg.sender, index, position);
        (uint256 x, uint256 y) = isDeposit ? position.principalUp(price, delta) : position.principalDown(price, delta);
        if (x | y == 0) revert AmountIsZero();
        emit LiquidityChanged(poolId, msg.sender, position.place.id(), delta, isDeposit, x, y, feeX, feeY);

        _movePrincipal(key.tokenX, x, isDeposit, feeX);
        _movePrincipal(key.tokenY, y, isDeposit, feeY);
    }

    /// @dev Closes one of the caller's positions, and returns what it is owed: principal plus fees.
    function _close(uint256 index) private returns (PoolKey memory, uint256, uint256) {
        (PositionState memory position, PoolKey memory key, bytes32 poolId, PoolState storage pool) = _load(index);
        Liquidity liquidity = Liquidity.wrap(position.liquidity);

        (uint256 feeX, uint256 feeY) = pool.harvest(position);
        pool.resize(position, key.feeTier.tickSpacing, Liquidity.wrap(0));
        _state.removePosition(msg.sender, index);
        (uint256 x, uint256 y) = position.principalDown(pool.spot.sqrtPrice(), liquidity);
        emit PositionRemoved(poolId, msg.sender, position.place.id(), liquidity, x, y, feeX, feeY);

        return (key, x + feeX, y + feeY);
    }

    function _payBoth(PoolKey memory key, uint256 x, uint256 y) private returns (TokenAmount paidX, TokenAmount paidY) {
        (paidX, paidY) = (x.toTokenAmount(), y.toTokenAmount());
        Tabs.pay(key.tokenX, msg.sender, x);
        Tabs.pay(key.tokenY, msg.sender, y);
    }

    /// @dev Takes principal in or pays it out, and pays the fee in the same transfer.
    function _movePrincipal(address token, uint256 principal, bool isDeposit, uint256 fee) private {
        if (isDeposit && principal > fee) Tabs.collect(token, (principal - fee).toTokenAmount().raw());
        else Tabs.pay(token, msg.sender, (isDeposit ? fee - principal : fee + principal).toTokenAmount().raw());
    }

    function _load(
        uint256 index
    ) private view returns (PositionState memory position, PoolKey memory key, bytes32 poolId, PoolState storage pool) {
        position = _state.getPosition(msg.sender, index);
        PoolKeys.readKey(_state, position.place.poolIndex(), key);
        poolId = PoolKeys.id(key);
        pool = _state.pools[poolId];
    }

    /// @dev A position's liquidity after a change. A sum too large for a word saturates, and no tick has room for it.
    function _changed(uint256 held, Liquidity delta, bool isDeposit) private pure returns (Liquidity) {
        if (!isDeposit && delta.raw() == held) revert ZeroLiquidity();
        if (!isDeposit && delta.raw() > held) revert InsufficientLiquidity(delta, Liquidity.wrap(held));
        if (delta.raw() == 0) revert LiquidityChangeZero();
        return Liquidity.wrap(isDeposit ? Math.saturatingAdd(held, delta.raw()) : held - delta.raw());
    }
}
