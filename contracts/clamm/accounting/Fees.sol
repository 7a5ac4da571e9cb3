// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Percentages} from "../math/Percentages.sol";
import {ClammState, PoolState} from "../State.sol";
import {SqrtPrice} from "../types/Decimals.sol";
import {Growth, Growths} from "../types/Growth.sol";
import {Span} from "../types/Span.sol";
import {Spot, Spots} from "../types/Spot.sol";

/// @notice Dividing a pool's fees between its positions and the protocol.
/// @dev A swap only adds its fee to the pool's `Spot`. The division waits until liquidity or the protocol's share is
/// about to change, so until then both are constant, and the `live` figures only ever grow toward the settled ones.
library Fees {
    using Percentages for uint256;

    /// @notice Fills the words that settlement writes, so that the first depositor pays for them and no trader does.
    function openFeeBooks(PoolState storage pool) internal {
        pool.growth = Growths.ZERO.stored();
        pool.protocolFeeXPlusOne = 1;
    }

    /// @notice Settles the fees that wait in the pool's `Spot`. `span` is the pool's.
    function settle(PoolState storage pool, Span span) internal {
        Spot spot = pool.spot;
        (uint256 feeX, uint256 feeY) = spot.unsettledFees();
        if (feeX | feeY == 0) return;
        book(pool, span, feeX, feeY);
        pool.spot = spot.settled();
    }

    /// @notice Stores the price that a swap leaves, and adds its fee, which was taken in `span`, to those that wait in
    /// `spot`. Fees that have outgrown the word are settled at once.
    function storeSpot(PoolState storage pool, Span span, Spot spot, bool xToY, SqrtPrice price, uint256 fee) internal {
        if (spot.hasRoomFor(xToY, fee)) {
            pool.spot = spot.afterSwap(xToY, price, fee);
        } else {
            (uint256 feeX, uint256 feeY) = spot.feesWith(xToY, fee);
            book(pool, span, feeX, feeY);
            pool.spot = Spots.ofPrice(price);
        }
    }

    /// @notice Divides fees that were taken in `span`.
    function book(PoolState storage pool, Span span, uint256 feeX, uint256 feeY) internal {
        pool.growth = (pool.growth.load() + bookShare(pool, span, feeX, feeY)).stored();
    }

    /// @notice Books the protocol's share of such fees. The caller adds `gain`, the rest, to the pool's growth.
    function bookShare(PoolState storage pool, Span span, uint256 feeX, uint256 feeY) internal returns (Growth gain) {
        uint256 protocolX;
        uint256 protocolY;
        (gain, protocolX, protocolY) = _divide(span, feeX, feeY);
        if (protocolX | protocolY == 0) return gain;
        // Only a token of unsupported supply can overflow, or a tab that cannot be settled. The count then wraps, which
        // blocks nobody.
        unchecked {
            pool.protocolFeeXPlusOne += uint128(protocolX);
            pool.protocolFeeY += uint128(protocolY);
        }
    }

    /// @notice Settles, and empties the protocol's share.
    function takeProtocolFees(PoolState storage pool) internal returns (uint256 amountX, uint256 amountY) {
        settle(pool, pool.span);
        (amountX, amountY) = liveProtocolFees(pool);
        pool.protocolFeeXPlusOne = 1;
        pool.protocolFeeY = 0;
    }

    /// @dev Needs the books to be open.
    function liveGrowth(PoolState storage pool) internal view returns (Growth) {
        (uint256 feeX, uint256 feeY) = pool.spot.unsettledFees();
        (Growth gain, , ) = _divide(pool.span, feeX, feeY);
        return pool.growth.load() + gain;
    }

    function liveProtocolFees(PoolState storage pool) internal view returns (uint256 amountX, uint256 amountY) {
        (uint256 feeX, uint256 feeY) = pool.spot.unsettledFees();
        (, amountX, amountY) = _divide(pool.span, feeX, feeY);
        amountX += Math.zeroFloorSub(pool.protocolFeeXPlusOne, 1);
        amountY += pool.protocolFeeY;
    }

    function feeReceiverOf(ClammState storage state, PoolState storage pool) internal view returns (address) {
        if (pool.feeReceiver != address(0)) return pool.feeReceiver;
        return state.defaultFeeReceiver != address(0) ? state.defaultFeeReceiver : state.admin;
    }

    /// @dev The protocol's share rounds up and growth rounds down, so positions are never owed more than there is.
    function _divide(
        Span span,
        uint256 feeX,
        uint256 feeY
    ) private pure returns (Growth gain, uint256 protocolX, uint256 protocolY) {
        protocolX = feeX.partUp(span.protocolFee());
        protocolY = feeY.partUp(span.protocolFee());
        uint256 liquidity = span.liquidity().raw();
        // Cannot overflow: the share is part of the fee, and a swap whose fee passes 128 bits goes on to revert. A span
        // without liquidity takes no fees, and `rawDiv` then gives zero.
        unchecked {
            gain = Growths.pack(
                Math.rawDiv((feeX - protocolX) * Growths.SCALE, liquidity),
                Math.rawDiv((feeY - protocolY) * Growths.SCALE, liquidity)
            );
        }
    }
}
