// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Percentage} from "./Decimals.sol";

/// @notice One pool of a packed swap: the token that it gives, and its tier. It takes the token that came before.
///
///   255  240 239      224 223   160 159             0
///   | zero  |  spacing   |   fee   |  output token  |
type Leg is uint256;

using Legs for Leg global;

/// @dev Every narrowing cast here cuts out a field.
library Legs {
    uint256 private constant FEE_OFFSET = 160;
    uint256 private constant SPACING_OFFSET = 224;

    function pack(address token, Percentage tierFee, uint16 tickSpacing) internal pure returns (Leg) {
        return Leg.wrap(uint160(token) | (tierFee.raw() << FEE_OFFSET) | (uint256(tickSpacing) << SPACING_OFFSET));
    }

    function tokenOut(Leg self) internal pure returns (address) {
        return address(uint160(Leg.unwrap(self)));
    }

    function fee(Leg self) internal pure returns (Percentage) {
        return Percentage.wrap(uint64(Leg.unwrap(self) >> FEE_OFFSET));
    }

    /// @dev Stray bits count as part of the spacing, and so make one that no pool has.
    function spacing(Leg self) internal pure returns (uint256) {
        return Leg.unwrap(self) >> SPACING_OFFSET;
    }
}
