// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {AddLiquidityParams, RemoveLiquidityParams, SwapParams} from "./BinTypes.sol";

/// @notice Every event of a bin pool. Those of a call repeat its arguments unchanged, then its results.
interface IBinPoolEvents {
    /// @notice Comes after the merges and moves that the swap caused.
    event PoolSwap(address sender, address recipient, SwapParams params, uint256 amountIn, uint256 amountOut);

    event PoolAddLiquidity(
        address sender,
        address recipient,
        uint256 subaccount,
        AddLiquidityParams params,
        uint256 tokenAAmount,
        uint256 tokenBAmount,
        uint32[] binIds
    );

    event PoolRemoveLiquidity(
        address sender,
        address recipient,
        uint256 subaccount,
        RemoveLiquidityParams params,
        uint256 tokenAOut,
        uint256 tokenBOut
    );

    event PoolMigrateBinsUpStack(address sender, uint32 binId, uint32 maxRecursion);

    event PoolFlashLoan(
        address sender,
        address recipient,
        uint256 amountA,
        uint256 amountB,
        uint256 lendingFeeA,
        uint256 lendingFeeB
    );

    /// @notice A bin followed the price, and holds `tickBalance` shares of its new tick.
    event PoolBinMoved(uint32 binId, int32 fromTick, int32 toTick, uint256 tickBalance);

    /// @notice A bin was absorbed by the bin `mergeId`, and holds `mergeBinBalance` of its shares.
    event PoolBinMerged(uint32 binId, uint32 mergeId, uint256 mergeBinBalance);

    /// @notice `splitTick` multiplied a tick's shares by `factor`.
    /// @dev A merge splits the survivor's tick first, and a move the tick that it goes to. They do not emit this.
    event PoolTickSplit(int32 tick, uint256 factor);

    event PoolSetVariableFee(uint256 newFeeAIn, uint256 newFeeBIn);

    event PoolSetProtocolFeeRatio(uint256 protocolFeeRatioD3);

    event PoolSetLendingFeeRate(uint256 lendingFeeRateD18);

    event PoolProtocolFeeCollected(uint256 feeCollected, bool isTokenA);
}
