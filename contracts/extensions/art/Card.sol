// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {Metadata} from "../../common/Metadata.sol";
import {Dial} from "./Dial.sol";
import {Holding, Purpose, Scene} from "./Scene.sol";

/// @notice Lays a scene out as an SVG of 360 by 520: the pair, the dial, the range's ends, and what is held.
library Card {
    using LibString for *;

    string private constant BRIGHT = "#f4f6fb";
    string private constant DIM = "#98a1b8";

    function draw(Scene memory scene) internal pure returns (string memory) {
        return
            string.concat(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 360 520' font-size='12'",
                " font-family='Helvetica,Arial,sans-serif'><rect width='360' height='520' rx='24' fill='#0d1019'/>",
                _glow("0", scene.quote.colour),
                _glow("1", scene.base.colour),
                _heading(scene),
                Dial.draw(scene),
                _face(scene),
                _ends(scene),
                _holdings(scene),
                Metadata.svgText("x='24' y='500' font-size='10' letter-spacing='3'", DIM, "TICKWORK"),
                Metadata.svgText("x='336' y='500' text-anchor='end'", DIM, scene.id),
                "</svg>"
            );
    }

    /// @dev Light from a top corner: 0 is the left one, and 1 the right.
    function _glow(string memory corner, string memory colour) private pure returns (string memory) {
        return
            string.concat(
                string.concat("<radialGradient id='glow", corner, "' cx='", corner, "' cy='0' r='.8'>"),
                string.concat("<stop stop-color='", colour, "' stop-opacity='.3'/>"),
                string.concat("<stop offset='1' stop-color='", colour, "' stop-opacity='0'/></radialGradient>"),
                string.concat("<rect width='360' height='520' rx='24' fill='url(#glow", corner, ")'/>")
            );
    }

    function _heading(Scene memory scene) private pure returns (string memory) {
        string memory pair = string.concat(scene.base.symbol, " / ", scene.quote.symbol);
        string memory purpose = "Range position";
        if (scene.purpose != Purpose.Position) purpose = scene.purpose == Purpose.Sell ? "Sell order" : "Buy order";
        return
            string.concat(
                _fitted("x='24' y='52' font-weight='bold'", 30, 312, BRIGHT, pair),
                Metadata.svgText("x='24' y='76'", "#cdd3e1", string.concat(purpose, unicode" · fee ", scene.fee))
            );
    }

    /// @dev Inside the dial: the pool's price and the state.
    function _face(Scene memory scene) private pure returns (string memory) {
        string memory units = string.concat(scene.quote.symbol, " per ", scene.base.symbol);
        string memory colour = scene.isWorking ? "#5fe3a1" : "#ffc861";
        return
            string.concat(
                "<g text-anchor='middle'>",
                Metadata.svgText("x='180' y='190'", DIM, "Pool price"),
                Metadata.svgText("x='180' y='219' font-size='24' font-weight='bold'", BRIGHT, scene.price),
                _fitted("x='180' y='239'", 11, 170, DIM, units),
                string.concat(
                    "<rect x='124' y='264' width='112' height='28' rx='14' opacity='.16' fill='",
                    colour,
                    "'/>"
                ),
                Metadata.svgText("x='180' y='283' font-size='13' font-weight='bold'", colour, scene.state),
                "</g>"
            );
    }

    function _ends(Scene memory scene) private pure returns (string memory) {
        (string memory low, string memory high) = ("Min price", "Max price");
        if (scene.purpose == Purpose.Sell) (low, high) = ("Sells from", "Trigger");
        if (scene.purpose == Purpose.Buy) (low, high) = ("Trigger", "Buys from");
        return
            string.concat(
                Metadata.svgText("x='24' y='330'", DIM, low),
                Metadata.svgText("x='24' y='354' font-size='19'", BRIGHT, scene.low),
                Metadata.svgText("x='336' y='330' text-anchor='end'", DIM, high),
                Metadata.svgText("x='336' y='354' text-anchor='end' font-size='19'", BRIGHT, scene.high)
            );
    }

    function _holdings(Scene memory scene) private pure returns (string memory) {
        return
            string.concat(
                "<rect x='12' y='376' width='336' height='100' rx='14' fill='#fff' opacity='.06'/>",
                _row("401", DIM, "Token", DIM, "Holds", "Fees"),
                _holding("430", scene.base),
                _holding("457", scene.quote)
            );
    }

    function _holding(string memory y, Holding memory held) private pure returns (string memory) {
        return _row(y, held.colour, held.symbol, BRIGHT, held.principal, held.fee);
    }

    function _row(
        string memory y,
        string memory labelColour,
        string memory label,
        string memory colour,
        string memory principal,
        string memory fee
    ) private pure returns (string memory) {
        return
            string.concat(
                string.concat("<g transform='translate(0 ", y, ")' font-size='13'>"),
                _fitted("x='24'", 13, 110, labelColour, label),
                Metadata.svgText("x='234' text-anchor='end'", colour, principal),
                Metadata.svgText("x='336' text-anchor='end'", colour, fee),
                "</g>"
            );
    }

    /// @dev Shrinks a text to about `width`. A capital is some four fifths as wide as the font's size.
    function _fitted(
        string memory place,
        uint256 largest,
        uint256 width,
        string memory colour,
        string memory text
    ) private pure returns (string memory) {
        uint256 size = Math.min(largest, (width * 5) / (bytes(text).length * 4));
        return Metadata.svgText(string.concat(place, " font-size='", size.toString(), "'"), colour, text);
    }
}
