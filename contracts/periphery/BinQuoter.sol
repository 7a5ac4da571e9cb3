// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {BinTrade, BinTrades} from "../bins/math/BinTrade.sol";
import {Pairs} from "../bins/types/Pair.sol";
import {Scale} from "../bins/types/Scale.sol";
import {RESERVED_LIQUIDITY, RESERVED_SWAPS, Settings} from "../bins/types/Settings.sol";
import {Side} from "../bins/types/Side.sol";
import {State, SwapParams, TickState} from "../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IBinQuoter} from "../interfaces/IBinQuoter.sol";
import {BinPoolReport, BinQuote, Hop, TickSnapshot} from "../interfaces/periphery/PeripheryTypes.sol";
import {PoolReader} from "./PoolReader.sol";
import {Leg, Routing} from "./routing/Routing.sol";
import {Survey} from "./routing/Survey.sol";

/// @title The bin pools' quoter
/// @notice `IBinQuoter` describes it. Unaudited.
contract BinQuoter is IBinQuoter, Survey {
    using PoolReader for IBinPool;

    /// @dev A page this long costs well under the 16,777,216 gas of one call, however far apart its ticks are.
    uint256 private constant MAX_PAGE = 500;

    constructor(address factory_, address wrappedNative_, address clamm_) Routing(factory_, wrappedNative_, clamm_) {}

    function quoteExactInput(address tokenIn, Hop[] calldata hops, uint256 amount) external view returns (uint256) {
        _checkRoute(tokenIn, hops);
        for (uint256 index = 0; index < hops.length;) {
            Leg memory leg = _legAt(tokenIn, hops, index);
            amount = _quoteLeg(leg, amount, false);
            index = leg.end;
        }
        return amount;
    }

    function quoteExactOutput(address tokenIn, Hop[] calldata hops, uint256 amount) external view returns (uint256) {
        _checkRoute(tokenIn, hops);
        for (uint256 end = hops.length; end > 0;) {
            Leg memory leg = _legAt(tokenIn, hops, end - 1);
            amount = _quoteLeg(leg, amount, true);
            end = leg.hop;
        }
        return amount;
    }

    function getPool(address poolAddress) external view returns (BinPoolReport memory report) {
        IBinPool pool = IBinPool(poolAddress);
        Settings memory settings = _settingsOf(poolAddress);
        (Side sideA, Side sideB) = settings.sides(true);
        (report.tokenA, report.tokenB) = (sideA.token(), sideB.token());
        (report.decimalsA, report.decimalsB) = (Scale.unwrap(sideA.scale()), Scale.unwrap(sideB.scale()));
        (report.feeAIn, report.feeBIn) = (pool.fee(true), pool.fee(false));
        (report.tickSpacing, report.lookback) = (settings.spacing(), settings.lookback());
        (report.kinds, report.accessor) = (settings.kinds(), settings.accessor());
        report.permissionedLiquidity = settings.has(RESERVED_LIQUIDITY);
        report.permissionedSwap = settings.has(RESERVED_SWAPS);
        (report.protocolFeeA, report.protocolFeeB) = (pool.protocolFeeA(), pool.protocolFeeB());
        report.state = pool.settledState();
    }

    function getSqrtPrice(address pool) external view returns (uint256) {
        uint256 spacing = _settingsOf(pool).spacing();
        return IBinPool(pool).sqrtPrice(IBinPool(pool).settledState().activeTick, spacing);
    }

    function getTicks(
        address poolAddress,
        int32 startTick,
        bool upward,
        uint256 size
    ) external view returns (TickSnapshot[] memory ticks, bool hasMore, int32 nextTick) {
        IBinPool pool = IBinPool(poolAddress);
        _settingsOf(poolAddress);
        pool.settledState();

        int32[] memory indexes = new int32[](Math.min(size, MAX_PAGE));
        uint256 count = 0;
        (hasMore, nextTick) = pool.reservesAt(startTick).isEmpty()
            ? pool.getNextTick(startTick, upward)
            : (true, startTick);
        while (hasMore && count < indexes.length) {
            indexes[count++] = nextTick;
            (hasMore, nextTick) = pool.getNextTick(nextTick, upward);
        }

        ticks = new TickSnapshot[](count);
        for (uint256 i = 0; i < count; ++i) {
            TickState memory tick = pool.getTick(indexes[i]);
            ticks[i] = TickSnapshot(indexes[i], tick.reserveA, tick.reserveB, tick.totalSupply, tick.binIdsByTick);
        }
    }

    function quoteSwap(address poolAddress, SwapParams memory order) public view returns (BinQuote memory quote) {
        IBinPool pool = IBinPool(poolAddress);
        Settings memory settings = _settingsOf(poolAddress);
        State memory state = pool.settledState();
        BinTrade memory trade;
        trade.begin(order, settings, state.activeTick, pool.fee(order.tokenAIn), state.protocolFeeRatioD3);

        (bool found, int32 tick) = (true, state.activeTick);
        while (found && !BinTrades.isBeyond(order, tick)) {
            trade.step(tick, pool.reservesAt(tick));
            if (trade.remainder == 0) break;
            (found, tick) = pool.getNextTick(tick, order.tokenAIn);
        }

        (Side sideIn, Side sideOut) = settings.sides(order.tokenAIn);
        (quote.amountIn, quote.amountOut) = trade.finish(order.amount, sideIn.scale(), sideOut.scale());
        // This reverts if the pool could not hold the input.
        Pairs.pack(state.reserveA, state.reserveB).traded(order.tokenAIn, quote.amountIn, quote.amountOut);
        // The cast is safe: a tick has 20 bits.
        (quote.endTick, quote.isPartial) = (int32(trade.tick), trade.remainder != 0);
    }

    /// @return The input if `exactOutput`, otherwise the output.
    function _quoteLeg(Leg memory leg, uint256 amount, bool exactOutput) private view returns (uint256) {
        if (leg.binPool == address(0)) return _quoteRange(leg, amount, exactOutput);
        BinQuote memory quote = quoteSwap(leg.binPool, _orderFor(leg, amount, exactOutput));
        _checkFilled(leg, amount, exactOutput ? quote.amountOut : quote.amountIn);
        return exactOutput ? quote.amountIn : quote.amountOut;
    }
}
