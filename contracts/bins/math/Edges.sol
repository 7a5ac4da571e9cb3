// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";

/// @dev The unit of root prices, fees and rates.
uint256 constant ONE = 1e18;

/// @notice The root prices between which a tick trades. Tick i runs from edge i to edge i + 1.
library Edges {
    /// @notice How far an edge may lie from a price of 1, in steps of 0.01%. That keeps root prices within 1e11 to
    /// 1e25, on which every bound in the bin pools' arithmetic rests.
    int256 internal constant MAX_STEPS = 322_378;

    /// @notice Reverts unless both edges of a tick are in range.
    function check(int32 tick, uint256 spacing) internal pure {
        uint256 outerEdge = Math.abs(tick < 0 ? int256(tick) : int256(tick) + 1);
        if (outerEdge * spacing > uint256(MAX_STEPS)) revert IBinPoolErrors.PoolTickMaxExceeded(Math.abs(tick));
    }

    /// @notice Both edges of a tick that has passed `check`.
    function around(int256 tick, uint256 spacing) internal pure returns (uint256 lower, uint256 upper) {
        return (rootPrice(tick, spacing), rootPrice(tick + 1, spacing));
    }

    /// @notice 1.0001^(edge * spacing / 2), for an edge in range.
    /// @dev The factor for bit j is floor(2^128 / g^(2^j / 2)), where g is the IEEE double nearest to 1.0001. That is
    /// less exact than the range pools' prices, and it is what makes amounts equal to Maverick V2's to the wei.
    function rootPrice(int256 edge, uint256 spacing) internal pure returns (uint256) {
        // Cannot overflow: the ratio is at most 2^128 and each factor is less. Its inverse stays below 2^152.
        unchecked {
            uint256 steps = Math.abs(edge) * spacing;
            uint256 ratio = steps & 1 != 0 ? 340265354078544965431370497311998063830 : 1 << 128;
            if (steps & (1 << 1) != 0) ratio = (ratio * 340248342086729794231246794026588613148) >> 128;
            if (steps & (1 << 2) != 0) ratio = (ratio * 340214320654664331545012911947695715209) >> 128;
            if (steps & (1 << 3) != 0) ratio = (ratio * 340146287995602338614358583319126755649) >> 128;
            if (steps & (1 << 4) != 0) ratio = (ratio * 340010263488231176777984580494872092343) >> 128;
            if (steps & (1 << 5) != 0) ratio = (ratio * 339738377640345463558033113767844981834) >> 128;
            if (steps & (1 << 6) != 0) ratio = (ratio * 339195258003219675237393574436345262027) >> 128;
            if (steps & (1 << 7) != 0) ratio = (ratio * 338111622100602072953790885437560576992) >> 128;
            if (steps & (1 << 8) != 0) ratio = (ratio * 335954724994790696577250188183299808437) >> 128;
            if (steps & (1 << 9) != 0) ratio = (ratio * 331682121138380182189374648132698058295) >> 128;
            // A price within 10% of 1, as two tokens of like worth have, needs none of the higher bits.
            if (steps >> 10 != 0) {
                if (steps & (1 << 10) != 0) ratio = (ratio * 323299236684854846147371017352195725758) >> 128;
                if (steps & (1 << 11) != 0) ratio = (ratio * 307163716377036453713101313799928272000) >> 128;
                if (steps & (1 << 12) != 0) ratio = (ratio * 277268403626902473456442803890002229342) >> 128;
                if (steps & (1 << 13) != 0) ratio = (ratio * 225923453940452812546810566511926915891) >> 128;
                if (steps & (1 << 14) != 0) ratio = (ratio * 149997214084980529403974483200279882395) >> 128;
                if (steps & (1 << 15) != 0) ratio = (ratio * 66119101136036705208236052565045205568) >> 128;
                if (steps & (1 << 16) != 0) ratio = (ratio * 12847376061813933524090083398152231510) >> 128;
                if (steps & (1 << 17) != 0) ratio = (ratio * 485053260817416237054882529517060645) >> 128;
                if (steps & (1 << 18) != 0) ratio = (ratio * 691415978907519564383951502661902) >> 128;
            }
            if (edge > 0) ratio = Math.rawDiv(type(uint256).max, ratio);
            return (ratio * ONE) >> 128;
        }
    }
}
