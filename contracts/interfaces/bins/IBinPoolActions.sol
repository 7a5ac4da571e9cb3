// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {AddLiquidityParams, RemoveLiquidityParams, SwapParams} from "./BinTypes.sol";

/// @notice What changes a bin pool. Amounts are in the tokens' own units, and none of these checks a price: a wallet
/// should go through the router and the position manager.
/// @dev No recipient may be address zero or the pool.
interface IBinPoolActions {
    /// @notice Trades, then lets the moving bins follow the average.
    /// @dev At the tick limit, or with no liquidity left, the swap fills in part and does not revert. Check the result.
    /// @param data Empty if the input has been sent already, in which case any excess stays for the next payer.
    /// Otherwise the pool sends the output, then passes this to the caller's `maverickV2SwapCallback`.
    function swap(
        address recipient,
        SwapParams calldata params,
        bytes calldata data
    ) external returns (uint256 amountIn, uint256 amountOut);

    /// @notice Buys bin shares for a subaccount of `recipient`, and asks for payment through the caller's
    /// `maverickV2AddLiquidityCallback`.
    /// @dev Whoever opens a bin shares their deposit with 1e8 shares that belong to nobody, so buy far more than that,
    /// however dear they are. In a pool that reserves its liquidity, `recipient` must be the accessor.
    /// @return tokenAAmount What the deposit costs in A.
    /// @return tokenBAmount What it costs in B.
    /// @return binIds The bin in each of the ticks. Keep them: a bin keeps its id when it leaves its tick.
    function addLiquidity(
        address recipient,
        uint256 subaccount,
        AddLiquidityParams calldata params,
        bytes calldata data
    ) external returns (uint256 tokenAAmount, uint256 tokenBAmount, uint32[] memory binIds);

    /// @notice Sells bin shares from a subaccount of the caller, and pays `recipient`. Fees earned are included.
    function removeLiquidity(
        address recipient,
        uint256 subaccount,
        RemoveLiquidityParams calldata params
    ) external returns (uint256 tokenAOut, uint256 tokenBOut);

    /// @notice Turns a merged bin's shares of another merged bin into shares of the live bin behind that one.
    /// @param maxRecursion The most merges to step through. Zero means all.
    function migrateBinUpStack(uint32 binId, uint32 maxRecursion) external;

    /// @notice Makes a tick's shares cheap again if they are dear, and otherwise does nothing. It multiplies the
    /// tick's supply and its bins' tick shares by `getSplitFactor`, so nobody's claim changes.
    /// @dev Anyone may call it, in a permissioned pool too. A new bin's shares are sold at the price of the tick's, so
    /// after a split the same number of them is a smaller deposit.
    function splitTick(int32 tick) external;

    /// @notice Lends to `recipient`, and asks for repayment through the caller's `maverickV2FlashLoanCallback`. The
    /// fees go to the protocol.
    function flashLoan(
        address recipient,
        uint256 amountA,
        uint256 amountB,
        bytes calldata data
    ) external returns (uint128 lendingFeeA, uint128 lendingFeeB);

    /// @notice Lets the accessor set the fees, with 18 decimals, of a pool that was created with both at zero.
    function setFee(uint256 newFeeAIn, uint256 newFeeBIn) external;
}
