// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LiquidityTick, Nft, NftKind, Pool, PoolKey, Position, Tick} from "../../interfaces/clamm/ClammTypes.sol";
import {Books} from "../accounting/Books.sol";
import {Clock} from "../accounting/Clock.sol";
import {Fees} from "../accounting/Fees.sol";
import {Holdings} from "../accounting/Holdings.sol";
import {Nfts} from "../collections/Nfts.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {Pools} from "../collections/Pools.sol";
import {Positions} from "../collections/Positions.sol";
import {Ticks} from "../collections/Ticks.sol";
import {Amounts} from "../math/Amounts.sol";
import {TickMath} from "../math/TickMath.sol";
import {ClammState, NftState, PoolState, PositionState, TickState} from "../State.sol";
import {Liquidity, SqrtPrice} from "../types/Decimals.sol";
import {Growth} from "../types/Growth.sol";

/// @notice Turns storage into the structs that the ABI shows.
library Reports {
    using Amounts for uint256;

    /// @dev The pool must exist.
    function pool(ClammState storage state, PoolKey memory key) internal view returns (Pool memory report) {
        PoolState storage stored = state.pools[PoolKeys.id(key)];
        report.liquidity = stored.span.liquidity();
        report.sqrtPrice = stored.spot.sqrtPrice();
        report.currentTickIndex = Pools.currentTick(stored, key.feeTier.tickSpacing);
        report.protocolFee = stored.span.protocolFee();
        report.feeReceiver = Fees.feeReceiverOf(state, stored);
        if (stored.positionsOpened == 0) return report;

        (report.feeGrowthGlobalX, report.feeGrowthGlobalY) = Fees.liveGrowth(stored).toAbi();
        (uint256 protocolX, uint256 protocolY) = Fees.liveProtocolFees(stored);
        report.feeProtocolTokenX = protocolX.toTokenAmountCapped();
        report.feeProtocolTokenY = protocolY.toTokenAmountCapped();
        report.secondsPerLiquidityGlobal = Clock.liveSeconds(stored, stored.span).toAbi();
    }

    function tick(PoolState storage inPool, int24 index) internal view returns (Tick memory report) {
        TickState storage stored = Ticks.getTick(inPool, index);
        report.index = index;
        (report.liquidityChange, report.sign) = _sizeAndSign(stored.liquidityNet);
        report.sqrtPrice = TickMath.sqrtPriceAt(index);
        (report.feeGrowthOutsideX, report.feeGrowthOutsideY) = stored.growthOutside.load().toAbi();
        report.secondsPerLiquidityOutside = stored.secondsOutside.toAbi();
    }

    function liquidityTick(PoolState storage inPool, int24 index) internal view returns (LiquidityTick memory report) {
        report.index = index;
        (report.liquidityChange, report.sign) = _sizeAndSign(Ticks.getTick(inPool, index).liquidityNet);
    }

    /// @dev Fills a report that the caller has allocated. A page that allocated each one twice would outgrow the gas of
    /// a call, because memory costs the square of its size.
    function fillPosition(
        Position memory report,
        ClammState storage state,
        address owner,
        uint256 index
    ) internal view {
        PositionState memory stored = Positions.getPosition(state, owner, index);
        (, PoolState storage inPool) = Pools.getPoolOf(state, stored.place, report.poolKey);
        fillNewPosition(report, stored);
        (uint256 feeX, uint256 feeY) = Holdings.harvest(inPool, stored);
        report.tokensOwedX = feeX.toTokenAmountCapped();
        report.tokensOwedY = feeY.toTokenAmountCapped();
        report.secondsPerLiquidityInside = state.positionSeconds[report.id].toAbi();
    }

    /// @notice Fills in all but the key, and the fees and seconds that a position gathers over time.
    function fillNewPosition(Position memory report, PositionState memory stored) internal pure {
        report.id = stored.place.id();
        report.liquidity = Liquidity.wrap(stored.liquidity);
        (report.lowerTickIndex, report.upperTickIndex) = stored.place.ticks();
        (report.feeGrowthInsideX, report.feeGrowthInsideY) = stored.growthInside.load().toAbi();
    }

    /// @notice Fills in a token's report, as `fillPosition` does a position's.
    function fillNft(
        Nft memory report,
        ClammState storage state,
        uint256 id
    ) internal view returns (PoolState storage inPool) {
        NftState storage nft = Nfts.getNft(state, id);
        PositionState memory position = nft.position;
        (, inPool) = Pools.getPoolOf(state, position.place, report.poolKey);
        (report.id, report.owner, report.kind) = (id, nft.owner, nft.kind);
        (report.lowerTick, report.upperTick) = position.place.ticks();
        report.liquidity = Liquidity.wrap(position.liquidity);

        SqrtPrice price;
        Growth inside;
        if (report.kind != NftKind.Position) {
            (report.filled, price, inside) = Books.fillOf(
                inPool,
                position.place,
                report.kind == NftKind.SellsX,
                nft.round
            );
        }
        if (!report.filled) (price, inside) = (inPool.spot.sqrtPrice(), Holdings.growthIn(inPool, position.place));
        (report.principalX, report.principalY) = Holdings.principalDown(position, price, report.liquidity);
        (report.feeX, report.feeY) = Holdings.harvestUpTo(position, inside);
    }

    function _sizeAndSign(int256 net) private pure returns (Liquidity, bool) {
        return (Liquidity.wrap(Math.abs(net)), net >= 0);
    }
}
