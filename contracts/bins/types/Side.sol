// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Scale} from "./Scale.sol";

/// @notice One token's part of a pool's settings.
///
///   231      224 223                         160 159           0
///   | decimals  |   fee for paying this token   |     token    |
type Side is uint256;

using Sides for Side global;

/// @dev Every narrowing cast here cuts out a field.
library Sides {
    function pack(address token_, uint256 fee_, uint8 decimals) internal pure returns (Side) {
        return Side.wrap(uint160(token_) | (fee_ << 160) | (uint256(decimals) << 224));
    }

    function token(Side self) internal pure returns (address) {
        return address(uint160(Side.unwrap(self)));
    }

    function fee(Side self) internal pure returns (uint256) {
        return uint64(Side.unwrap(self) >> 160);
    }

    function scale(Side self) internal pure returns (Scale) {
        return Scale.wrap(uint8(Side.unwrap(self) >> 224));
    }
}
