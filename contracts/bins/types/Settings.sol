// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";
import {Side, Sides} from "./Side.sol";

/// @notice What names a pool. A permissionless one has no accessor.
/// @param options The kinds allowed, plus `RESERVED_LIQUIDITY` and `RESERVED_SWAPS` where they apply.
struct Identity {
    uint256 feeAIn;
    uint256 feeBIn;
    uint256 spacing;
    uint256 lookback;
    address tokenA;
    address tokenB;
    uint8 options;
    address accessor;
}

uint8 constant ALL_KINDS = 15;
uint8 constant RESERVED_LIQUIDITY = 16;
uint8 constant RESERVED_SWAPS = 32;

/// @dev 90%.
uint256 constant MAX_SWAP_FEE = 0.9e18;

/// @notice What never changes in a pool. It is kept in the pool's code, which is far cheaper to read than storage.
///
///            215     208 207        176 175       160 159          0
///   rules:   | options  |   lookback   |   spacing   |   accessor   |
struct Settings {
    Side sideA;
    Side sideB;
    uint256 rules;
}

using Rules for Settings global;

/// @dev Every narrowing cast here cuts out a field.
library Rules {
    /// @dev The factory has checked that every value fits its field.
    function pack(Identity memory id, uint8 decimalsA, uint8 decimalsB) internal pure returns (Settings memory) {
        return
            Settings({
                sideA: Sides.pack(id.tokenA, id.feeAIn, decimalsA),
                sideB: Sides.pack(id.tokenB, id.feeBIn, decimalsB),
                rules: uint160(id.accessor) | (id.spacing << 160) | (id.lookback << 176) | (uint256(id.options) << 208)
            });
    }

    /// @notice The side that a swap pays, and the side that it receives.
    function sides(Settings memory self, bool tokenAIn) internal pure returns (Side sideIn, Side sideOut) {
        return tokenAIn ? (self.sideA, self.sideB) : (self.sideB, self.sideA);
    }

    function accessor(Settings memory self) internal pure returns (address) {
        return address(uint160(self.rules));
    }

    function spacing(Settings memory self) internal pure returns (uint256) {
        return uint16(self.rules >> 160);
    }

    function lookback(Settings memory self) internal pure returns (uint256) {
        return uint32(self.rules >> 176);
    }

    function kinds(Settings memory self) internal pure returns (uint8) {
        return uint8(self.rules >> 208) & ALL_KINDS;
    }

    function checkKind(Settings memory self, uint8 kind) internal pure {
        if ((kinds(self) >> kind) & 1 == 0) revert IBinPoolErrors.PoolKindNotSupported(kinds(self), kind);
    }

    /// @param option `RESERVED_LIQUIDITY` or `RESERVED_SWAPS`.
    function has(Settings memory self, uint256 option) internal pure returns (bool) {
        return (self.rules >> 208) & option != 0;
    }

    function hasVariableFees(Settings memory self) internal pure returns (bool) {
        return accessor(self) != address(0) && self.sideA.fee() == 0 && self.sideB.fee() == 0;
    }
}
