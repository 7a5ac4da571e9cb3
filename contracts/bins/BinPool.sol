// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Tokens} from "../common/Tokens.sol";
import {AddLiquidityParams, RemoveLiquidityParams, SwapParams} from "../interfaces/bins/BinTypes.sol";
import {IBinDepositCallback, IBinLoanCallback, IBinSwapCallback} from "../interfaces/bins/IBinCallbacks.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {BinPoolViews} from "./BinPoolViews.sol";
import {BinSwaps} from "./logic/BinSwaps.sol";
import {BinTicks} from "./logic/BinTicks.sol";
import {Deposits} from "./logic/Deposits.sol";
import {Withdrawals} from "./logic/Withdrawals.sol";
import {Average} from "./math/Average.sol";
import {Edges} from "./math/Edges.sol";
import {PoolClones} from "./PoolClones.sol";
import {Pair, Pairs} from "./types/Pair.sol";
import {MAX_SWAP_FEE, RESERVED_LIQUIDITY, RESERVED_SWAPS, Settings} from "./types/Settings.sol";
import {Side} from "./types/Side.sol";
import {Status} from "./types/Status.sol";

/// @title The code of every bin pool
/// @notice `IBinPool` describes it. Pools are clones of this contract, which is no pool itself. Unaudited.
contract BinPool is IBinPool, BinPoolViews {
    modifier locked() {
        if (_lock != 0) revert PoolLocked();
        _lock = 1;
        _;
        _lock = 0;
    }

    modifier onlyFactory() {
        _checkFactory();
        _;
    }

    function swap(
        address recipient,
        SwapParams memory params,
        bytes calldata data
    ) external locked returns (uint256 amountIn, uint256 amountOut) {
        Settings memory settings = _admit(RESERVED_SWAPS);
        _checkRecipient(recipient);

        (Side sideIn, Side sideOut) = settings.sides(params.tokenAIn);
        Pair reserves;
        (amountIn, amountOut, reserves) = BinSwaps.swap(_pool, settings, params, sideIn, sideOut);
        emit PoolSwap(msg.sender, recipient, params, amountIn, amountOut);

        Tokens.send(sideOut.token(), recipient, amountOut);
        if (data.length != 0) {
            IBinSwapCallback(msg.sender).maverickV2SwapCallback(sideIn.token(), amountIn, amountOut, data);
        }
        // The lock has kept the reserves as they were.
        _checkSolvent(sideIn, reserves.side(params.tokenAIn));
    }

    function addLiquidity(
        address recipient,
        uint256 subaccount,
        AddLiquidityParams calldata params,
        bytes calldata data
    ) external locked returns (uint256 amountA, uint256 amountB, uint32[] memory binIds) {
        Settings memory settings = _admit(RESERVED_LIQUIDITY);
        _checkRecipient(recipient);
        // Where only the accessor may withdraw, anyone else's shares would be locked in for good.
        if (recipient != msg.sender && settings.has(RESERVED_LIQUIDITY)) revert PoolInvalidInput();

        (amountA, amountB, binIds) = Deposits.deposit(_pool, settings, _pool.holdings[recipient][subaccount], params);
        emit PoolAddLiquidity(msg.sender, recipient, subaccount, params, amountA, amountB, binIds);

        (address a, address b) = (settings.sideA.token(), settings.sideB.token());
        IBinDepositCallback(msg.sender).maverickV2AddLiquidityCallback(a, b, amountA, amountB, data);
        _checkPaid(settings, amountA, amountB);
    }

    function removeLiquidity(
        address recipient,
        uint256 subaccount,
        RemoveLiquidityParams calldata params
    ) external locked returns (uint256 amountA, uint256 amountB) {
        Settings memory settings = _admit(RESERVED_LIQUIDITY);
        _checkRecipient(recipient);

        (amountA, amountB) = Withdrawals.withdraw(_pool, settings, _pool.holdings[msg.sender][subaccount], params);
        emit PoolRemoveLiquidity(msg.sender, recipient, subaccount, params, amountA, amountB);

        _pay(settings, recipient, amountA, amountB);
    }

    function migrateBinUpStack(uint32 binId, uint32 maxRecursion) external locked {
        _admit(RESERVED_LIQUIDITY);
        Withdrawals.migrate(_pool, binId, maxRecursion);
        emit PoolMigrateBinsUpStack(msg.sender, binId, maxRecursion);
    }

    function splitTick(int32 tick) external locked {
        uint256 factor = BinTicks.splitFactor(_pool.ticks[tick]);
        if (factor == 1) return;
        BinTicks.split(_pool, _pool.ticks[tick], factor);
        emit PoolTickSplit(tick, factor);
    }

    function flashLoan(
        address recipient,
        uint256 amountA,
        uint256 amountB,
        bytes calldata data
    ) external locked returns (uint128 feeA, uint128 feeB) {
        Settings memory settings = _admit(RESERVED_LIQUIDITY);
        _checkRecipient(recipient);

        (feeA, feeB) = (_loanFeeUp(amountA), _loanFeeUp(amountB));
        _pool.reserves = _pool.reserves.plus(feeA, feeB);
        _pool.protocolFees = _pool.protocolFees.plus(feeA, feeB);
        emit PoolFlashLoan(msg.sender, recipient, amountA, amountB, feeA, feeB);

        _pay(settings, recipient, amountA, amountB);
        IBinLoanCallback(msg.sender).maverickV2FlashLoanCallback(
            settings.sideA.token(),
            settings.sideB.token(),
            amountA,
            amountA + feeA,
            amountB,
            amountB + feeB,
            data
        );
        _checkPaid(settings, amountA, amountB);
    }

    function setFee(uint256 newFeeAIn, uint256 newFeeBIn) external locked {
        Settings memory settings = _settings();
        if (!settings.hasVariableFees()) revert PoolFunctionNotImplemented();
        _checkAccessor(settings);
        if (newFeeAIn > MAX_SWAP_FEE || newFeeBIn > MAX_SWAP_FEE) revert PoolInvalidFee();

        _pool.variableFees = Pairs.pack(newFeeAIn, newFeeBIn);
        emit PoolSetVariableFee(newFeeAIn, newFeeBIn);
    }

    /// @notice The factory calls this once, as it creates the pool.
    function initialize(int32 activeTick, uint8 protocolFeeRatio, uint256 lendingFeeRate) external onlyFactory {
        Edges.check(activeTick, _settings().spacing());
        int256 middle = Average.position(activeTick, Average.HALF_TICK);
        _pool.status = Status.wrap(0).withPrice(activeTick, middle, middle).withProtocolFeeRatio(protocolFeeRatio);
        _pool.lendingFeeRate = lendingFeeRate;
    }

    /// @notice For the factory's `updateProtocolFeeRatioForPool`.
    function setProtocolFeeRatio(uint8 ratio) external locked onlyFactory {
        _pool.status = _pool.status.withProtocolFeeRatio(ratio);
        emit PoolSetProtocolFeeRatio(ratio);
    }

    /// @notice For the factory's `updateProtocolLendingFeeRateForPool`.
    function setLendingFeeRate(uint256 rate) external locked onlyFactory {
        _pool.lendingFeeRate = rate;
        emit PoolSetLendingFeeRate(rate);
    }

    /// @notice For the factory's `claimProtocolFeeForPool`.
    function collectProtocolFee(address receiver, bool isTokenA) external locked onlyFactory {
        _checkRecipient(receiver);

        Pair fees = _pool.protocolFees;
        uint256 amount = fees.side(isTokenA);
        (uint256 amountA, uint256 amountB) = isTokenA ? (amount, uint256(0)) : (0, amount);
        _pool.protocolFees = fees.minus(amountA, amountB);
        _pool.reserves = _pool.reserves.minus(amountA, amountB);
        emit PoolProtocolFeeCollected(amount, isTokenA);

        _pay(_settings(), receiver, amountA, amountB);
    }

    /// @dev Amounts of zero move nothing, because some tokens refuse them.
    function _pay(Settings memory settings, address recipient, uint256 amountA, uint256 amountB) private {
        if (amountA != 0) Tokens.send(settings.sideA.token(), recipient, amountA);
        if (amountB != 0) Tokens.send(settings.sideB.token(), recipient, amountB);
    }

    /// @dev Reads the settings, and turns strangers away if the pool has reserved the activity.
    function _admit(uint256 activity) private view returns (Settings memory settings) {
        PoolClones.readSettings(address(this), settings);
        if (settings.has(activity)) _checkAccessor(settings);
    }

    function _checkFactory() private view {
        if (msg.sender != FACTORY) revert PoolSenderNotFactory(msg.sender, FACTORY);
    }

    function _checkAccessor(Settings memory settings) private view {
        if (msg.sender != settings.accessor()) revert PoolSenderNotAccessor(msg.sender, settings.accessor());
    }

    /// @dev Refuses the two addresses from which nobody could get anything back.
    function _checkRecipient(address recipient) private view {
        if (recipient == address(0) || recipient == address(this)) revert PoolInvalidInput();
    }

    function _checkPaid(Settings memory settings, uint256 amountA, uint256 amountB) private view {
        if (amountA != 0) _checkSolvent(settings.sideA, _pool.reserves.side(true));
        if (amountB != 0) _checkSolvent(settings.sideB, _pool.reserves.side(false));
    }

    function _checkSolvent(Side side, uint256 reserve) private view {
        uint256 balance = Tokens.balanceOf(side.token(), address(this));
        if (balance < reserve) revert PoolTokenNotSolvent(reserve, balance, side.token());
    }

    function _loanFeeUp(uint256 amount) private view returns (uint128) {
        // The cast is safe: the rate is below 100%.
        return uint128(Math.mulWadUp(Pairs.toUint128(amount), _pool.lendingFeeRate));
    }
}
