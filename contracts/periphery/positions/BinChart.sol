// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {DynamicBufferLib} from "solady/src/utils/DynamicBufferLib.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {Settings} from "../../bins/types/Settings.sol";
import {Metadata} from "../../common/Metadata.sol";
import {BinHolding} from "../../interfaces/periphery/PeripheryTypes.sol";
import {Valuation} from "./Valuation.sol";

/// @notice Draws a position as an SVG bar chart: a bar for each tick, split by token, and a mark under the active tick.
library BinChart {
    using DynamicBufferLib for DynamicBufferLib.DynamicBuffer;
    using LibString for *;

    /// @notice The worth of what a position holds in one tick.
    struct Bar {
        int32 tick;
        uint256 worthA;
        uint256 worthB;
    }

    /// @notice The ticks that the chart spans, and the worth of its tallest bar.
    struct Frame {
        int256 lowest;
        int256 highest;
        uint256 tallest;
    }

    // The plot's place in a picture of 320 by 200.
    uint256 private constant LEFT = 10;
    uint256 private constant WIDTH = 300;
    uint256 private constant BOTTOM = 166;
    uint256 private constant HEIGHT = 120;

    string private constant COLOUR_A = "#4e9bf5";
    string private constant COLOUR_B = "#f5a63b";
    string private constant COLOUR_TEXT = "#e6e9ef";

    function draw(
        BinHolding[] calldata bins,
        Settings memory settings,
        int32 activeTick,
        string memory symbolA,
        string memory symbolB
    ) internal pure returns (string memory) {
        (Bar[] memory bars, Frame memory frame) = _measure(bins, settings, activeTick);
        DynamicBufferLib.DynamicBuffer memory svg;
        svg.p("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 320 200' font-family='sans-serif' font-size='13'>");
        svg.p("<rect width='320' height='200' rx='10' fill='#161b26'/>");
        svg.p(_text("x='10' y='26'", COLOUR_A, symbolA));
        svg.p(_text("x='310' y='26' text-anchor='end'", COLOUR_B, symbolB));

        for (uint256 i = 0; i < bars.length; ++i) {
            uint256 heightA = Math.mulDivUp(bars[i].worthA, HEIGHT, frame.tallest);
            uint256 heightB = Math.mulDivUp(bars[i].worthB, HEIGHT, frame.tallest);
            if (heightA != 0) svg.p(_column(frame, bars[i].tick, BOTTOM - heightA, heightA, COLOUR_A));
            if (heightB != 0) svg.p(_column(frame, bars[i].tick, BOTTOM - heightA - heightB, heightB, COLOUR_B));
        }
        svg.p(_column(frame, activeTick, BOTTOM + 3, 3, COLOUR_TEXT));
        svg.p(_text("x='10' y='190'", COLOUR_TEXT, string.concat("tick ", frame.lowest.toString())));
        svg.p(_text("x='310' y='190' text-anchor='end'", COLOUR_TEXT, frame.highest.toString()));
        return svg.p("</svg>").s();
    }

    /// @dev Bins that share a tick are summed in the bar of the first of them, and the others' bars stay empty.
    function _measure(
        BinHolding[] calldata bins,
        Settings memory settings,
        int32 activeTick
    ) private pure returns (Bar[] memory bars, Frame memory frame) {
        bars = new Bar[](bins.length);
        (frame.lowest, frame.highest, frame.tallest) = (activeTick, activeTick, 1);
        for (uint256 i = 0; i < bins.length; ++i) {
            int32 tick = bins[i].tick;
            bars[i].tick = tick;
            uint256 first = 0;
            while (bars[first].tick != tick) ++first;

            Bar memory bar = bars[first];
            uint256 amountA = settings.sideA.scale().toTickUnitsDown(bins[i].amountA);
            uint256 amountB = settings.sideB.scale().toTickUnitsDown(bins[i].amountB);
            bar.worthA += Valuation.worth(amountA, 0, tick, settings.spacing());
            bar.worthB += Valuation.worth(0, amountB, tick, settings.spacing());
            (frame.lowest, frame.highest) = (Math.min(frame.lowest, tick), Math.max(frame.highest, tick));
            frame.tallest = Math.max(frame.tallest, bar.worthA + bar.worthB);
        }
    }

    function _column(
        Frame memory frame,
        int256 tick,
        uint256 top,
        uint256 height,
        string memory colour
    ) private pure returns (bytes memory) {
        uint256 columns = Math.dist(frame.highest, frame.lowest) + 1;
        uint256 x = LEFT + (Math.dist(tick, frame.lowest) * WIDTH) / columns;
        uint256 width = Math.max(Math.zeroFloorSub(WIDTH / columns, 1), 1);
        return
            bytes(
                string.concat(
                    string.concat("<rect x='", x.toString(), "' y='", top.toString(), "' width='", width.toString()),
                    string.concat("' height='", height.toString(), "' fill='", colour, "'/>")
                )
            );
    }

    function _text(string memory place, string memory colour, string memory text) private pure returns (bytes memory) {
        return bytes(Metadata.svgText(place, colour, text));
    }
}
