// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {SwapParams} from "../../interfaces/bins/BinTypes.sol";
import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";
import {Pair, Pairs} from "../types/Pair.sol";
import {Scale} from "../types/Scale.sol";
import {Settings} from "../types/Settings.sol";
import {Average} from "./Average.sol";
import {BinCurve} from "./BinCurve.sol";
import {Edges, ONE} from "./Edges.sol";

/// @notice A swap on its way through the ticks. Amounts have 18 decimals.
/// @param remainder What is left of the order: input, or output if `exactOutput`.
/// @param paid The input so far, fees included.
/// @param tick The last tick traded, and before that the active tick.
/// @param farEdge The root price at which the swap would leave that tick. Zero until a tick has traded.
/// @param fraction How far through that tick the price has come to rest.
struct BinTrade {
    bool aIn;
    bool exactOutput;
    uint256 fee;
    uint256 protocolFeeRatio;
    uint256 spacing;
    uint256 remainder;
    uint256 paid;
    uint256 received;
    uint256 protocolFee;
    int256 tick;
    uint256 farEdge;
    int256 fraction;
}

using BinTrades for BinTrade global;

/// @notice All of a swap's arithmetic. The pool and the quoter both run it, and differ only in where they find ticks.
/// @dev Nothing in an unchecked block here can overflow. An order is below 2^188 with 18 decimals, a step's input is
/// below 2^182 with its fee, and there are fewer than 2^20 ticks.
library BinTrades {
    uint256 private constant RATIO_ONE = 1000;

    /// @notice Checks an order, and readies an unused `self` for it.
    function begin(
        BinTrade memory self,
        SwapParams memory order,
        Settings memory settings,
        int32 activeTick,
        uint256 fee,
        uint256 protocolFeeRatio
    ) internal pure {
        // `Pairs.toUint128` makes the same check, but calling it costs every swap more.
        if (order.amount > Pairs.MAX) revert IBinPoolErrors.PoolValueExceedsBits(order.amount, 128);
        if (isBeyond(order, activeTick)) revert IBinPoolErrors.PoolCurrentTickBeyondSwapLimit(activeTick);

        (uint256 amount, bool aIn, bool exactOutput) = (order.amount, order.tokenAIn, order.exactOutput);
        // That of the token in which the amount is given.
        Scale scale = (aIn != exactOutput ? settings.sideA : settings.sideB).scale();
        self.aIn = aIn;
        self.exactOutput = exactOutput;
        self.fee = fee;
        self.protocolFeeRatio = protocolFeeRatio;
        self.spacing = settings.spacing();
        self.remainder = exactOutput ? scale.toTickUnitsUp(amount) : scale.toTickUnitsDown(amount);
        self.tick = activeTick;
        // Unless a step completes the order, the last tick traded is drained.
        if (aIn) self.fraction = Average.TICK;
    }

    function isBeyond(SwapParams memory order, int256 tick) internal pure returns (bool) {
        return order.tokenAIn ? tick > order.tickLimit : tick < order.tickLimit;
    }

    /// @notice Trades in one tick, and returns its new reserves. Afterwards the order is complete or the tick drained.
    function step(BinTrade memory self, int256 tick, Pair reserves) internal pure returns (Pair) {
        bool aIn = self.aIn;
        uint256 available = reserves.side(!aIn);
        if (available == 0) return reserves;

        (uint256 lower, uint256 upper) = _enter(self, tick);
        (uint256 liquidity, uint256 price) = BinCurve.solve(reserves, lower, upper);
        (uint256 net, uint256 gross, uint256 output) = self.exactOutput
            ? _buy(self, liquidity, price, available)
            : _sell(self, liquidity, price, available);

        unchecked {
            self.paid += gross;
            self.received += output;
            // The rest of the fee joins the tick's reserve, and so compounds.
            uint256 credit = gross;
            if (self.protocolFeeRatio != 0) {
                uint256 cut = Math.divUp((gross - net) * self.protocolFeeRatio, RATIO_ONE);
                self.protocolFee += cut;
                credit -= cut;
            }
            if (self.remainder == 0) {
                self.fraction = Average.fractionOf(BinCurve.priceAfter(liquidity, price, aIn, credit), lower, upper);
            }
            return reserves.traded(aIn, credit, output);
        }
    }

    /// @notice The swap's totals in token units, rounded in the pool's favour.
    function finish(
        BinTrade memory self,
        uint256 amount,
        Scale scaleIn,
        Scale scaleOut
    ) internal pure returns (uint256 amountIn, uint256 amountOut) {
        amountOut = scaleOut.toTokenUnitsDown(self.received);
        if (self.exactOutput) amountOut = Math.min(amountOut, amount);
        if (amountOut == 0) revert IBinPoolErrors.PoolInvalidInput();
        amountIn = self.exactOutput || self.remainder != 0 ? scaleIn.toTokenUnitsUp(self.paid) : amount;
    }

    /// @dev Moves to a tick and gives its edges. One of them is known already if the last tick was its neighbour.
    function _enter(BinTrade memory self, int256 tick) private pure returns (uint256 lower, uint256 upper) {
        unchecked {
            if (self.aIn) {
                if (tick == self.tick + 1) lower = self.farEdge;
                if (lower == 0) lower = Edges.rootPrice(tick, self.spacing);
                self.farEdge = upper = Edges.rootPrice(tick + 1, self.spacing);
            } else {
                if (tick == self.tick - 1) upper = self.farEdge;
                if (upper == 0) upper = Edges.rootPrice(tick + 1, self.spacing);
                self.farEdge = lower = Edges.rootPrice(tick, self.spacing);
            }
            self.tick = tick;
        }
    }

    /// @dev A step by exact output.
    function _buy(
        BinTrade memory self,
        uint256 liquidity,
        uint256 price,
        uint256 available
    ) private pure returns (uint256 net, uint256 gross, uint256 output) {
        output = Math.min(self.remainder, available);
        net = BinCurve.inputUp(liquidity, price, self.aIn, output);
        gross = _withFeeUp(net, self.fee);
        unchecked {
            self.remainder -= output;
        }
    }

    /// @dev A step by exact input. If the budget covers `net`, then the remainder covers `net` with its fee.
    function _sell(
        BinTrade memory self,
        uint256 liquidity,
        uint256 price,
        uint256 available
    ) private pure returns (uint256 net, uint256 gross, uint256 output) {
        unchecked {
            uint256 remainder = self.remainder;
            uint256 budget = (remainder * (ONE - self.fee)) / ONE;
            net = BinCurve.inputUp(liquidity, price, self.aIn, available);
            if (budget < net) (net, gross) = (budget, remainder);
            else gross = _withFeeUp(net, self.fee);

            self.remainder = remainder - gross;
            output = available;
            if (gross == remainder) output = Math.min(output, BinCurve.outputDown(liquidity, price, self.aIn, net));
        }
    }

    function _withFeeUp(uint256 net, uint256 fee) private pure returns (uint256) {
        unchecked {
            return net + Math.divUp(net * fee, ONE - fee);
        }
    }
}
