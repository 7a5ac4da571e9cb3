// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {KIND_BOTH, KIND_LEFT, KIND_RIGHT} from "../../interfaces/bins/BinTypes.sol";
import {IBinPoolEvents} from "../../interfaces/bins/IBinPoolEvents.sol";
import {Average} from "../math/Average.sol";
import {Shares} from "../math/Shares.sol";
import {Bin, PoolStorage, Tick} from "../PoolStorage.sol";
import {Pair, Pairs} from "../types/Pair.sol";
import {Status} from "../types/Status.sol";
import {BinTicks} from "./BinTicks.sol";

/// @notice Brings the moving bins up behind the price. Bins of one kind that meet on the way are merged.
/// @dev The window lies wholly on one side of the active tick, so its ticks hold one token and nothing is traded.
///
/// Movement never reverts: a step whose result would not fit is left out. Each narrowing cast follows such a check, or
/// is of a tick, or of a difference.
///
/// A tick is split before a bin gains shares of it, so that what rounds away is never worth collecting. A step that is
/// left out splits nothing: it has no event, so whoever replays the logs could not follow.
library Movement {
    /// @notice Up to three ticks, whose bins gather in `target`.
    /// @param beyond The tick after the last.
    /// @param holdsA True if the window is below the price, and so moves right.
    struct Window {
        int256 first;
        int256 beyond;
        int256 target;
        bool holdsA;
    }

    /// @notice A bin in the window.
    /// @param claim What it would take out of its tick.
    /// @param award The survivor's shares that it gets, if it is absorbed.
    struct Member {
        uint32 id;
        int256 tick;
        uint256 tickShares;
        uint256 claim;
        uint256 award;
    }

    uint256 private constant WINDOW_TICKS = 3;

    /// @notice Runs after a swap that took the pool from `before` to `status`.
    function follow(PoolStorage storage pool, Status before, Status status) internal {
        (bool isDue, Window memory window) = _window(before, status);
        if (!isDue) return;
        uint8 oneWay = window.holdsA ? KIND_RIGHT : KIND_LEFT;
        if (status.usesKind(oneWay)) _gather(pool, window, oneWay);
        if (status.usesKind(KIND_BOTH)) _gather(pool, window, KIND_BOTH);
    }

    /// @dev Bins trail the average by half a tick, and never land on the active tick.
    function _window(Status before, Status status) private pure returns (bool isDue, Window memory window) {
        (int256 start, int256 end) = (before.activeTick(), status.activeTick());
        // Cannot overflow: ticks and positions have fewer than 48 bits.
        unchecked {
            int256 was = Average.tickOf(before.average() - Average.HALF_TICK);
            int256 reached = Average.tickOf(status.average() - Average.HALF_TICK);
            int256 target = Math.min(end - 1, reached);
            if ((end > start || reached > was) && target >= was)
                return (true, Window(was - 1, target + 1, target, true));

            // Half a tick above the average is one tick above where the rightward bins stand.
            (was, reached) = (was + 1, reached + 1);
            target = Math.max(end + 1, reached);
            if ((end < start || reached < was) && target <= was) return (true, Window(target, was + 2, target, false));
        }
    }

    /// @dev Merges the window's bins of one kind into the oldest that is not thin, and moves that one to the target.
    /// A thin bin's shares are too coarse to price anyone else's by, so it can only be absorbed.
    function _gather(PoolStorage storage pool, Window memory window, uint8 kind) private {
        Member[WINDOW_TICKS] memory members;
        Member memory survivor;
        uint256 count = 0;
        for (int256 index = window.first; index < window.beyond; ++index) {
            Tick storage tick = pool.ticks[index];
            uint32 id = BinTicks.binId(tick, kind);
            if (id == 0) continue;

            uint256 tickShares = pool.bins[id].tickShares;
            Member memory member = members[count++];
            (member.id, member.tick, member.tickShares) = (id, index, tickShares);
            member.claim = _claimDown(tick, window.holdsA, tickShares);
            bool isThin = tickShares < Shares.MINIMUM || member.claim < Shares.MINIMUM;
            if (!isThin && (survivor.id == 0 || id < survivor.id)) survivor = member;
        }

        if (survivor.id == 0) return;
        if (count > 1 && !_merge(pool, members, survivor, window.holdsA, kind)) return;
        if (survivor.tick != window.target) _move(pool, survivor, window, kind);
    }

    /// @dev Every absorbed bin buys into the survivor at its price from before the merge, rounded up.
    /// @return fits False if nothing was merged, because a total would have been too large.
    function _merge(
        PoolStorage storage pool,
        Member[WINDOW_TICKS] memory members,
        Member memory survivor,
        bool holdsA,
        uint8 kind
    ) private returns (bool fits) {
        Bin storage bin = pool.bins[survivor.id];
        Tick storage tick = pool.ticks[survivor.tick];
        uint256 reserve = tick.reserves.side(holdsA);
        uint256 worth = Math.mulDivUp(reserve, bin.tickShares, tick.supply);

        uint256 claims = 0;
        uint256 awards = 0;
        for (uint256 i = 0; i < WINDOW_TICKS; ++i) {
            Member memory member = members[i];
            if (member.id == survivor.id) continue;
            member.award = Shares.partDown(bin.supply, member.claim, worth);
            claims += member.claim;
            awards += member.award;
        }
        if (reserve + claims > Pairs.MAX || bin.supply + awards > Pairs.MAX) return false;
        uint256 factor = BinTicks.splitFactor(tick);
        uint256 tickShares = Shares.partDown(bin.tickShares * factor, awards, bin.supply);
        if (tick.supply * factor + tickShares > Pairs.MAX) return false;

        if (factor != 1) BinTicks.split(pool, tick, factor);
        for (uint256 i = 0; i < WINDOW_TICKS; ++i) {
            Member memory member = members[i];
            if (member.id != 0 && member.id != survivor.id) _absorb(pool, member, survivor.id, holdsA, kind);
        }
        tick.reserves = tick.reserves.traded(holdsA, claims, 0);
        tick.supply += uint128(tickShares);
        bin.tickShares += uint128(tickShares);
        bin.supply += uint128(awards);
        survivor.tickShares = bin.tickShares;
        survivor.claim = _claimDown(tick, holdsA, survivor.tickShares);
        return true;
    }

    function _absorb(PoolStorage storage pool, Member memory member, uint32 parentId, bool holdsA, uint8 kind) private {
        _leave(pool, member, holdsA, kind);
        Bin storage bin = pool.bins[member.id];
        (bin.parentShares, bin.parentId) = (uint128(member.award), parentId);
        emit IBinPoolEvents.PoolBinMerged(member.id, parentId, member.award);
    }

    /// @dev The bin stays where it is rather than enter its new tick with too few shares, or overfill it.
    function _move(PoolStorage storage pool, Member memory member, Window memory window, uint8 kind) private {
        Tick storage target = pool.ticks[window.target];
        (Pair reserves, uint256 supply) = (target.reserves, target.supply);
        uint256 reserve = reserves.side(window.holdsA);
        uint256 factor = Shares.splitFactor(reserves, supply);
        supply = Math.rawMul(supply, factor);
        uint256 tickShares = Shares.partDown(Shares.atLeastOne(supply), member.claim, Shares.atLeastOne(reserve));
        if (tickShares < Shares.MINIMUM || tickShares > Pairs.MAX - supply || member.claim > Pairs.MAX - reserve)
            return;

        if (factor != 1) BinTicks.split(pool, target, factor);
        _leave(pool, member, window.holdsA, kind);
        Pair filled = reserves.traded(window.holdsA, member.claim, 0);
        BinTicks.set(pool, window.target, reserves, filled, uint128(supply + tickShares));
        BinTicks.toggleBin(target, kind, member.id);
        Bin storage bin = pool.bins[member.id];
        bin.tickShares = uint128(tickShares);
        bin.tick = int32(window.target);
        emit IBinPoolEvents.PoolBinMoved(member.id, int32(member.tick), int32(window.target), tickShares);
    }

    /// @dev Takes a bin out of its tick, with its claim. The last bin's claim is everything, which empties the tick.
    function _leave(PoolStorage storage pool, Member memory member, bool holdsA, uint8 kind) private {
        Tick storage tick = pool.ticks[member.tick];
        Pair reserves = tick.reserves;
        uint128 supply = uint128(tick.supply - member.tickShares);
        BinTicks.set(pool, member.tick, reserves, reserves.traded(!holdsA, 0, member.claim), supply);
        BinTicks.toggleBin(tick, kind, member.id);
    }

    function _claimDown(Tick storage tick, bool holdsA, uint256 tickShares) private view returns (uint256) {
        return Shares.partDown(tick.reserves.side(holdsA), tickShares, tick.supply);
    }
}
