// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {BinState, KIND_BOTH, Stake, State, TickState} from "../interfaces/bins/BinTypes.sol";
import {IBinPoolErrors} from "../interfaces/bins/IBinPoolErrors.sol";
import {IBinPoolViews} from "../interfaces/bins/IBinPoolViews.sol";
import {BinSwaps} from "./logic/BinSwaps.sol";
import {BinTicks} from "./logic/BinTicks.sol";
import {Average} from "./math/Average.sol";
import {PoolClones} from "./PoolClones.sol";
import {Bin, Holdings, PoolStorage, Tick} from "./PoolStorage.sol";
import {RESERVED_LIQUIDITY, RESERVED_SWAPS, Settings} from "./types/Settings.sol";
import {Status} from "./types/Status.sol";

/// @notice A pool's storage, and everything that only reads it. `IBinPoolViews` describes each function.
/// @dev Every narrowing cast here is of a value that is stored in that width or less.
abstract contract BinPoolViews is IBinPoolViews {
    /// @dev Reading this many ticks takes about half of the gas that one transaction may have.
    uint256 private constant MAX_STAKES = 1000;

    address internal immutable FACTORY = msg.sender;

    PoolStorage internal _pool;
    /// @dev Nonzero during a call. It is a whole word: a narrower type would make every write read the slot first.
    uint256 internal transient _lock;

    function factory() external view returns (address) {
        return FACTORY;
    }

    function tokenA() external view returns (address) {
        return _settings().sideA.token();
    }

    function tokenB() external view returns (address) {
        return _settings().sideB.token();
    }

    function tokenAScale() external view returns (uint256) {
        return _settings().sideA.scale().published();
    }

    function tokenBScale() external view returns (uint256) {
        return _settings().sideB.scale().published();
    }

    function fee(bool tokenAIn) external view returns (uint256) {
        return BinSwaps.fee(_pool, _settings(), tokenAIn);
    }

    function tickSpacing() external view returns (uint256) {
        return _settings().spacing();
    }

    function lookback() external view returns (uint256) {
        return _settings().lookback();
    }

    function kinds() external view returns (uint8) {
        return _settings().kinds();
    }

    function accessor() external view returns (address) {
        return _settings().accessor();
    }

    function permissionedPool() external view returns (bool) {
        return _settings().accessor() != address(0);
    }

    function permissionedLiquidity() external view returns (bool) {
        return _settings().has(RESERVED_LIQUIDITY);
    }

    function permissionedSwap() external view returns (bool) {
        return _settings().has(RESERVED_SWAPS);
    }

    function lendingFeeRateD18() external view returns (uint256) {
        return _pool.lendingFeeRate;
    }

    function protocolFeeA() external view returns (uint128) {
        return uint128(_pool.protocolFees.side(true));
    }

    function protocolFeeB() external view returns (uint128) {
        return uint128(_pool.protocolFees.side(false));
    }

    function getState() external view returns (State memory state) {
        Status status = _pool.status;
        (uint256 reserveA, uint256 reserveB) = _pool.reserves.both();
        (state.reserveA, state.reserveB) = (uint128(reserveA), uint128(reserveB));
        state.lastTwaD8 = int64(status.average());
        state.lastLogPriceD8 = int64(status.loggedPrice());
        state.lastTimestamp = status.time();
        state.activeTick = status.activeTick();
        state.isLocked = _lock != 0;
        state.binCounter = status.binCounter();
        state.protocolFeeRatioD3 = status.protocolFeeRatio();
    }

    function getCurrentTwa() external view returns (int256) {
        return Average.current(_pool.status, _settings().lookback());
    }

    function getTick(int32 index) external view returns (TickState memory state) {
        Tick storage tick = _pool.ticks[index];
        (uint256 reserveA, uint256 reserveB) = tick.reserves.both();
        (state.reserveA, state.reserveB, state.totalSupply) = (uint128(reserveA), uint128(reserveB), tick.supply);
        for (uint256 kind = 0; kind <= KIND_BOTH; ++kind) state.binIdsByTick[kind] = BinTicks.binId(tick, kind);
    }

    function getTickReserves(int32 tick) external view returns (uint256 reserveA, uint256 reserveB) {
        return _pool.ticks[tick].reserves.both();
    }

    function getSplitFactor(int32 tick) external view returns (uint256) {
        return BinTicks.splitFactor(_pool.ticks[tick]);
    }

    function getNextTick(int32 tick, bool upward) external view returns (bool found, int32 next) {
        int256 index = BinTicks.next(_pool, tick, upward);
        if (index != BinTicks.NONE) return (true, int32(index));
    }

    function getBin(uint32 binId) external view returns (BinState memory state) {
        Bin storage bin = _pool.bins[binId];
        (state.tickBalance, state.totalSupply) = (bin.tickShares, bin.supply);
        (state.mergeBinBalance, state.mergeId) = (bin.parentShares, bin.parentId);
        (state.tick, state.kind) = (BinTicks.tickOf(_pool, binId), bin.kind);
    }

    function binIdByTickKind(int32 tick, uint256 kind) external view returns (uint32) {
        return _binOfAnyKind(_pool.ticks[tick], kind);
    }

    function balanceOf(address user, uint256 subaccount, uint32 binId) external view returns (uint128) {
        return _pool.holdings[user][subaccount].shares[binId];
    }

    function getStakes(int32 lowerTick, uint256 count, uint256 kind) external view returns (Stake[] memory stakes) {
        if (count > MAX_STAKES) revert IBinPoolErrors.PoolTooManyTicks(count, MAX_STAKES);
        stakes = new Stake[](count);
        for (uint256 i = 0; i < count; ++i) {
            // The sum has 256 bits, so ticks beyond the last of int32 are empty, and do not wrap round.
            Tick storage tick = _pool.ticks[lowerTick + int256(i)];
            Stake memory stake = stakes[i];
            (stake.reserves, stake.tickSupply) = (tick.reserves, tick.supply);
            uint32 id = _binOfAnyKind(tick, kind);
            if (id == 0) continue;
            Bin storage bin = _pool.bins[id];
            (stake.tickShares, stake.binSupply) = (bin.tickShares, bin.supply);
        }
    }

    function getShares(
        address user,
        uint256 subaccount,
        uint32[] calldata binIds
    ) external view returns (uint128[] memory shares, bool anyMerged) {
        Holdings storage holdings = _pool.holdings[user][subaccount];
        shares = new uint128[](binIds.length);
        for (uint256 i = 0; i < binIds.length; ++i) {
            uint32 id = binIds[i];
            shares[i] = holdings.shares[id];
            anyMerged = anyMerged || _pool.bins[id].parentId != 0;
        }
    }

    function _settings() internal view returns (Settings memory settings) {
        PoolClones.readSettings(address(this), settings);
    }

    function _binOfAnyKind(Tick storage tick, uint256 kind) private view returns (uint32) {
        return kind <= KIND_BOTH ? BinTicks.binId(tick, kind) : 0;
    }
}
