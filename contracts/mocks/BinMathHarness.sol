// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {BinCurve} from "../bins/math/BinCurve.sol";
import {BinTrade} from "../bins/math/BinTrade.sol";
import {Edges} from "../bins/math/Edges.sol";
import {Pairs} from "../bins/types/Pair.sol";
import {Scale} from "../bins/types/Scale.sol";
import {Status} from "../bins/types/Status.sol";

/// @notice Opens the bin pools' pure arithmetic to the tests.
contract BinMathHarness {
    function rootPrices(int256[] calldata edges, uint256 spacing) external pure returns (uint256[] memory prices) {
        prices = new uint256[](edges.length);
        for (uint256 i = 0; i < edges.length; ++i) prices[i] = Edges.rootPrice(edges[i], spacing);
    }

    function solve(uint256 a, uint256 b, int256 tick, uint256 spacing) external pure returns (uint256, uint256) {
        (uint256 lower, uint256 upper) = Edges.around(tick, spacing);
        return BinCurve.solve(Pairs.pack(a, b), lower, upper);
    }

    function step(
        BinTrade memory trade,
        uint256 a,
        uint256 b
    ) external pure returns (BinTrade memory, uint256, uint256) {
        (a, b) = trade.step(trade.tick, Pairs.pack(a, b)).both();
        return (trade, a, b);
    }

    /// @notice Converts `inToken` to tick units and `inTicks` to token units, each rounded down and then up.
    function convert(Scale scale, uint256 inToken, uint256 inTicks) external pure returns (uint256[4] memory) {
        return
            [
                scale.toTickUnitsDown(inToken),
                scale.toTickUnitsUp(inToken),
                scale.toTokenUnitsDown(inTicks),
                scale.toTokenUnitsUp(inTicks)
            ];
    }

    function traded(
        uint256 a,
        uint256 b,
        bool aIn,
        uint256 amountIn,
        uint256 amountOut
    ) external pure returns (uint256, uint256) {
        return Pairs.pack(a, b).traded(aIn, amountIn, amountOut).both();
    }

    function countBin(Status status, uint256 kind) external pure returns (uint32) {
        return status.withNewBin(kind).binCounter();
    }
}
