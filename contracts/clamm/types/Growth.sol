// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FeeGrowth, LIQUIDITY_ONE} from "./Decimals.sol";

/// @notice Fees per unit of liquidity in both tokens. Each half has 24 decimals and wraps on its own, at 2^128.
///
///   255             128 127               0
///   |    growth of Y   |    growth of X    |
///
/// The ABI's 28 decimals would wrap at prices that real pairs have. With 24, a position can earn 340 times its virtual
/// reserves between claims at a raw price of 1e24, and still 1.2 times at the last tick.
type Growth is uint256;

/// @notice A `Growth` as storage keeps it, with every bit inverted. Zero growth thus fills its slot, and the trade or
/// claim that first changes it does not pay for a fresh one.
type StoredGrowth is uint256;

using Growths for Growth global;
using Growths for StoredGrowth global;
using {addGrowth as +, subtractGrowth as -} for Growth global;

library Growths {
    /// @notice One token for each unit of raw liquidity, in growth.
    uint256 internal constant SCALE = 1e24 * LIQUIDITY_ONE;

    /// @dev From the 24 decimals kept to the ABI's 28.
    uint256 private constant TO_ABI = 1e4;

    Growth internal constant ZERO = Growth.wrap(0);

    /// @dev Meant to wrap: each half keeps its low 128 bits.
    function pack(uint256 growthX, uint256 growthY) internal pure returns (Growth) {
        return Growth.wrap(uint128(growthX) | (growthY << 128));
    }

    function x(Growth self) internal pure returns (uint256) {
        return uint128(Growth.unwrap(self));
    }

    function y(Growth self) internal pure returns (uint256) {
        return Growth.unwrap(self) >> 128;
    }

    function toAbi(Growth self) internal pure returns (FeeGrowth growthX, FeeGrowth growthY) {
        // Cannot overflow: each half has 128 bits.
        unchecked {
            return (FeeGrowth.wrap(x(self) * TO_ABI), FeeGrowth.wrap(y(self) * TO_ABI));
        }
    }

    function stored(Growth self) internal pure returns (StoredGrowth) {
        return StoredGrowth.wrap(~Growth.unwrap(self));
    }

    function load(StoredGrowth self) internal pure returns (Growth) {
        return Growth.wrap(~StoredGrowth.unwrap(self));
    }
}

function addGrowth(Growth a, Growth b) pure returns (Growth) {
    // Meant to wrap. `pack` cuts the first sum to X's half, which nothing above it can reach.
    unchecked {
        return Growths.pack(Growth.unwrap(a) + Growth.unwrap(b), a.y() + b.y());
    }
}

function subtractGrowth(Growth a, Growth b) pure returns (Growth) {
    // Meant to wrap: only differences of growth have meaning. `pack` cuts the first, as above.
    unchecked {
        return Growths.pack(Growth.unwrap(a) - Growth.unwrap(b), a.y() - b.y());
    }
}
