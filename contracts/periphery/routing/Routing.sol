// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Settings} from "../../bins/types/Settings.sol";
import {Side} from "../../bins/types/Side.sol";
import {Amounts} from "../../clamm/math/Amounts.sol";
import {contractAt} from "../../common/Addresses.sol";
import {NATIVE} from "../../common/Tokens.sol";
import {SwapParams} from "../../interfaces/bins/BinTypes.sol";
import {PoolKey, SwapHop} from "../../interfaces/clamm/ClammTypes.sol";
import {IClamm} from "../../interfaces/IClamm.sol";
import {IRouteErrors} from "../../interfaces/periphery/IPeripheryErrors.sol";
import {Hop} from "../../interfaces/periphery/PeripheryTypes.sol";
import {PeripheryBase} from "../PeripheryBase.sol";

/// @notice A part of a route that takes one call: one bin pool, a run of range pools, or a wrap.
/// @dev A wrap is a run of no pools, which gives what it takes. Like any leg's, its output is then converted if the
/// other form of the coin is wanted.
/// @param binPool Address zero for range pools and for a wrap.
/// @param tokenIn As the pool holds it, so wrapped if a bin pool takes the native coin.
/// @param hop The index in the route of its first hop.
/// @param end The index of the hop after its last.
/// @param rangeHops Empty for a bin pool and for a wrap.
struct Leg {
    address binPool;
    address tokenIn;
    address tokenOut;
    uint256 hop;
    uint256 end;
    SwapHop[] rangeHops;
}

