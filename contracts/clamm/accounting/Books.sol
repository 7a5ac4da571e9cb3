// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Book, PoolState, PositionState} from "../State.sol";
import {Liquidity, SqrtPrice} from "../types/Decimals.sol";
import {Growth, Growths} from "../types/Growth.sol";
import {Place, Places} from "../types/Place.sol";
import {Change} from "./Change.sol";
import {Holdings} from "./Holdings.sol";

/// @notice A pool's open orders, gathered by trigger. To the pool each book is one position, whose fees its orders
/// work out for themselves.
/// @dev A book's orders all sell the same token: to reach the other side, the price must cross the trigger, and that
/// empties the book. A function that changes a book takes a `Change` that names the pool and has no fees, and makes
/// it the book's.
library Books {
    using Holdings for PoolState;

    /// @notice Adds a new order to its book. The change's principal is then the order's cost.
    /// @param order Has its place, and gets its liquidity and the growth from which it earns.
    /// @return round The book's, which the order must remember.
    function add(
        PoolState storage pool,
        Change memory change,
        PositionState memory order,
        bool sellsX,
        Liquidity liquidity
    ) internal returns (uint32 round) {
        Book storage book = _bookOf(pool, order.place, sellsX);
        round = book.round;
        if (book.liquidity == 0) {
            book.serial = pool.newSerial();
            // So that the trader who fills it does not pay for a fresh slot.
            book.growthAtFill[round] = Growths.ZERO.stored();
            pool.span = pool.span.withOrders();
        }
        _resize(pool, change, book, order.place, book.liquidity + liquidity.raw());

        // The cast cannot overflow: the book holds at least this much.
        order.liquidity = uint128(liquidity.raw());
        order.growthInside = pool.growthIn(order.place).stored();
    }

    /// @notice Takes an open order out of its book.
    function remove(
        PoolState storage pool,
        Change memory change,
        Place place,
        bool sellsX,
        Liquidity liquidity
    ) internal {
        Book storage book = _bookOf(pool, place, sellsX);
        _resize(pool, change, book, place, book.liquidity - liquidity.raw());
    }

    /// @notice Takes the book of a tick that has been crossed out of the pool, if there is one. Never reverts.
    function fill(PoolState storage pool, Change memory change, int24 trigger, bool sellsX) internal {
        Book storage book = pool.books[trigger];
        if (book.liquidity == 0) return;

        Place place;
        // The ticks cannot overflow: a spacing is at most 100. The round is meant to wrap rather than stop a swap,
        // though that would take 2^32 fills of this one book.
        unchecked {
            int24 spacing = int24(uint24(change.key.feeTier.tickSpacing));
            int24 lower = sellsX ? trigger - spacing : trigger;
            place = Places.pack(pool.index, 0, lower, lower + spacing);
            book.growthAtFill[book.round++] = pool.growthIn(place).stored();
        }
        _resize(pool, change, book, place, 0);
    }

    /// @notice Whether any of these ticks is the trigger of an open order.
    function anyAt(PoolState storage pool, int24[] memory ticks) internal view returns (bool) {
        for (uint256 i = 0; i < ticks.length; ++i) {
            if (pool.books[ticks[i]].liquidity != 0) return true;
        }
        return false;
    }

    /// @notice Whether an order that joined its book in `round` is filled.
    /// @return filled If so, the order is for ever worth what a position would be at the next two.
    /// @return price A price beyond its trigger.
    /// @return inside The fee growth inside its range at the fill.
    function fillOf(
        PoolState storage pool,
        Place place,
        bool sellsX,
        uint32 round
    ) internal view returns (bool filled, SqrtPrice price, Growth inside) {
        Book storage book = _bookOf(pool, place, sellsX);
        filled = book.round != round;
        if (filled) (price, inside) = (SqrtPrice.wrap(sellsX ? type(uint128).max : 0), book.growthAtFill[round].load());
    }

    function _bookOf(PoolState storage pool, Place order, bool sellsX) private view returns (Book storage) {
        (int24 lower, int24 upper) = order.ticks();
        return pool.books[sellsX ? upper : lower];
    }

    /// @param place The book's pool and range, with any serial number.
    function _resize(PoolState storage pool, Change memory change, Book storage book, Place place, uint256 to) private {
        PositionState memory position = change.position;
        (position.liquidity, position.place) = (book.liquidity, place.withSerial(book.serial));
        change.resizeUnmetered(pool, Liquidity.wrap(to));
        book.liquidity = position.liquidity;
    }
}
