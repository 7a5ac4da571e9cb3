// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {DynamicArrayLib as Lists} from "solady/src/utils/DynamicArrayLib.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibBit} from "solady/src/utils/LibBit.sol";
import {Scale} from "../../bins/types/Scale.sol";
import {RESERVED_SWAPS, Settings} from "../../bins/types/Settings.sol";
import {Side} from "../../bins/types/Side.sol";
import {PoolKeys} from "../../clamm/collections/PoolKeys.sol";
import {TickMath} from "../../clamm/math/TickMath.sol";
import {Liquidity, Percentage, SqrtPrice} from "../../clamm/types/Decimals.sol";
import {State} from "../../interfaces/bins/BinTypes.sol";
import {LiquidityTick, Pool, PoolKey, TickmapChunk} from "../../interfaces/clamm/ClammTypes.sol";
import {IBinFactory} from "../../interfaces/IBinFactory.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {ISurvey} from "../../interfaces/periphery/ISurvey.sol";
import {PoolReader} from "../PoolReader.sol";
import {Records} from "./Records.sol";
import {Routing} from "./Routing.sol";

/// @notice `ISurvey` describes it. No transaction runs it.
abstract contract Survey is ISurvey, Routing {
    using Lists for Lists.DynamicArray;
    using PoolReader for IBinPool;
    using Records for Lists.DynamicArray;

    uint256 private constant LISTS = 3;
    uint256 private constant RANGE = 0;
    uint256 private constant OPEN = 1;
    uint256 private constant PERMISSIONED = 2;
    uint256 private constant FIRST_HOOKED_SLOT = 2 ** 31;
    uint256 private constant MAX_DEPTH = 500;

    /// @inheritdoc ISurvey
    function listPools(
        uint256 list,
        uint256 start,
        uint256 size
    ) external view returns (uint256 total, bytes memory records) {
        if (list == RANGE) (, total) = CLAMM.getPoolKeys(0, 0);
        else if (list == OPEN) total = IBinFactory(FACTORY).poolCount();
        else if (list == PERMISSIONED) total = IBinFactory(FACTORY).poolPermissionedCount();

        uint256 count = Math.min(size, Math.zeroFloorSub(total, start));
        Lists.DynamicArray memory numbers;
        if (list == RANGE) _listRangePools(numbers, start, start + count);
        else _listBinPools(numbers, _binPools(list, start, count));
        records = numbers.pack();
    }

    /// @inheritdoc ISurvey
    function surveyPools(bytes calldata slots, uint256 depth) external view returns (bytes memory records) {
        depth = Math.min(depth, MAX_DEPTH);
        Lists.DynamicArray memory numbers;
        for (uint256 i = 0; i + 4 <= slots.length; i += 4) {
            uint256 slot = uint32(bytes4(slots[i:i + 4]));
            uint256 place = numbers.open();
            if (slot >= FIRST_HOOKED_SLOT) _surveyRangePool(numbers, _hookedKeyAt(slot - FIRST_HOOKED_SLOT), depth);
            else if (slot % LISTS == RANGE) _surveyRangePool(numbers, _plainKeyAt(slot / LISTS), depth);
            else _surveyBinPool(numbers, slot % LISTS, slot / LISTS, depth);
            numbers.close(place);
        }
        records = numbers.pack();
    }

    function _listRangePools(Lists.DynamicArray memory numbers, uint256 index, uint256 end) private view {
        while (index < end) {
            (PoolKey[] memory keys, ) = CLAMM.getPoolKeys(end - index, index);
            for (uint256 i = 0; i < keys.length; ++i) {
                uint256 place = numbers.open();
                numbers.p(keys[i].tokenX).p(keys[i].tokenY);
                numbers.p(Percentage.unwrap(keys[i].feeTier.fee)).p(keys[i].feeTier.tickSpacing);
                numbers.close(place);
            }
            index += keys.length;
        }
    }

    function _listBinPools(Lists.DynamicArray memory numbers, address[] memory pools) private view {
        for (uint256 i = 0; i < pools.length; ++i) {
            Settings memory settings = _settingsOf(pools[i]);
            (Side a, Side b) = settings.sides(true);
            uint256 place = numbers.open();
            numbers.p(a.token()).p(b.token()).p(pools[i]);
            numbers.p(Scale.unwrap(a.scale())).p(Scale.unwrap(b.scale())).p(a.fee()).p(b.fee());
            numbers.p(settings.spacing()).p(settings.kinds()).p(settings.has(RESERVED_SWAPS));
            numbers.close(place);
        }
    }

    /// @dev One key, or none past the end of the list.
    function _plainKeyAt(uint256 index) private view returns (PoolKey[] memory keys) {
        (keys, ) = CLAMM.getPoolKeys(1, index);
    }

    /// @dev The same. An exchange that lacks hooks has no such list.
    function _hookedKeyAt(uint256 index) private view returns (PoolKey[] memory) {
        try CLAMM.getHookedPoolKeys(1, index) returns (PoolKey[] memory keys, uint256) {
            return keys;
        } catch {
            return new PoolKey[](0);
        }
    }

    function _surveyRangePool(Lists.DynamicArray memory numbers, PoolKey[] memory keys, uint256 depth) private view {
        if (keys.length == 0) return;
        PoolKey memory key = keys[0];
        int24 edge = TickMath.edge(key.feeTier.tickSpacing);
        if (CLAMM.getTickmap(key, -edge, edge, false).length == 0) return;

        Pool memory pool = CLAMM.getPool(key.tokenX, key.tokenY, key.feeTier);
        int24 current = pool.currentTickIndex;
        numbers.p(Records.signed(current < 0, Math.abs(current)));
        numbers.p(SqrtPrice.unwrap(pool.sqrtPrice)).p(Liquidity.unwrap(pool.liquidity));
        _rangeSide(numbers, key, CLAMM.getTickmap(key, -edge, current, true), current, false, depth);
        _rangeSide(numbers, key, CLAMM.getTickmap(key, current, edge, false), current, true, depth);
        try CLAMM.getMeterEnd(PoolKeys.id(key)) returns (uint256 lastWeek) {
            numbers.p(lastWeek);
        } catch {
            // An exchange of the first release has no meter.
            numbers.p(uint256(0));
        }
    }

    /// @param chunks Nearest first. One page of them holds more ticks than any depth asks for.
    function _rangeSide(
        Lists.DynamicArray memory numbers,
        PoolKey memory key,
        TickmapChunk[] memory chunks,
        int24 current,
        bool upward,
        uint256 depth
    ) private view {
        Lists.DynamicArray memory found = _ticksIn(chunks, key.feeTier.tickSpacing, current, upward, depth + 1);
        int24[] memory indexes = new int24[](Math.min(found.length(), depth));
        // The casts undo those of `_ticksIn`.
        for (uint256 i = 0; i < indexes.length; ++i) indexes[i] = int24(int256(found.get(i)));

        LiquidityTick[] memory ticks = CLAMM.getLiquidityTicks(key, indexes);
        numbers.p(ticks.length).p(found.length() > depth);
        for (uint256 i = 0; i < ticks.length; ++i) {
            numbers.p(Math.dist(ticks[i].index, current));
            numbers.p(Records.signed(!ticks[i].sign, Liquidity.unwrap(ticks[i].liquidityChange)));
        }
    }

    function _surveyBinPool(
        Lists.DynamicArray memory numbers,
        uint256 list,
        uint256 index,
        uint256 depth
    ) private view {
        address[] memory pools = _binPools(list, index, 1);
        if (pools.length == 0) return;
        IBinPool pool = IBinPool(pools[0]);
        State memory state = pool.settledState();
        if (state.reserveA == 0 && state.reserveB == 0) return;

        numbers.p(Records.signed(state.activeTick < 0, Math.abs(state.activeTick)));
        numbers.p(state.reserveA).p(state.reserveB).p(state.protocolFeeRatioD3);
        if (list == PERMISSIONED) numbers.p(pool.fee(true)).p(pool.fee(false));
        _binSide(numbers, pool, state.activeTick, false, depth);
        _binSide(numbers, pool, state.activeTick, true, depth);
    }

    function _binSide(
        Lists.DynamicArray memory numbers,
        IBinPool pool,
        int32 active,
        bool upward,
        uint256 depth
    ) private view {
        uint256 place = numbers.length();
        numbers.p(uint256(0)).p(false);
        (bool hasMore, int32 tick) = upward && !pool.reservesAt(active).isEmpty()
            ? (true, active)
            : pool.getNextTick(active, upward);
        uint256 count = 0;
        for (; hasMore && count < depth; ++count) {
            (uint256 reserveA, uint256 reserveB) = pool.getTickReserves(tick);
            numbers.p(Math.dist(tick, active)).p(reserveA).p(reserveB);
            (hasMore, tick) = pool.getNextTick(tick, upward);
        }
        numbers.set(place, count).set(place + 1, hasMore);
    }

    function _binPools(uint256 list, uint256 start, uint256 count) private view returns (address[] memory) {
        if (list == OPEN) return IBinFactory(FACTORY).lookup(start, start + count);
        return IBinFactory(FACTORY).lookupPermissioned(start, start + count);
    }

    /// @dev The nearest `most` ticks on one side, each in two's complement. No cast overflows: a tick has 24 bits.
    function _ticksIn(
        TickmapChunk[] memory chunks,
        uint256 spacing,
        int24 current,
        bool upward,
        uint256 most
    ) private pure returns (Lists.DynamicArray memory found) {
        for (uint256 i = 0; i < chunks.length && found.length() < most; ++i) {
            for (uint256 bits = chunks[i].bits; bits != 0 && found.length() < most;) {
                uint256 bit = upward ? LibBit.ffs(bits) : LibBit.fls(bits);
                bits ^= 1 << bit;
                int256 tick = int256((chunks[i].chunkIndex * 256 + bit) * spacing) - TickMath.edge(spacing);
                if (tick > current == upward) found.p(uint256(tick));
            }
        }
    }
}
