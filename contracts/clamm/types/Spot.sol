// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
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
    uint256 private constant FEE_X_OFFSET = 128;
    uint256 private constant FEE_Y_OFFSET = 192;
    uint256 private constant FEES_MASK = type(uint256).max << FEE_X_OFFSET;

    /// @notice A price, with no fees waiting.
    function ofPrice(SqrtPrice price) internal pure returns (Spot) {
        return Spot.wrap(price.raw());
    }

    function exists(Spot self) internal pure returns (bool) {
        return Spot.unwrap(self) != 0;
    }

    function sqrtPrice(Spot self) internal pure returns (SqrtPrice) {
        return SqrtPrice.wrap(uint128(Spot.unwrap(self)));
    }

    function unsettledFees(Spot self) internal pure returns (uint256 feeX, uint256 feeY) {
        return (uint64(Spot.unwrap(self) >> FEE_X_OFFSET), Spot.unwrap(self) >> FEE_Y_OFFSET);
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

    /// @notice Whether that sum fits.
    function hasRoomFor(Spot self, bool xToY, uint256 fee) internal pure returns (bool) {
        // Cannot overflow, as in `feesWith`.
        unchecked {
            return uint64(Spot.unwrap(self) >> _feeOffset(xToY)) + fee <= type(uint64).max;
        }
    }

    /// @notice The word after a swap, for whose fee it has room.
    function afterSwap(Spot self, bool xToY, SqrtPrice price, uint256 fee) internal pure returns (Spot) {
        // Cannot overflow, nor carry into the next field: there is room.
        unchecked {
            return Spot.wrap(((Spot.unwrap(self) & FEES_MASK) + (fee << _feeOffset(xToY))) | price.raw());
        }
    }

    /// @notice The same price, with no fees waiting.
    function settled(Spot self) internal pure returns (Spot) {
        return ofPrice(sqrtPrice(self));
    }

    function _feeOffset(bool xToY) private pure returns (uint256) {
        // Cannot overflow: these are constants. It is `xToY ? FEE_X_OFFSET : FEE_Y_OFFSET`, without a jump.
        unchecked {
            return FEE_Y_OFFSET - (FEE_Y_OFFSET - FEE_X_OFFSET) * SafeCast.toUint(xToY);
        }
    }
}