/// @notice Checks routes and cuts them into legs, alike for the router and the quoter.
abstract contract Routing is PeripheryBase, IRouteErrors {
    /// @notice A hop may wrap or unwrap the coin. The first release's contracts lack this, and refuse such a hop.
    bool public constant CAN_WRAP = true;

    uint256 private constant MAX_HOPS = 4;

    IClamm internal immutable CLAMM;

    constructor(address factory_, address wrappedNative_, address clamm_) PeripheryBase(factory_, wrappedNative_) {
        CLAMM = IClamm(contractAt(clamm_));
    }

    /// @notice The range pools that routes go through.
    function clamm() external view returns (address) {
        return address(CLAMM);
    }

    /// @dev No pool comes twice, so no hop depends on another's writes, and a quote cannot differ from its swap.
    /// The wrapper may, since it has no price.
    function _checkRoute(address tokenIn, Hop[] calldata hops) internal view {
        _checkLength(hops.length);
        for (uint256 i = 1; i < hops.length; ++i) {
            bytes32 pool = _poolOf(tokenIn, hops, i);
            for (uint256 j = 0; j < i; ++j) {
                if (_poolOf(tokenIn, hops, j) != pool) continue;
                if (hops[i].binPool != WRAPPED_NATIVE) revert RouteRepeatsPool(i, pool);
            }
        }
    }

    function _checkLength(uint256 length) internal pure {
        if (length == 0 || length > MAX_HOPS) revert InvalidRouteLength(length, MAX_HOPS);
    }

    /// @dev The leg that contains a hop. A bin pool must be the factory's, and must trade the tokens that are named.
    function _legAt(address tokenIn, Hop[] calldata hops, uint256 index) internal view returns (Leg memory leg) {
        address pool = hops[index].binPool;
        if (pool == address(0)) {
            _fillRangeLeg(leg, tokenIn, hops, index);
            return leg;
        }

        (address taken, address given) = (_wrapped(_tokenInto(tokenIn, hops, index)), _wrapped(hops[index].tokenOut));
        (leg.hop, leg.end) = (index, index + 1);
        if (pool == WRAPPED_NATIVE) {
            if (taken != pool || given != pool) revert RouteTokensMismatch(index, taken, given);
            leg.tokenIn = leg.tokenOut = _tokenInto(tokenIn, hops, index);
            return leg;
        }

        Settings memory settings = _settingsOf(pool);
        (Side sideIn, Side sideOut) = settings.sides(taken < given);
        if (sideIn.token() != taken || sideOut.token() != given) revert RouteTokensMismatch(index, taken, given);
        (leg.binPool, leg.tokenIn, leg.tokenOut) = (pool, taken, given);
    }

    /// @dev The one leg of a trade in a single bin pool, which must be the factory's.
    function _soleLeg(address pool, bool tokenAIn) internal view returns (Leg memory leg) {
        (Side sideIn, Side sideOut) = _settingsOf(pool).sides(tokenAIn);
        (leg.binPool, leg.tokenIn, leg.tokenOut, leg.end) = (pool, sideIn.token(), sideOut.token(), 1);
    }

    /// @dev A bin leg's order, with no tick limit.
    function _orderFor(
        Leg memory leg,
        uint256 amount,
        bool exactOutput
    ) internal pure returns (SwapParams memory order) {
        bool aIn = leg.tokenIn < leg.tokenOut;
        (order.amount, order.tokenAIn, order.exactOutput) = (amount, aIn, exactOutput);
        order.tickLimit = aIn ? type(int32).max : type(int32).min;
    }

    function _checkFilled(Leg memory leg, uint256 wanted, uint256 filled) internal pure {
        if (filled != wanted) revert RouteNotFilled(leg.hop, wanted, filled);
    }

    function _checkOutput(uint256 amountOut, uint256 minimum) internal pure {
        if (amountOut < minimum) {
            revert AmountUnderMinimumAmountOut(Amounts.toTokenAmount(amountOut), Amounts.toTokenAmount(minimum));
        }
    }

    /// @dev What a route's errors call a bin pool.
    function _idOf(address binPool) internal pure returns (bytes32) {
        return bytes32(uint256(uint160(binPool)));
    }

    /// @return The input of a leg without a bin pool if `exactOutput`, otherwise its output.
    function _quoteRange(Leg memory leg, uint256 amount, bool exactOutput) internal view returns (uint256) {
        if (leg.rangeHops.length == 0) return amount;
        if (exactOutput) return CLAMM.quoteRouteByAmountOut(Amounts.toTokenAmount(amount), leg.rangeHops).raw();
        return CLAMM.quoteRoute(Amounts.toTokenAmount(amount), leg.rangeHops).raw();
    }

    function _fillRangeLeg(Leg memory leg, address tokenIn, Hop[] calldata hops, uint256 index) private pure {
        (uint256 first, uint256 last) = (index, index);
        while (first > 0 && hops[first - 1].binPool == address(0)) --first;
        while (last + 1 < hops.length && hops[last + 1].binPool == address(0)) ++last;

        (leg.tokenIn, leg.tokenOut) = (_tokenInto(tokenIn, hops, first), hops[last].tokenOut);
        (leg.hop, leg.end) = (first, last + 1);
        leg.rangeHops = new SwapHop[](last + 1 - first);
        for (uint256 i = first; i <= last; ++i) leg.rangeHops[i - first] = _rangeHop(tokenIn, hops, i);
    }

    function _rangeHop(address tokenIn, Hop[] calldata hops, uint256 index) private pure returns (SwapHop memory) {
        (address taken, address given) = (_tokenInto(tokenIn, hops, index), hops[index].tokenOut);
        (address x, address y) = taken < given ? (taken, given) : (given, taken);
        return SwapHop(PoolKey(x, y, hops[index].feeTier), taken < given);
    }

    /// @dev Tells a route's pools apart: a bin pool by its address, and a range pool by its id.
    function _poolOf(address tokenIn, Hop[] calldata hops, uint256 index) private pure returns (bytes32) {
        address pool = hops[index].binPool;
        if (pool != address(0)) return _idOf(pool);
        return keccak256(abi.encode(_rangeHop(tokenIn, hops, index).poolKey));
    }

    function _tokenInto(address tokenIn, Hop[] calldata hops, uint256 index) private pure returns (address) {
        return index == 0 ? tokenIn : hops[index - 1].tokenOut;
    }

    function _wrapped(address token) private view returns (address) {
        return token == NATIVE ? WRAPPED_NATIVE : token;
    }
}
