// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

// Anyone can call these functions. An implementation must check that the caller is the pool that it has just called.

/// @notice A contract that pays for a swap after the output has been sent.
interface IBinSwapCallback {
    /// @notice Must send `amountIn` of `tokenIn` to the calling pool.
    function maverickV2SwapCallback(address tokenIn, uint256 amountIn, uint256 amountOut, bytes calldata data) external;
}

/// @notice A contract that deposits.
interface IBinDepositCallback {
    /// @notice Must send both amounts to the calling pool.
    function maverickV2AddLiquidityCallback(
        address tokenA,
        address tokenB,
        uint256 amountA,
        uint256 amountB,
        bytes calldata data
    ) external;
}

/// @notice A contract that takes flash loans.
interface IBinLoanCallback {
    /// @notice Must send both paybacks, which include the fee, to the calling pool.
    function maverickV2FlashLoanCallback(
        address tokenA,
        address tokenB,
        uint256 amountALent,
        uint256 amountAPayback,
        uint256 amountBLent,
        uint256 amountBPayback,
        bytes calldata data
    ) external;
}
