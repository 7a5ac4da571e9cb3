// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";

/// @notice A token's decimals, as a converter between its own units and the 18 decimals in which ticks count.
type Scale is uint8;

using Scales for Scale global;

/// @dev Every conversion goes by way of the finest unit that a token may have, which has 30 decimals. Amounts are below
/// 2^128 in token units and below 2^196 in tick units, so they stay below 2^236 in that one.
library Scales {
    uint256 internal constant MAX_DECIMALS = 30;

    /// @dev A tick's unit, in the finest.
    uint256 private constant TICK_UNIT = 1e12;

    function toTickUnitsDown(Scale self, uint256 amount) internal pure returns (uint256) {
        return Math.rawMul(amount, _unit(self)) / TICK_UNIT;
    }

    function toTickUnitsUp(Scale self, uint256 amount) internal pure returns (uint256) {
        return Math.divUp(Math.rawMul(amount, _unit(self)), TICK_UNIT);
    }

    function toTokenUnitsDown(Scale self, uint256 amount) internal pure returns (uint256) {
        return Math.rawDiv(Math.rawMul(amount, TICK_UNIT), _unit(self));
    }

    function toTokenUnitsUp(Scale self, uint256 amount) internal pure returns (uint256) {
        return Math.divUp(Math.rawMul(amount, TICK_UNIT), _unit(self));
    }

    /// @notice The form in which `tokenAScale` and `tokenBScale` report it.
    function published(Scale self) internal pure returns (uint256) {
        uint256 unit = _unit(self);
        return unit < TICK_UNIT ? (TICK_UNIT / unit) | (1 << 255) : unit / TICK_UNIT;
    }

    /// @dev The token's unit, in the finest.
    function _unit(Scale self) private pure returns (uint256) {
        // Cannot overflow: the factory refuses more decimals.
        unchecked {
            return 10 ** (MAX_DECIMALS - Scale.unwrap(self));
        }
    }
}
