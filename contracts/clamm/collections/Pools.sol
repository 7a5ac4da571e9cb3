// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {contractAt} from "../../common/Addresses.sol";
import {NATIVE} from "../../common/Tokens.sol";
import {FeeTier, PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../../interfaces/clamm/IClammEvents.sol";
import {ICallErrors} from "../../interfaces/ICallErrors.sol";
import {TickMath} from "../math/TickMath.sol";
import {ClammState, PoolState} from "../State.sol";
import {SqrtPrice} from "../types/Decimals.sol";
import {Leg} from "../types/Leg.sol";
import {Place} from "../types/Place.sol";
import {Spans} from "../types/Span.sol";
import {Spot, Spots} from "../types/Spot.sol";
import {PoolKeys} from "./PoolKeys.sol";

/// @notice The pools, by id.
library Pools {
    using PoolKeys for ClammState;

    /// @notice Adds a pool without liquidity in a valid tier, at a price between `tick` and the next usable tick.
    function addPool(
        ClammState storage state,
        address token0,
        address token1,
        FeeTier memory tier,
        SqrtPrice price,
        int24 tick,
        bool timed
    ) internal returns (PoolKey memory key, bytes32 poolId) {
        if (!TickMath.isUsable(tick, tier.tickSpacing)) revert IClammErrors.InvalidInitTick(tick, tier.tickSpacing);
        key = PoolKeys.keyOf(token0, token1, tier);
        poolId = PoolKeys.id(key);
        PoolState storage pool = state.pools[poolId];
        if (pool.spot.exists()) revert IClammErrors.PoolAlreadyExist(key);
        _checkFirstPrice(price, tick, tier.tickSpacing);
        if (key.tokenX != NATIVE) _checkToken(key.tokenX);
        _checkToken(key.tokenY);

        int24 edge = TickMath.edge(tier.tickSpacing);
        pool.spot = Spots.ofPrice(price);
        pool.span = Spans.empty(timed).withTicks(-edge, edge).withProtocolFee(state.protocolFee);
        pool.index = state.addKey(key);
        emit IClammEvents.PoolCreated(poolId, msg.sender, key, price, tick, state.protocolFee);
    }

    function getPool(
        ClammState storage state,
        PoolKey calldata key
    ) internal view returns (bytes32 poolId, PoolState storage pool) {
        (poolId, pool, ) = getSpot(state, key);
    }

    /// @notice The pool, with the word that showed it to exist.
    function getSpot(
        ClammState storage state,
        PoolKey calldata key
    ) internal view returns (bytes32 poolId, PoolState storage pool, Spot spot) {
        poolId = PoolKeys.idInCalldata(key);
        pool = state.pools[poolId];
        spot = pool.spot;
        if (!spot.exists()) revert IClammErrors.PoolNotFound(key);
    }

    /// @notice The same, for a leg that takes `tokenIn`.
    function getSpotOfLeg(
        ClammState storage state,
        address tokenIn,
        Leg leg
    ) internal view returns (bytes32 poolId, PoolState storage pool, Spot spot) {
        poolId = PoolKeys.idOfLeg(tokenIn, leg);
        pool = state.pools[poolId];
        spot = pool.spot;
        if (!spot.exists()) revert IClammErrors.PoolNotFound(PoolKeys.keyOfLeg(tokenIn, leg));
    }

    /// @notice A position's pool.
    /// @param key Is filled in, which spares the caller a second one.
    function getPoolOf(
        ClammState storage state,
        Place place,
        PoolKey memory key
    ) internal view returns (bytes32 poolId, PoolState storage pool) {
        state.readKey(place.poolIndex(), key);
        poolId = PoolKeys.id(key);
        pool = state.pools[poolId];
    }

    /// @notice The pool's price, which must lie within the limits, inclusive.
    function priceWithin(
        PoolState storage pool,
        SqrtPrice low,
        SqrtPrice high
    ) internal view returns (SqrtPrice price) {
        price = pool.spot.sqrtPrice();
        if (price < low) revert IClammErrors.PriceLimitReached(price, low);
        if (price > high) revert IClammErrors.PriceLimitReached(price, high);
    }

    /// @dev The price can stand on the span's upper tick, having crossed it downward, and then belongs below it. The
    /// exception is the highest usable tick: only a pool created there stands on it.
    function currentTick(PoolState storage pool, uint16 spacing) internal view returns (int24) {
        int24 tick = TickMath.roundDown(TickMath.tickAt(pool.spot.sqrtPrice()), spacing);
        // The cast cannot overflow: a spacing is at most 100.
        return tick == pool.span.upperTick() && tick != TickMath.edge(spacing) ? tick - int24(uint24(spacing)) : tick;
    }

    function _checkFirstPrice(SqrtPrice price, int24 tick, uint16 spacing) private pure {
        SqrtPrice floor = TickMath.sqrtPriceAt(tick);
        bool fits =
            price == floor ||
                (tick < TickMath.edge(spacing) &&
                    price > floor &&
                    price < TickMath.sqrtPriceAt(tick + int24(uint24(spacing))));
        if (!fits) revert IClammErrors.InvalidInitSqrtPrice(price, tick);
    }

    /// @dev The exchange answers `transferFrom` and `balanceOf` too, but as an ERC-721.
    function _checkToken(address token) private view {
        if (contractAt(token) == address(this)) revert ICallErrors.NotAContract(token);
    }
}
