// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";

/// @notice A token's decimals, as a converter between its own units and the 18 decimals in which ticks count.
type Scale is uint8;

using Scales for Scale global;

/// @dev Amounts here are below 2^196 and factors below 2^60, so no product overflows.
library Scales {
    uint256 internal constant MAX_DECIMALS = 30;
    uint256 private constant TICK_DECIMALS = 18;

    function toTickUnitsDown(Scale self, uint256 amount) internal pure returns (uint256) {
        (bool isFiner, uint256 factor) = _factor(self);
        return isFiner ? Math.rawDiv(amount, factor) : Math.rawMul(amount, factor);
    }

    function toTickUnitsUp(Scale self, uint256 amount) internal pure returns (uint256) {
        (bool isFiner, uint256 factor) = _factor(self);
        return isFiner ? Math.divUp(amount, factor) : Math.rawMul(amount, factor);
    }

    function toTokenUnitsDown(Scale self, uint256 amount) internal pure returns (uint256) {
        (bool isFiner, uint256 factor) = _factor(self);
        return isFiner ? Math.rawMul(amount, factor) : Math.rawDiv(amount, factor);
    }

    function toTokenUnitsUp(Scale self, uint256 amount) internal pure returns (uint256) {
        (bool isFiner, uint256 factor) = _factor(self);
        return isFiner ? Math.rawMul(amount, factor) : Math.divUp(amount, factor);
    }

    /// @notice The form in which `tokenAScale` and `tokenBScale` report it.
    function published(Scale self) internal pure returns (uint256) {
        (bool isFiner, uint256 factor) = _factor(self);
        return isFiner ? factor | (1 << 255) : factor;
    }

    function _factor(Scale self) private pure returns (bool isFiner, uint256 factor) {
        uint256 decimals = Scale.unwrap(self);
        isFiner = decimals > TICK_DECIMALS;
        // Cannot overflow: the larger number comes first, and the difference is at most 18.
        unchecked {
            factor = 10 ** (isFiner ? decimals - TICK_DECIMALS : TICK_DECIMALS - decimals);
        }
    }
}
