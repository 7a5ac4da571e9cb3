// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Percentage, PERCENTAGE_ONE} from "../types/Decimals.sol";

/// @notice Fractions of an amount.
/// @dev Callers keep the fraction at most 100% and the amount below 2^200, so nothing here overflows.
library Percentages {
    /// @notice amount * fraction
    function partUp(uint256 amount, Percentage fraction) internal pure returns (uint256) {
        unchecked {
            return (amount * fraction.raw() + (PERCENTAGE_ONE - 1)) / PERCENTAGE_ONE;
        }
    }

    /// @notice amount * (1 - fraction)
    function restDown(uint256 amount, Percentage fraction) internal pure returns (uint256) {
        unchecked {
            return (amount * (PERCENTAGE_ONE - fraction.raw())) / PERCENTAGE_ONE;
        }
    }

    function restUp(uint256 amount, Percentage fraction) internal pure returns (uint256) {
        unchecked {
            return amount - (amount * fraction.raw()) / PERCENTAGE_ONE;
        }
    }
}
