// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Amounts} from "../clamm/math/Amounts.sol";
import {TokenAmount} from "../clamm/types/Decimals.sol";
import {NATIVE, Tokens} from "../common/Tokens.sol";
import {IBinSwapCallback} from "../interfaces/bins/IBinCallbacks.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {Hop} from "../interfaces/periphery/PeripheryTypes.sol";
import {PackedSales} from "./routing/PackedSales.sol";
import {Prepaid} from "./routing/Prepaid.sol";
import {Purchase, Purchases} from "./routing/Purchases.sol";
import {Leg, Routing} from "./routing/Routing.sol";

/// @title The router
/// @notice `IRouter` describes it. Unaudited.
/// @dev An exact input runs forward, and each bin pool is paid before it is called. An exact output runs backward:
/// each bin pool pays out first, and its callback buys what the pool asks for from the legs before it.
///
/// Tokens go straight from pool to pool, and pass through here only to be wrapped, unwrapped or taken by range pools.
contract Router is IBinSwapCallback, PackedSales {
    /// @dev Carries an exact output's cost up from the innermost callback.
    uint256 private transient _cost;

    constructor(address factory_, address wrappedNative_, address clamm_) Routing(factory_, wrappedNative_, clamm_) {}

    function swapExactInput(
        address tokenIn,
        Hop[] calldata hops,
        uint256 amountIn,
        uint256 minAmountOut,
        address recipient,
        uint256 deadline
    ) external payable locked(deadline) returns (uint256 amountOut) {
        _checkRecipient(recipient);
        _checkRoute(tokenIn, hops);

        Leg memory leg = _legAt(tokenIn, hops, 0);
        _charge(msg.sender, tokenIn, msg.value, leg.tokenIn, _payee(leg), amountIn);
        amountOut = amountIn;
        while (leg.end < hops.length) {
            Leg memory next = _legAt(tokenIn, hops, leg.end);
            amountOut = _sell(leg, amountOut, next.tokenIn, _payee(next));
            leg = next;
        }
        amountOut = _sell(leg, amountOut, hops[hops.length - 1].tokenOut, recipient);

        _checkOutput(amountOut, minAmountOut);
        _refund(tokenIn == NATIVE ? amountIn : 0);
    }

    function swapExactOutput(
        address tokenIn,
        Hop[] calldata hops,
        uint256 amountOut,
        uint256 maxAmountIn,
        address recipient,
        uint256 deadline
    ) external payable locked(deadline) returns (uint256 amountIn) {
        _checkRecipient(recipient);
        _checkRoute(tokenIn, hops);

        Purchase memory purchase = Purchase(msg.sender, tokenIn, maxAmountIn, msg.value);
        _buy(purchase, hops, amountOut, hops[hops.length - 1].tokenOut, recipient);

        amountIn = _takeCost();
        _refund(tokenIn == NATIVE ? amountIn : 0);
    }

    function swapExactInputSingle(
        address binPool,
        bool tokenAIn,
        uint256 amountIn,
        uint256 minAmountOut,
        address recipient,
        uint256 deadline
    ) external locked(deadline) returns (uint256 amountOut) {
        _checkRecipient(recipient);
        Leg memory leg = _soleLeg(binPool, tokenAIn);

        Tokens.sendFrom(leg.tokenIn, msg.sender, binPool, amountIn);
        amountOut = _sell(leg, amountIn, leg.tokenOut, recipient);
        _checkOutput(amountOut, minAmountOut);
    }

    function swapExactOutputSingle(
        address binPool,
        bool tokenAIn,
        uint256 amountOut,
        uint256 maxAmountIn,
        address recipient,
        uint256 deadline
    ) external locked(deadline) returns (uint256 amountIn) {
        _checkRecipient(recipient);
        Leg memory leg = _soleLeg(binPool, tokenAIn);

        Purchase memory purchase = Purchase(msg.sender, leg.tokenIn, maxAmountIn, 0);
        _buyFromBins(leg, amountOut, recipient, abi.encode(purchase, new Hop[](0)));
        amountIn = _takeCost();
    }

    /// @dev The pool runs the factory's code, so `data` is what `_buyFromBins` gave it.
    function maverickV2SwapCallback(address token, uint256 amount, uint256, bytes calldata data) external {
        _acceptCallback();
        _obtain(abi.decode(data, (Purchase)), Purchases.hopsIn(data), amount, token, msg.sender);
    }

    /// @dev Sells what has been paid to a leg, and sends the output to `to` in the form `wanted`.
    function _sell(Leg memory leg, uint256 amountIn, address wanted, address to) private returns (uint256 amountOut) {
        address landing = leg.tokenOut == wanted ? to : address(this);
        uint256 filled;
        if (leg.binPool == address(0)) (filled, amountOut) = _swapRange(leg, amountIn, amountIn, true, landing);
        else (filled, amountOut) = Prepaid.sell(leg.binPool, leg.tokenIn < leg.tokenOut, amountIn, landing);
        _checkFilled(leg, amountIn, filled);
        if (leg.tokenOut != wanted) _deliver(leg.tokenOut, wanted, to, amountOut);
    }

    /// @dev Buys from the last leg of `hops`, and sends the output to `to` in the form `wanted`.
    function _buy(
        Purchase memory purchase,
        Hop[] calldata hops,
        uint256 amountOut,
        address wanted,
        address to
    ) private {
        Leg memory leg = _legAt(purchase.tokenIn, hops, hops.length - 1);
        Hop[] calldata earlier = hops[:leg.hop];
        address landing = leg.tokenOut == wanted ? to : address(this);

        if (leg.binPool == address(0)) {
            // Range pools are paid first. If a token's hook moves their price meanwhile, nothing may be left here.
            uint256 amountIn = _quoteRange(leg, amountOut, true);
            _obtain(purchase, earlier, amountIn, leg.tokenIn, address(this));
            (uint256 spent, ) = _swapRange(leg, amountOut, amountIn, false, landing);
            _checkFilled(leg, amountIn, spent);
        } else {
            _buyFromBins(leg, amountOut, landing, abi.encode(purchase, earlier));
        }
        if (leg.tokenOut != wanted) _deliver(leg.tokenOut, wanted, to, amountOut);
    }

    /// @param data The purchase and the hops before this leg, encoded for the callback.
    function _buyFromBins(Leg memory leg, uint256 amountOut, address to, bytes memory data) private {
        _awaitCallback(leg.binPool);
        (, uint256 filled) = IBinPool(leg.binPool).swap(to, _orderFor(leg, amountOut, true), data);
        _checkFilled(leg, amountOut, filled);
    }

    /// @dev Sends a leg its input: bought from the hops before it, or taken from the buyer if there are none.
    function _obtain(Purchase memory purchase, Hop[] calldata hops, uint256 amount, address token, address to) private {
        if (hops.length != 0) return _buy(purchase, hops, amount, token, to);

        if (amount > purchase.maxAmountIn) {
            revert AmountOverMaximumAmountIn(
                Amounts.toTokenAmount(amount),
                Amounts.toTokenAmount(purchase.maxAmountIn)
            );
        }
        _cost = amount;
        _charge(purchase.buyer, purchase.tokenIn, purchase.coinSent, token, to, amount);
    }

    /// @dev Takes the route's input from the caller, and sends it to `to` in the form `wanted`.
    function _charge(
        address payer,
        address tokenIn,
        uint256 coinSent,
        address wanted,
        address to,
        uint256 amount
    ) private {
        if (tokenIn != NATIVE) return Tokens.sendFrom(tokenIn, payer, to, amount);
        _checkNative(amount, coinSent);
        _deliver(NATIVE, wanted, to, amount);
    }

    /// @dev Trades with range pools, which take `budget` at most from what this contract holds.
    function _swapRange(
        Leg memory leg,
        uint256 amount,
        uint256 budget,
        bool byAmountIn,
        address to
    ) private returns (uint256, uint256) {
        if (leg.rangeHops.length == 0) {
            if (to != address(this)) Tokens.send(leg.tokenIn, to, amount);
            return (amount, amount);
        }
        TokenAmount limit = Amounts.toTokenAmount(byAmountIn ? 0 : budget);
        if (leg.tokenIn != NATIVE) SafeERC20.forceApprove(IERC20(leg.tokenIn), address(CLAMM), budget);
        (TokenAmount amountIn, TokenAmount amountOut) = CLAMM.swapRouteTo{value: leg.tokenIn == NATIVE ? budget : 0}(
            leg.rangeHops,
            Amounts.toTokenAmount(amount),
            byAmountIn,
            limit,
            to,
            block.timestamp
        );
        return (amountIn.raw(), amountOut.raw());
    }

    function _takeCost() private returns (uint256 cost) {
        cost = _cost;
        _cost = 0;
    }

    /// @dev Where a leg's input must be before the leg is called.
    function _payee(Leg memory leg) private view returns (address) {
        return leg.binPool == address(0) ? address(this) : leg.binPool;
    }
}
