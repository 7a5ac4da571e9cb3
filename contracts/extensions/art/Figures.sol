// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibString} from "solady/src/utils/LibString.sol";

/// @notice Writes numbers of any size for people to read.
library Figures {
    using LibString for *;

    /// @dev Enough to tell neighbouring ticks apart.
    uint256 private constant DIGITS = 6;

    /// @notice value × 10^exponent, to the nearest six digits: 0.000123457, 3,000.5 or 1.23457e9. It takes at most 12
    /// characters.
    function write(uint256 value, int256 exponent) internal pure returns (string memory) {
        if (value == 0) return "0";
        // The casts here are of counts of digits, and of exponents whose sign has just been checked.
        uint256 surplus = Math.zeroFloorSub(Math.log10(value) + 1, DIGITS);
        if (surplus != 0) (value, exponent) = ((value / 10 ** (surplus - 1) + 5) / 10, exponent + int256(surplus));
        while (value % 10 == 0) (value, exponent) = (value / 10, exponent + 1);

        uint256 places = Math.log10(value);
        int256 magnitude = exponent + int256(places);
        if (magnitude < -4 || magnitude > 8) return string.concat(_pointed(value, places), "e", magnitude.toString());
        return exponent < 0 ? _pointed(value, uint256(-exponent)) : _grouped(value * 10 ** uint256(exponent));
    }

    function _pointed(uint256 value, uint256 places) private pure returns (string memory) {
        string memory whole = _grouped(value / 10 ** places);
        return places == 0 ? whole : string.concat(whole, ".", _lastDigits(value, places));
    }

    function _grouped(uint256 whole) private pure returns (string memory text) {
        for (; whole >= 1000; whole /= 1000) text = string.concat(",", _lastDigits(whole, 3), text);
        return string.concat(whole.toString(), text);
    }

    /// @dev A leading 1, which is then cut off, keeps the zeros.
    function _lastDigits(uint256 value, uint256 count) private pure returns (string memory) {
        return (10 ** count + (value % 10 ** count)).toString().slice(1);
    }
}
