// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Math as WideMath} from "@openzeppelin/contracts/utils/math/Math.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Edges} from "../../bins/math/Edges.sol";
import {Shares} from "../../bins/math/Shares.sol";
import {Pairs} from "../../bins/types/Pair.sol";
import {Scale} from "../../bins/types/Scale.sol";
import {Settings} from "../../bins/types/Settings.sol";
import {AddLiquidityParams, Stake} from "../../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {IBinPositions} from "../../interfaces/IBinPositions.sol";
import {Deposit, SHAPE_BELL, SHAPE_SINGLE} from "../../interfaces/periphery/PeripheryTypes.sol";
import {BatchViews} from "./BatchViews.sol";
import {MAX_BINS} from "./Position.sol";
import {Valuation} from "./Valuation.sol";

/// @notice A deposit as the pool takes it, with what was read of each tick.
/// @param stakes As they will be once the dear ticks have been split.
/// @param dearTicks Bit i is set if the i-th tick must be split first.
struct DepositPlan {
    AddLiquidityParams params;
    Stake[] stakes;
    int32 activeTick;
    uint256 spacing;
    uint256 dearTicks;
}

/// @notice Turns token amounts and a shape into bin shares.
/// @dev It prices a very large model of the deposit with the pool's own formulas, and scales that down to the amounts.
library DepositPlans {
    /// @dev The worth in the model of one unit of weight, large enough for its roundings to vanish.
    uint256 private constant MODEL_WORTH = 1e28;

    /// @dev Whoever opens a bin gives up `Shares.MINIMUM` shares. This keeps that below 0.1% of what they pay.
    uint256 private constant MIN_OPENING_SHARES = 1000 * Shares.MINIMUM;

    /// @dev A bin can turn wholly into either token, and each withdrawal from it rounds down to that token's smallest
    /// unit. A bin worth this many of them loses about 1% at most.
    uint256 private constant MIN_TOKEN_UNITS = 100;

    function plan(
        IBinPool pool,
        Settings memory settings,
        int32 activeTick,
        Deposit calldata deposit
    ) internal view returns (DepositPlan memory self) {
        uint256 count = _check(deposit, settings);
        self.params = AddLiquidityParams(deposit.kind, new int32[](count), new uint128[](count));
        (self.activeTick, self.spacing) = (activeTick, settings.spacing());
        bool canSplit;
        (self.stakes, canSplit) = BatchViews.stakesOf(pool, deposit.lowerTick, count, deposit.kind);

        uint256[] memory model = new uint256[](count);
        (uint256 costA, uint256 costB) = (0, 0);
        for (uint256 i = 0; i < count; ++i) {
            // The cast is safe: the count is at most 100.
            int32 tick = deposit.lowerTick + int32(uint32(i));
            self.params.ticks[i] = tick;
            Stake memory stake = self.stakes[i];
            if (canSplit && _foreseeSplit(stake)) self.dearTicks |= 1 << i;
            uint256 shares = _sharesWorth(stake, tick, self.spacing, _modelWorth(deposit.shape, i, count));
            model[i] = shares;
            (uint256 a, uint256 b) = Shares.costUp(stake, shares, tick, activeTick, self.spacing);
            (costA, costB) = (costA + a, costB + b);
        }

        uint256 budgetA = _budget(deposit.maxAmountA, settings.sideA.scale(), count);
        uint256 budgetB = _budget(deposit.maxAmountB, settings.sideB.scale(), count);
        (uint256 budget, uint256 modelCost) = _isScarcer(budgetA, costA, budgetB, costB)
            ? (budgetA, costA)
            : (budgetB, costB);
        // In every shape the two outermost bins are the lightest.
        _checkUnits(deposit, settings, Math.fullMulDiv(_modelWorth(deposit.shape, 0, count), budget, modelCost));
        for (uint256 i = 0; i < count; ++i) {
            self.params.amounts[i] = _sharesWithin(self, i, Math.fullMulDiv(model[i], budget, modelCost));
        }
    }

    /// @notice Splits the ticks that the plan counts on being split.
    function splitDearTicks(DepositPlan memory self, IBinPool pool) internal {
        for (uint256 i = 0; self.dearTicks >> i != 0; ++i) {
            if ((self.dearTicks >> i) & 1 != 0) pool.splitTick(self.params.ticks[i]);
        }
    }

    /// @notice What the pool will charge, in token units.
    function cost(
        DepositPlan memory self,
        Settings memory settings
    ) internal pure returns (uint256 amountA, uint256 amountB) {
        for (uint256 i = 0; i < self.stakes.length; ++i) {
            (uint128 shares, int32 tick) = (self.params.amounts[i], self.params.ticks[i]);
            (uint256 a, uint256 b) = Shares.costUp(self.stakes[i], shares, tick, self.activeTick, self.spacing);
            (amountA, amountB) = (amountA + a, amountB + b);
        }
        return (settings.sideA.scale().toTokenUnitsUp(amountA), settings.sideB.scale().toTokenUnitsUp(amountB));
    }

    /// @return count The number of ticks.
    function _check(Deposit calldata deposit, Settings memory settings) private pure returns (uint256 count) {
        (int32 lower, int32 upper) = (deposit.lowerTick, deposit.upperTick);
        if (deposit.shape > SHAPE_BELL) revert IBinPositions.InvalidShape(deposit.shape);
        if (lower > upper || (deposit.shape == SHAPE_SINGLE && lower != upper)) {
            revert IBinPositions.InvalidTickRange(lower, upper);
        }
        Edges.check(lower, settings.spacing());
        Edges.check(upper, settings.spacing());
        settings.checkKind(deposit.kind);
        count = Math.dist(lower, upper) + 1;
        if (count > MAX_BINS) revert IBinPositions.TooManyBins(count, MAX_BINS);
    }

    /// @dev Makes of a stake what a split would, and tells whether that is any change.
    function _foreseeSplit(Stake memory stake) private pure returns (bool) {
        uint256 factor = Shares.splitFactor(stake.reserves, stake.tickSupply);
        if (factor == 1) return false;
        (stake.tickSupply, stake.tickShares) = (stake.tickSupply * factor, stake.tickShares * factor);
        return true;
    }

    function _modelWorth(uint8 shape, uint256 i, uint256 count) private pure returns (uint256) {
        return MODEL_WORTH * (shape == SHAPE_BELL ? ((i + 1) * (count - i)) ** 2 : 1);
    }

    /// @dev The bin shares that are worth as much as `worth` shares of an empty tick.
    function _sharesWorth(
        Stake memory stake,
        int32 tick,
        uint256 spacing,
        uint256 worth
    ) private pure returns (uint256) {
        if (stake.reserves.isEmpty()) return worth;
        (uint256 reserveA, uint256 reserveB) = stake.reserves.both();
        uint256 tickWorth = Valuation.worth(reserveA, reserveB, tick, spacing);
        uint256 tickShares = Math.fullMulDivUp(worth * Valuation.WORTH_ONE, stake.tickSupply, tickWorth);
        return Math.fullMulDivUp(tickShares, Shares.atLeastOne(stake.binSupply), Shares.atLeastOne(stake.tickShares));
    }

    /// @dev What may be spent of a token, with 18 decimals. Each bin's cost rounds up, so a unit is kept back for every
    /// bin but one. An amount that no pool could hold means no limit.
    function _budget(uint256 maxAmount, Scale scale, uint256 count) private pure returns (uint256) {
        return Math.zeroFloorSub(scale.toTickUnitsDown(Math.min(maxAmount, Pairs.MAX)), count - 1);
    }

    /// @dev Whether A runs out before B, comparing the two ratios exactly. A token that is not needed never runs out.
    function _isScarcer(uint256 budgetA, uint256 costA, uint256 budgetB, uint256 costB) private pure returns (bool) {
        (uint256 highA, uint256 lowA) = WideMath.mul512(budgetA, costB);
        (uint256 highB, uint256 lowB) = WideMath.mul512(budgetB, costA);
        return costB == 0 || highA < highB || (highA == highB && lowA < lowB);
    }

    /// @dev A is dearest in the lowest tick, and B in the highest.
    function _checkUnits(Deposit calldata deposit, Settings memory settings, uint256 worth) private pure {
        uint256 leastA = settings.sideA.scale().toTickUnitsUp(MIN_TOKEN_UNITS);
        uint256 leastB = settings.sideB.scale().toTickUnitsUp(MIN_TOKEN_UNITS);
        if (worth < Valuation.worth(leastA, 0, deposit.lowerTick, settings.spacing()) / Valuation.WORTH_ONE) {
            revert IBinPositions.DepositTooSmall(deposit.lowerTick);
        }
        if (worth < Valuation.worth(0, leastB, deposit.upperTick, settings.spacing()) / Valuation.WORTH_ONE) {
            revert IBinPositions.DepositTooSmall(deposit.upperTick);
        }
    }

    function _sharesWithin(DepositPlan memory self, uint256 i, uint256 most) private pure returns (uint128 shares) {
        Stake memory stake = self.stakes[i];
        shares = Shares.affordableDown(stake, Pairs.toUint128(most));
        uint256 fewest = stake.binSupply == 0 ? MIN_OPENING_SHARES : 1;
        if (shares < fewest) revert IBinPositions.DepositTooSmall(self.params.ticks[i]);
    }
}
