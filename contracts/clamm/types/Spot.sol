// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SqrtPrice} from "./Decimals.sol";

/// @notice The one word that every swap writes: the price, and the fees taken since the pool last settled.
///
///   255            192 191            128 127                            0
///   | unsettled fee Y | unsettled fee X  |           sqrt price           |
///
/// A price is never zero, so this word is zero exactly when the pool does not exist.
type Spot is uint256;

using Spots for Spot global;

library Spots {
    /// @notice The most that either fee field holds.
    uint256 internal constant MAX_FEE = type(uint64).max;

    /// @dev The caller keeps both fees within `MAX_FEE`.
    function pack(SqrtPrice price, uint256 feeX, uint256 feeY) internal pure returns (Spot) {
        return Spot.wrap(price.raw() | (feeX << 128) | (feeY << 192));
    }

    function exists(Spot self) internal pure returns (bool) {
        return Spot.unwrap(self) != 0;
    }

    function sqrtPrice(Spot self) internal pure returns (SqrtPrice) {
        return SqrtPrice.wrap(uint128(Spot.unwrap(self)));
    }

    function unsettledFees(Spot self) internal pure returns (uint256 feeX, uint256 feeY) {
        return (uint64(Spot.unwrap(self) >> 128), Spot.unwrap(self) >> 192);
    }

    /// @notice The unsettled fees, and one more in the token that a swap sells. The sum may not fit its field.
    function feesWith(Spot self, bool xToY, uint256 fee) internal pure returns (uint256 feeX, uint256 feeY) {
        (feeX, feeY) = unsettledFees(self);
        // Cannot overflow: what waits has 64 bits, and a step's fee 177.
        unchecked {
            if (xToY) feeX += fee;
            else feeY += fee;
        }
    }

    /// @notice The same price, with no fees waiting.
    function settled(Spot self) internal pure returns (Spot) {
        return Spot.wrap(sqrtPrice(self).raw());
    }
}
