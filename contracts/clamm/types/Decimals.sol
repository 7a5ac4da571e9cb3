// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice An amount in a token's smallest unit.
type TokenAmount is uint128;

/// @notice The square root of the price of X in Y, both in their smallest units, with 24 decimals.
type SqrtPrice is uint128;

/// @notice Liquidity, the root of the product of the two virtual reserves, with 6 decimals.
type Liquidity is uint256;

/// @notice A fraction with 12 decimals: 1e12 is 100%.
type Percentage is uint64;

/// @notice Fees per unit of liquidity, with 28 decimals, of which the last four are zero. Wraps at 2^128 * 1e4.
type FeeGrowth is uint256;

/// @notice Seconds per unit of liquidity, with 24 decimals. Wraps at 2^77.
type SecondsPerLiquidity is uint128;

uint256 constant SQRT_PRICE_ONE = 1e24;
uint256 constant LIQUIDITY_ONE = 1e6;
uint256 constant PERCENTAGE_ONE = 1e12;

using Decimals for TokenAmount global;
using Decimals for SqrtPrice global;
using Decimals for Liquidity global;
using Decimals for Percentage global;
using {samePrice as ==, otherPrice as !=, lowerPrice as <, higherPrice as >} for SqrtPrice global;

/// @notice Opens the decimal types for arithmetic, which is always done in 256 bits.
library Decimals {
    function raw(TokenAmount amount) internal pure returns (uint256) {
        return TokenAmount.unwrap(amount);
    }

    function raw(SqrtPrice price) internal pure returns (uint256) {
        return SqrtPrice.unwrap(price);
    }

    function raw(Liquidity liquidity) internal pure returns (uint256) {
        return Liquidity.unwrap(liquidity);
    }

    function raw(Percentage percentage) internal pure returns (uint256) {
        return Percentage.unwrap(percentage);
    }
}

function samePrice(SqrtPrice a, SqrtPrice b) pure returns (bool) {
    return SqrtPrice.unwrap(a) == SqrtPrice.unwrap(b);
}

function otherPrice(SqrtPrice a, SqrtPrice b) pure returns (bool) {
    return SqrtPrice.unwrap(a) != SqrtPrice.unwrap(b);
}

function lowerPrice(SqrtPrice a, SqrtPrice b) pure returns (bool) {
    return SqrtPrice.unwrap(a) < SqrtPrice.unwrap(b);
}

function higherPrice(SqrtPrice a, SqrtPrice b) pure returns (bool) {
    return SqrtPrice.unwrap(a) > SqrtPrice.unwrap(b);
}
