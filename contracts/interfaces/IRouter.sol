// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Size} from "../clamm/types/Size.sol";
import {BinLeg} from "../periphery/routing/BinLeg.sol";
import {IPayments} from "./periphery/IPayments.sol";
import {IRouteErrors} from "./periphery/IPeripheryErrors.sol";
import {Hop} from "./periphery/PeripheryTypes.sol";

/// @title The router
/// @notice Trades along routes that mix bin pools and range pools. A route fills wholly or reverts. Unaudited.
/// @dev A route has 1 to 4 hops, from the input to the output in both modes, and uses no pool twice. A wrap counts as a
/// hop, and is needed only where a range pool holds the other form of the coin. A deadline is the last Unix second at
/// which the trade may happen. A tax on the output falls on the recipient, whatever the limit.
interface IRouter is IPayments, IRouteErrors {
    /// @notice Sells exactly `amountIn`, for at least `minAmountOut`.
    /// @dev A bin pool that runs dry within the input's last unit takes that unit whole, which counts as filled.
    function swapExactInput(
        address tokenIn,
        Hop[] calldata hops,
        uint256 amountIn,
        uint256 minAmountOut,
        address recipient,
        uint256 deadline
    ) external payable returns (uint256 amountOut);

    /// @notice Buys exactly `amountOut`, for at most `maxAmountIn`.
    function swapExactOutput(
        address tokenIn,
        Hop[] calldata hops,
        uint256 amountOut,
        uint256 maxAmountIn,
        address recipient,
        uint256 deadline
    ) external payable returns (uint256 amountIn);

    /// @notice `swapExactInput` through one bin pool, which is cheaper for having no route to read. It moves the pool's
    /// own tokens, and so never the native coin.
    function swapExactInputSingle(
        address binPool,
        bool tokenAIn,
        uint256 amountIn,
        uint256 minAmountOut,
        address recipient,
        uint256 deadline
    ) external returns (uint256 amountOut);

    /// @notice `swapExactOutput` through one bin pool, in the same way.
    function swapExactOutputSingle(
        address binPool,
        bool tokenAIn,
        uint256 amountOut,
        uint256 maxAmountIn,
        address recipient,
        uint256 deadline
    ) external returns (uint256 amountIn);

    /// @notice The cheapest sale in one bin pool: the size's amount, for at least its limit, paid to the caller.
    /// `BinLeg` and `Size` draw the two words, and a bit outside a leg's fields reverts with `StrayBits`.
    /// @dev Coin sent with the call pays for a pool's wrapped coin in place of the caller's allowance. Nothing is
    /// refunded: too little is `InsufficientNative`, and too much, or any for another token, is `UnexpectedNative`. The
    /// output is the pool's own token, and so never the coin.
    function sellInBins(BinLeg leg, Size size) external payable returns (uint256 amountOut);

    /// @notice `sellInBins` along 1 to 4 bin pools, each of which must take what the one before it gives. Only the
    /// first leg has a deadline.
    function sellAlongBins(BinLeg[] calldata legs, Size size) external payable returns (uint256 amountOut);
}
