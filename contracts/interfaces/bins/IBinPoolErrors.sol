// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ITokenErrors} from "../ITokenErrors.sol";

/// @notice Every error of a bin pool.
interface IBinPoolErrors is ITokenErrors {
    /// @notice The pool is in the middle of another call.
    error PoolLocked();

    /// @notice The pool reserves this function for its accessor.
    error PoolSenderNotAccessor(address sender, address accessor);

    /// @notice Only the factory may call this function.
    error PoolSenderNotFactory(address sender, address factory);

    /// @notice The pool's fees are fixed.
    error PoolFunctionNotImplemented();

    /// @notice A fee is above 90%.
    error PoolInvalidFee();

    /// @notice The swap would pay out nothing, or the recipient could never get the funds: it is address zero or the
    /// pool, or is given shares where only the accessor may withdraw.
    error PoolInvalidInput();

    /// @notice The active tick is already past the swap's limit.
    error PoolCurrentTickBeyondSwapLimit(int32 startingTick);

    /// @notice After a payment, the pool holds less of `token` than it must.
    error PoolTokenNotSolvent(uint256 internalReserve, uint256 tokenBalance, address token);

    /// @notice The pool does not allow bins of this kind.
    error PoolKindNotSupported(uint256 kinds, uint256 kind);

    /// @notice A deposit needs one amount for each tick.
    error PoolTicksAmountsLengthMismatch(uint256 ticksLength, uint256 amountsLength);

    /// @notice The tick at `index` is not above the one before it.
    error PoolTicksNotSorted(uint256 index, int256 previousTick, int256 tick);

    /// @notice An edge of the tick lies beyond the range of prices. `tick` is its distance from zero.
    error PoolTickMaxExceeded(uint256 tick);

    /// @notice The deposit has no bins, or one that costs nothing.
    error PoolZeroLiquidityAdded();

    /// @notice The deposit would leave a bin with fewer than 1e8 tick shares.
    error PoolMinimumLiquidityNotMet();

    /// @notice A withdrawal needs one amount for each bin.
    error PoolBinIdsAmountsLengthMismatch(uint256 binIdsLength, uint256 amountsLength);

    /// @notice The subaccount holds fewer shares than it tried to sell.
    error PoolInsufficientBalance(uint256 deltaLpAmount, uint256 accountBalance);

    /// @notice The bin was merged into one that has been merged in turn. Call `migrateBinUpStack`.
    error PoolMigrateBinFirst();

    /// @notice A reserve of the pool or of a tick would reach 2^128.
    error PoolReservesExceedMaximum(uint256 amount);

    /// @notice An order, a loan, a supply of shares or the count of bins does not fit its width.
    error PoolValueExceedsBits(uint256 amount, uint256 bits);

    /// @notice `getStakes` was asked for more than `limit` ticks.
    error PoolTooManyTicks(uint256 count, uint256 limit);
}
