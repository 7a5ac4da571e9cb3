// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {DynamicBufferLib} from "solady/src/utils/DynamicBufferLib.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {Purpose, Scene} from "./Scene.sol";

/// @notice Draws a range as the long marks of a dial, and the price as its pointer. A mark has the colour of the token
/// that is held at that price: the quote token below the pointer, and the base token above it.
library Dial {
    using DynamicBufferLib for DynamicBufferLib.DynamicBuffer;
    using LibString for *;

    // Angles are in degrees, clockwise from the top. The range, and then the dial, reach this far to each side.
    int256 private constant RANGE = 76;
    int256 private constant DIAL = 120;
    int256 private constant STEP = 4;

    int256 private constant WAD = 1e18;

    function draw(Scene memory scene) internal pure returns (string memory) {
        int256 pointer = _angleOf(scene.progress);
        DynamicBufferLib.DynamicBuffer memory svg;
        svg.p("<g transform='translate(180 232)' stroke-width='4' stroke-linecap='round'>");
        for (int256 angle = -DIAL; angle <= DIAL; angle += STEP) {
            if (angle < -RANGE || angle > RANGE) {
                svg.p(_path("M0-104v-4' stroke='#394156", angle));
                continue;
            }
            // A filled order keeps what it bought, wherever the price goes.
            bool isQuote = scene.isFilled ? scene.purpose == Purpose.Sell : angle < pointer || scene.progress >= WAD;
            svg.p(_path(string.concat("M0-104v-22' stroke='", (isQuote ? scene.quote : scene.base).colour), angle));
        }
        return svg.p(_path("M0-96l7 13h-14z' fill='#fff", pointer), "</g>").s();
    }

    /// @dev Outside the range the scale shrinks, so that the pointer nears the dial's end and never passes it.
    function _angleOf(int256 progress) private pure returns (int256) {
        int256 inside = Math.clamp(progress, 0, WAD);
        int256 beyond = progress - inside;
        // The cast undoes that of `abs`.
        return (RANGE * (2 * inside - WAD)) / WAD + ((DIAL - RANGE) * beyond) / (int256(Math.abs(beyond)) + WAD / 3);
    }

    function _path(string memory shape, int256 angle) private pure returns (bytes memory) {
        return bytes(string.concat("<path d='", shape, "' transform='rotate(", angle.toString(), ")'/>"));
    }
}
